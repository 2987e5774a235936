"""The sign for an area's door: one page for each mode of the revision in force."""

from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone

from assessments.display.door import alarm_steps, entry_rules
from assessments.models import Area, Assessment
from assessments.operation.services.door_keys import address_on_sign
from assessments.operation.services.status import status_of
from odhweb.errors import WrongState
from reports.note.subject import note_number
from reports.pdf.document import Assets, Pdf
from reports.pdf.pictures import add_logo, add_qr_code
from reports.pdf.printing import print_pdf

_STYLESHEETS = ("reports/print/paper.css", "reports/print/sign.css")
_TYPE_SIZES = ("large", "medium", "small")
_SIGNAL_WORDS = ("Notice", "Caution", "Warning", "Danger", "Danger")


def render_signs(area: Area, mode_name: str | None = None) -> Pdf:
    """Raises `WrongState` with no approval in force, or for a mode that the approval does not have."""
    assets = Assets()
    context = _context(area, mode_name, assets)
    # The type is as large as lets each sign stay on its one page.
    for size in _TYPE_SIZES:
        html = render_to_string("reports/sign.html", context | {"size": size})
        pdf = print_pdf(html, stylesheets=_STYLESHEETS, assets=assets)
        if pdf.pages == len(context["signs"]):
            break
    return pdf


def _context(area: Area, mode_name: str | None, assets: Assets) -> dict[str, Any]:
    status = status_of(area)
    if status["assessment"] is None:
        raise WrongState(f"{area.code} has no approved revision in force, so it has no door sign.")
    approved = Assessment.objects.select_related("record").get(pk=status["assessment"])
    signs = [
        mode
        | {
            "signal_word": _SIGNAL_WORDS[mode["odh_class"]],
            "rules": entry_rules(
                approved.record.content, [mode["name"]], mode["odh_class"], bool(status["out_of_service"])
            ),
        }
        for mode in status["modes"]
        if mode_name in (None, mode["name"])
    ]
    if not signs:
        raise WrongState(
            f"Revision {approved.revision} of {area.code}, now in force, has no mode of that name."
        )
    url = f"{settings.SITE_URL}{address_on_sign(area)}"
    return {
        "area": area,
        "approved": approved,
        "status": status,
        "signs": signs,
        "highest_class": max(mode["odh_class"] for mode in status["modes"]),
        "number": note_number(area.code),
        "site_name": settings.SITE_NAME,
        "logo": add_logo(assets),
        "emergency_number": settings.EMERGENCY_NUMBER,
        "alarm_steps": alarm_steps(settings.EMERGENCY_NUMBER),
        "url": url,
        "qr_code": add_qr_code(url, assets),
        "printed_at": timezone.now(),
    }
