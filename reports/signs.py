"""The sign for an area's door: one page for each mode of the revision in force."""

from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone

from assessments.calculation.standards.definitions import Standard
from assessments.display.door import EntryRules, entry_rules, on_an_alarm, rules_on_paper
from assessments.display.sign_words import SignWords
from assessments.models import Area, Assessment
from assessments.operation.services.door_keys import address_on_sign
from assessments.operation.services.status import status_of
from assessments.services.paper import highest, standard_on_paper
from odhweb.errors import WrongState
from reports.note.subject import note_number
from reports.pdf.document import Assets, CannotPrint, Pdf
from reports.pdf.pictures import add_logo, add_qr_code
from reports.pdf.printing import print_pdf
from reports.templatetags.signs import font_fault

_STYLESHEETS = ("reports/print/paper.css", "reports/print/sign.css")
_TYPE_SIZES = ("large", "medium", "small", "least")


def render_signs(area: Area, mode_name: str | None = None) -> Pdf:
    """Raises `WrongState` with no approval in force, or for a mode that the approval does not have."""
    assets = Assets()
    return _print(_context(area, mode_name, assets), assets)


def render_samples(standard: Standard) -> Pdf:
    """A page for each class, of no area."""
    signs = [
        {
            "name": "…",
            "odh_class": odh_class,
            "rules": {"controls": standard.controls(odh_class, 0.0), "gases": ["nitrogen", "helium"]},
        }
        for odh_class in range(standard.highest_class + 1)
    ]
    context = {
        "standard": standard,
        "signs": signs,
        "highest_class": standard.highest_class,
        "is_sample": True,
    }
    return _print(context, Assets())


def _in_its_words(context: dict[str, Any], assets: Assets) -> dict[str, Any]:
    standard = context["standard"]
    if fault := font_fault(standard):
        raise CannotPrint(fault)
    words = SignWords(standard)
    signs = [
        sign
        | {
            "signal_word": words.signal_word(sign["odh_class"]),
            "class_lines": words.class_lines(sign["odh_class"]),
        }
        for sign in context["signs"]
    ]
    pictogram = standard.sign.pictogram and assets.add_svg(render_to_string("reports/print/pictogram.svg"))
    alarm = on_an_alarm(standard, settings.EMERGENCY_NUMBER)
    return context | alarm | {"words": words, "signs": signs, "pictogram": pictogram}


def _print(context: dict[str, Any], assets: Assets) -> Pdf:
    context = _in_its_words(context, assets)
    # The type is as large as lets each sign stay on its one page.
    for size in _TYPE_SIZES:
        html = render_to_string("reports/sign.html", context | {"size": size})
        pdf = print_pdf(html, stylesheets=_STYLESHEETS, assets=assets)
        if pdf.pages == len(context["signs"]):
            break
    return pdf


def _rules(approved: Assessment | None, status: dict[str, Any], mode: dict[str, Any]) -> EntryRules:
    if approved is None:
        return rules_on_paper(standard_on_paper(status["modes"]), status["gases"], mode["odh_class"])
    return entry_rules(
        approved.record.content, [mode["name"]], mode["odh_class"], bool(status["out_of_service"])
    )


def _context(area: Area, mode_name: str | None, assets: Assets) -> dict[str, Any]:
    status = status_of(area)
    if status["basis"] is None:
        raise WrongState(f"{area.code} has no approved revision in force, so it has no door sign.")
    approved = Assessment.objects.select_related("record").filter(pk=status["assessment"] or 0).first()
    modes = [mode for mode in status["modes"] if mode_name in (None, mode["name"])]
    if not modes:
        in_force = f"Revision {approved.revision}" if approved else "The paper approval"
        raise WrongState(f"{in_force} of {area.code}, now in force, has no mode of that name.")
    signs = [
        mode | {"rules": _rules(approved, status, mode)} for mode in modes if mode["odh_class"] is not None
    ]
    if not signs:
        raise WrongState(f"The class of {area.code} is not known while a safeguard is out. Keep people out.")
    url = f"{settings.SITE_URL}{address_on_sign(area)}"
    return {
        "area": area,
        "approved": approved,
        "status": status,
        "signs": signs,
        "highest_class": highest(mode["odh_class"] for mode in status["modes"]),
        "number": note_number(area.code),
        "site_name": settings.SITE_NAME,
        "logo": add_logo(assets),
        "standard": signs[0]["rules"].standard,
        "url": url,
        "qr_code": add_qr_code(url, assets),
        "printed_at": timezone.now(),
    }
