"""A building's sheet for responders. It is printed while the user waits, so it is true at that moment."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from assessments.operation.views.buildings import building_context
from reports.pdf.document import Assets
from reports.views.pdfs import pdf_response
from reports.views.policies import viewable_in_browser

_STYLESHEETS = ("reports/print/paper.css", "reports/building.css")
# Each size of type, with the most areas for which it is worth a try.
_SIZES = {"large": 16, "medium": 28}


@require_safe
@viewable_in_browser
def building_sheet(request: HttpRequest) -> HttpResponse:
    """In the largest type that fits one page. If the smallest does not, it runs on: nothing is left out."""
    from reports.pdf.pictures import add_qr_code
    from reports.pdf.printing import print_pdf

    context, assets = building_context(request), Assets()
    building = context["building"]
    address = settings.SITE_URL + reverse("building", query={"name": building.name})
    context |= {"site_name": settings.SITE_NAME, "site_url": settings.SITE_URL}
    context |= {"address": address, "qr_code": add_qr_code(address, assets)}
    for size in [*(size for size, most in _SIZES.items() if len(building.areas) <= most), "small"]:
        html = render_to_string("reports/building.html", context | {"size": size})
        pdf = print_pdf(html, stylesheets=_STYLESHEETS, assets=assets)
        if pdf.pages == 1:
            break
    return pdf_response(pdf.data, f"{slugify(building.title)}.pdf")
