"""What the review page and the note say of a revision's alternatives."""

from collections.abc import Sequence
from typing import Any

from django import template

from assessments.filing.services.variants import comparison, copies
from assessments.filing.services.variants.side_by_side import Json, Line, mode_figures, side_by_side
from assessments.models import OPEN_STATES, Area, Assessment

register = template.Library()


@register.filter
def beside(alternatives: Sequence[Json], result: Json) -> list[tuple[str, list[Line]]]:
    return side_by_side({"modes": mode_figures(result)}, alternatives)


@register.simple_tag
def discarded_origin(assessment: Assessment) -> Area | None:
    return copies.discarded_origin(assessment) if assessment.state in OPEN_STATES else None


@register.simple_tag
def considered_in(assessment: Assessment) -> dict[str, Any]:
    alternatives = comparison.considered_in(assessment)
    return {"alternatives": alternatives, "modes": beside(alternatives, assessment.record.content["result"])}
