"""A monitor's label has a QR code that opens its calibration form, and no date that could go stale."""

from collections.abc import Iterable

from django.conf import settings
from django.template.loader import render_to_string

from assessments.models import Monitor
from reports.pdf.document import Assets, Pdf
from reports.pdf.pictures import add_qr_code
from reports.pdf.printing import print_pdf

_STYLESHEETS = ("reports/print/paper.css", "reports/print/labels.css")


def render_labels(monitors: Iterable[Monitor]) -> Pdf:
    assets = Assets()
    addresses = ((monitor, f"{settings.SITE_URL}{monitor.get_absolute_url()}") for monitor in monitors)
    labels = [(monitor, address, add_qr_code(address, assets)) for monitor, address in addresses]
    return print_pdf(
        render_to_string("reports/labels.html", {"labels": labels}), stylesheets=_STYLESHEETS, assets=assets
    )
