"""What pages and notes show of a mode's places, in the units of their context."""

from collections.abc import Mapping
from typing import Any

from django import template
from django.utils.safestring import mark_safe

from assessments.display.places import classes, words
from assessments.display.places.drawing import section_svg
from odhweb.reading.display import System

register = template.Library()

register.filter("where_classes_differ", classes.where_classes_differ)
register.filter("event_conditions", words.event_conditions)


@register.simple_tag(takes_context=True)
def section_of(context: template.Context, mode: Mapping[str, Any]) -> dict[str, Any]:
    units: System = "si" if context.get("units") == "si" else "us"
    return {
        "drawing": mark_safe(section_svg(mode, units)),
        "event": words.drawn_event(mode),
        "sentences": words.section_sentences(mode, units),
        "advice": words.sensor_sentence(mode, units),
        "places": [
            place | {"height": words.height_text(place["height_m"], units)}
            for place in sorted(mode["places"], key=lambda place: -place["height_m"])
        ],
    }
