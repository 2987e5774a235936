"""The note's plots as pictures for pages."""

from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from assessments.access import readable_assessment
from assessments.calculation.explanation import oxygen_history
from assessments.documents.recalculation import agreeing_mode, recalculated
from assessments.documents.rules.standard import standard_in
from assessments.models import Assessment
from assessments.results.views.assessment import mode_at
from reports.plots.fatality import fatality_svg
from reports.plots.oxygen import message_svg, oxygen_svg

_NOT_REPRODUCED = [
    "This version of odhweb does not reproduce the recorded result,",
    "so no curve is drawn beside it.",
]
_AN_HOUR_IN_SECONDS = 3600


def _svg_response(request: HttpRequest, assessment: Assessment, svg: str) -> HttpResponse:
    """An address that names the record's hash always gives the same picture."""
    response = HttpResponse(svg, content_type="image/svg+xml; charset=utf-8")
    is_pinned = request.GET.get("v") == assessment.record.short_hash
    response["Cache-Control"] = (
        f"private, max-age={_AN_HOUR_IN_SECONDS}" if is_pinned else "private, no-store"
    )
    return response


@require_safe
def oxygen_plot(request: HttpRequest, pk: int, mode_index: int, row: int) -> HttpResponse:
    assessment = readable_assessment(request, pk)
    content = assessment.record.content
    events = mode_at(content["result"], mode_index)["events"]
    if not any(each["row"] == row and each["with_ventilation"]["min_oxygen"] is not None for each in events):
        raise Http404("This mode has no such event with a leak.")
    mode = agreeing_mode(content, recalculated(content), mode_index)
    history = mode and oxygen_history(mode, row)
    return _svg_response(
        request, assessment, oxygen_svg(history) if history else message_svg(_NOT_REPRODUCED)
    )


@require_safe
def fatality_plot(request: HttpRequest, pk: int) -> HttpResponse:
    assessment = readable_assessment(request, pk)
    result = assessment.record.content["result"]
    standard = standard_in(assessment.record.content["document"])
    return _svg_response(request, assessment, fatality_svg(standard, result["pressure_mmhg"]))
