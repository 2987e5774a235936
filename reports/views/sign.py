"""An area's door sign. It is a page or a few, so it is printed while the user waits."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from assessments.access import readable_area
from assessments.operation.services.signs import note_printed
from assessments.operation.services.status import status_of
from odhweb.errors import WrongState
from reports.pdf.document import CannotPrint
from reports.views.pdfs import pdf_response, refusal_page
from reports.views.policies import viewable_in_browser


@require_safe
@viewable_in_browser
def door_sign(request: HttpRequest, code: str) -> HttpResponse:
    area = readable_area(request, code)
    from reports.signs import render_signs

    mode, status = request.GET.get("mode"), status_of(area)
    try:
        pdf = render_signs(area, mode)
    except (WrongState, CannotPrint) as refusal:
        return refusal_page(request, "There is no door sign", refusal)
    # Of the pages for all modes, the one to post is that of the class in force.
    odh_class = {each["name"]: each["odh_class"] for each in status["modes"]}.get(
        mode or "", status["odh_class"]
    )
    if request.method == "GET" and odh_class is not None:
        note_printed(area=area, odh_class=odh_class)
    return pdf_response(pdf.data, f"{area.code}-door-sign.pdf")
