"""How pages write φ, oxygen, classes and prose."""

from collections.abc import Mapping
from math import floor, log10
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import mark_safe

from assessments.display import figures, refusals, summary
from assessments.display.prose import markdown_html
from assessments.display.scale import class_scale_svg
from odhweb.reading import display

register = template.Library()

register.filter("phi", figures.phi_text)
register.filter("percent", figures.percent_text)
register.filter("co2", figures.co2_text)
register.filter("share", figures.share_text)
register.filter("minutes", figures.minutes_text)
register.filter("event_name", summary.event_name)
register.filter("in_words", refusals.in_words)
register.filter("guesses", summary.guesses_of)
register.filter("class_grounds", summary.class_grounds)
register.filter("mode_summary", summary.mode_summary)


@register.filter
def figure(value: float | None) -> str:
    return figures.NO_VALUE if value is None else display.figure(value)


@register.filter
def recovery(minutes: float | None) -> str:
    return "not needed" if minutes == 0 else figures.minutes_text(minutes)


@register.filter
def probability(value: float) -> str:
    """One close to 1 keeps enough digits to show that it is not 1."""
    if not 0.01 <= value < 1:
        return figures.phi_text(value)
    return f"{value:.{max(3, min(12, 2 - floor(log10(1 - value))))}g}"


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
