"""The validation report, on paper."""

from django.conf import settings
from django.template.loader import render_to_string

from odhweb.collector import without_collecting_garbage
from reports.pdf.document import Assets, Pdf
from reports.pdf.printing import print_pdf
from reports.plots.measured import measured_svg
from reports.validation import RULES, Report

_STYLESHEETS = [f"reports/print/{name}.css" for name in ("paper", "note", "tables", "validation")]


def report_pdf(report: Report) -> Pdf:
    assets = Assets()
    plot = assets.add_svg(measured_svg(report.measured.readings))
    context = {"plot": plot, "report": report, "rules": RULES, "site_name": settings.SITE_NAME}
    html = render_to_string("reports/validation/print.html", context)
    with without_collecting_garbage():
        return print_pdf(html, stylesheets=_STYLESHEETS, assets=assets)
