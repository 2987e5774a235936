"""An area's door sign. It is a page or a few, so it is printed while the user waits."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from assessments.views.access import readable_area
from odhweb.errors import WrongState
from reports.pdf.document import CannotPrint
from reports.views.pdfs import pdf_response, refusal_page
from reports.views.policies import viewable_in_browser


@require_safe
@viewable_in_browser
def door_sign(request: HttpRequest, code: str) -> HttpResponse:
    area = readable_area(request, code)
    from reports.signs import render_signs

    try:
        pdf = render_signs(area, request.GET.get("mode"))
    except (WrongState, CannotPrint) as refusal:
        return refusal_page(request, "There is no door sign", refusal)
    return pdf_response(pdf.data, f"{area.code}-door-sign.pdf")
