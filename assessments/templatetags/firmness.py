"""How pages and notes show how firm a class is."""

from collections.abc import Mapping
from typing import Any

from django import template
from django.utils.safestring import mark_safe

from assessments.display import firmness
from assessments.display.spread_scale import spread_scale_svg

register = template.Library()

register.filter("firmness", firmness.firmness_sentence)
register.filter("spread", firmness.spread_of)
register.filter("is_raised", firmness.is_raised)
register.filter("spread_range", firmness.range_sentence)
register.filter("input_title", firmness.input_title)
register.filter("case_title", firmness.case_title)
register.filter("spread_assumptions", firmness.assumptions_sentence)


@register.filter
def whole_percent(share: float) -> str:
    return f"{share * 100:.0f}\xa0%"


@register.simple_tag
def spread_scale(mode: Mapping[str, Any]) -> str:
    return mark_safe(spread_scale_svg(mode))
