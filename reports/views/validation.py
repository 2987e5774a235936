"""The validation report. It is worked out on each request, by the process that serves the site."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from reports.plots.measured import measured_svg
from reports.validation import RULES, measured_helium, validate
from reports.views.pdfs import pdf_response
from reports.views.policies import viewable_in_browser


@require_safe
def validation(request: HttpRequest) -> HttpResponse:
    return render(request, "reports/validation/page.html", {"report": validate(), "rules": RULES})


@require_safe
def validation_plot(request: HttpRequest) -> HttpResponse:
    return HttpResponse(measured_svg(measured_helium.compare().readings), "image/svg+xml; charset=utf-8")


@require_safe
@viewable_in_browser
def validation_pdf(request: HttpRequest) -> HttpResponse:
    from reports.validation.pdf import report_pdf

    return pdf_response(report_pdf(validate()).data, "odhweb-validation.pdf")
