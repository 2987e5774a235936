"""Ways of writing that only the note's dense pages need."""

import re
from collections.abc import Mapping
from typing import Any

from django import template

from assessments.display.figures import co2_text, percent_text, phi_text
from assessments.display.summary import event_name

register = template.Library()


@register.filter
def unbroken(text: str) -> str:
    """Keeps a figure and its unit on one line."""
    return text.replace(" ", "\xa0")


@register.filter
def breakable(text: str) -> str:
    """A figure too long for its cell then breaks before its "×", and not inside its exponent."""
    return text.replace("\xa0×", " ×")


@register.filter(is_safe=True)
def numbered_as_typed(html: str) -> str:
    """WeasyPrint would start every list at 1."""
    return re.sub(
        r'<ol start="(\d+)">', lambda tag: f'<ol style="counter-reset: list-item {int(tag[1]) - 1}">', html
    )


@register.filter
def probability(value: float) -> str:
    """Near 1, with enough digits to tell it from 1."""
    return f"{value:.6g}" if value >= 0.1 else phi_text(value)


@register.filter
def oxygen_number(fraction: float | None) -> str:
    """For a column whose heading has the per cent sign."""
    return percent_text(fraction).removesuffix("\xa0%")


@register.filter
def listed_name(event: Mapping[str, Any]) -> str:
    if "parts" in event:
        return f"{event_name(event)}{f' in {zone}' if (zone := event['zone']) else ''}, as one release"
    as_mean = any(event[side].get("as_planned_flow") for side in ("with_ventilation", "without_ventilation"))
    return event_name(event) + (
        " (planned; φ is of its mean flow)" if as_mean else " (planned)" * event["planned"]
    )


@register.filter
def co2_number(fraction: float) -> str:
    return co2_text(fraction).replace("\xa0", "").removesuffix("%")
