"""What pages and notes show of a mode's places, in the units of their context."""

from collections.abc import Mapping
from typing import Any

from django import template
from django.utils.safestring import mark_safe

from assessments.display.places import classes, jets, spaces, stretch, words
from assessments.display.places.drawing import section_svg
from odhweb.reading.display import System

register = template.Library()

register.filter("where_classes_differ", classes.where_classes_differ)
register.filter("worst_spaces", spaces.worst_spaces)
register.filter("event_conditions", words.event_conditions)


@register.filter
def both_sides(figures: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    return [figures["with_ventilation"], figures["without_ventilation"]]


def _units(context: template.Context) -> System:
    return "si" if context.get("units") == "si" else "us"


@register.simple_tag
def spaces_of(mode: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "drawing": mark_safe(spaces.spaces_svg(mode)),
        "rows": [space | {"where": spaces.where_it_is(space)} for space in mode["spaces"]],
        "sentences": spaces.spaces_advice(mode),
    }


@register.simple_tag(takes_context=True)
def plan_of(context: template.Context, mode: Mapping[str, Any]) -> dict[str, Any]:
    units = _units(context)
    return {
        "drawing": mark_safe(stretch.plan_svg(mode["stretch"], units)),
        "sentences": stretch.stretch_sentences(mode, units),
        "advice": stretch.spacing_advice(mode["stretch"], units),
    }


@register.simple_tag(takes_context=True)
def reach_advice(context: template.Context, event: Mapping[str, Any]) -> str:
    return jets.reach_advice(event, _units(context))


@register.simple_tag(takes_context=True)
def jets_of(context: template.Context, result: Mapping[str, Any]) -> dict[str, Any]:
    return jets.jets_table(result, _units(context))


@register.simple_tag(takes_context=True)
def section_of(context: template.Context, mode: Mapping[str, Any]) -> dict[str, Any]:
    units = _units(context)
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
