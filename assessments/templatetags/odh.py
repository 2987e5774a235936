"""How pages write φ, oxygen, classes and prose."""

from collections.abc import Mapping
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import mark_safe

from assessments.display import figures, summary
from assessments.display.prose import markdown_html
from assessments.display.scale import class_scale_svg
from odhweb.reading import display

register = template.Library()

register.filter("phi", figures.phi_text)
register.filter("percent", figures.percent_text)
register.filter("share", figures.share_text)
register.filter("minutes", figures.minutes_text)
register.filter("event_name", summary.event_name)
register.filter("mode_summary", summary.mode_summary)


@register.filter
def figure(value: float | None) -> str:
    return figures.NO_VALUE if value is None else display.figure(value)


@register.simple_tag
def quantity(value: float | None, unit: str, system: display.System) -> str:
    return figures.NO_VALUE if value is None else display.show(value, unit, system)


@register.filter
def markdown(text: str) -> str:
    return mark_safe(markdown_html(text))


@register.simple_tag
def class_badge(odh_class: object, size: str = "") -> str:
    # A template gives "" for what is missing, which must never read as class 0.
    if not isinstance(odh_class, int):
        return format_html('<span class="odh-class {}">No class</span>', size)
    return format_html('<span class="odh-class class-{0} {1}">Class {0}</span>', odh_class, size)


@register.simple_tag
def class_scale(mode: Mapping[str, Any]) -> str:
    return mark_safe(class_scale_svg(mode))
