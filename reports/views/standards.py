"""The curve and the sample signs of a site's own standard."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from assessments.calculation.constants import ATMOSPHERE_MMHG
from assessments.calculation.standards.own import OwnStandard, defined
from assessments.documents.rules.standard import definition_of
from assessments.standards.views.reading import readable_standard
from reports.pdf.document import CannotPrint
from reports.plots.fatality import fatality_svg
from reports.views.pdfs import pdf_response, refusal_page
from reports.views.policies import viewable_in_browser


def _standard(request: HttpRequest, key: str) -> OwnStandard:
    return defined(definition_of(readable_standard(request, key).definition))


@require_safe
@never_cache
def standard_curve(request: HttpRequest, key: str) -> HttpResponse:
    standard = _standard(request, key)
    return HttpResponse(fatality_svg(standard, ATMOSPHERE_MMHG), content_type="image/svg+xml; charset=utf-8")


@require_safe
@viewable_in_browser
def standard_signs(request: HttpRequest, key: str) -> HttpResponse:
    standard = _standard(request, key)
    from reports.signs import render_samples

    try:
        return pdf_response(render_samples(standard).data, f"{key}-sample-signs.pdf")
    except CannotPrint as refusal:
        return refusal_page(request, "There is no sample sign", refusal)
