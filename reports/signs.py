"""The sign for an area's door: a page for each mode of the approval in force, and for each space in it."""

from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone

from assessments.calculation.standards.definitions import Standard
from assessments.display.door import entry_rules, on_an_alarm, rules_of_space, rules_on_paper
from assessments.display.sign_words import SignWords
from assessments.documents.record import no_entry_spaces
from assessments.models import Area, Assessment
from assessments.operation.services.door_keys import address_on_sign
from assessments.services.area_status import situation_of
from assessments.services.paper import standard_on_paper
from assessments.status.current import ModeStatus, Status, status_at
from assessments.status.ratings import highest, space_classes
from assessments.status.situation import Situation
from assessments.status.snapshot import ModeRating
from assessments.status.warnings import KINDS, warnings_of
from odhweb.accounts.site import site_settings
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
            "highest_class": standard.highest_class,
            "rules": {"controls": standard.controls(odh_class, 0.0), "gases": ["nitrogen", "helium"]},
        }
        for odh_class in range(standard.highest_class + 1)
    ]
    context = {
        "standard": standard,
        "signs": signs,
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
            "signal_word": words.signal_word(
                standard.highest_class if sign.get("no_entry") else sign["odh_class"]
            ),
            "class_lines": [words.say("no_entry")] * sign.get("no_entry", False)
            + words.class_lines(sign["odh_class"]),
        }
        for sign in context["signs"]
    ]
    pictogram = standard.sign.pictogram and assets.add_svg(render_to_string("reports/print/pictogram.svg"))
    alarm = on_an_alarm(standard, site_settings().emergency_number)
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


def _area_sign(area: Area, approved: Assessment | None, status: Status, mode: ModeStatus) -> dict[str, Any]:
    assert mode["odh_class"] is not None
    if approved:
        is_out = bool(status["out_of_service"])
        rules = entry_rules(approved.record.content, [mode["name"]], mode["odh_class"], is_out)
    else:
        rules = rules_on_paper(standard_on_paper(area), status["gases"], mode["odh_class"])
    # The heading has the signed class. What the sign says of other cases allows for the warnings.
    unaided = mode["warned_class_without_ventilation"] or mode["odh_class_without_ventilation"]
    in_any_mode = highest(each["warned_class"] or each["odh_class"] for each in status["modes"])
    others = in_any_mode if len(status["modes"]) > 1 else mode["odh_class"]
    return {**mode, "rules": rules, "odh_class_without_ventilation": unaided, "highest_class": others}


def _space_signs(approved: Assessment, here: Situation, mode: ModeRating) -> Iterator[dict[str, Any]]:
    content, classes = approved.record.content, space_classes([mode], here.out)
    in_any_mode, proposed = (
        space_classes(here.signed, here.out),
        space_classes(here.proposed_for(mode), here.out),
    )
    for space in mode.get("spaces", ()):
        name = space["name"]
        yield {
            "name": mode["name"],
            "space": name,
            "no_entry": name in no_entry_spaces(content["document"]),
            "odh_class": classes[name],
            "odh_class_without_ventilation": space["odh_class_without_ventilation"],
            "warned_class": proposed[name] if proposed.get(name, 0) > classes[name] else None,
            "highest_class": in_any_mode[name],
            "rules": rules_of_space(content, mode["name"], name, classes[name]),
        }


def _warnings(here: Situation, standard: Standard) -> list[str]:
    """The standard's own words for an outage name a class, so each page says them for itself."""
    words = SignWords(standard)
    has_own = "safeguard_out" in words.own
    kinds = [kind for kind in KINDS if kind.is_on_sign and not (has_own and kind.code == "safeguard-out")]
    return list(dict.fromkeys(words.warning(each["code"], each["text"]) for each in warnings_of(here, kinds)))


def _context(area: Area, mode_name: str | None, assets: Assets) -> dict[str, Any]:
    here = situation_of(area)
    status = status_at(here)
    if status["basis"] is None:
        raise WrongState(f"{area.code} has no approved revision in force, so it has no door sign.")
    approved = Assessment.objects.select_related("record").filter(pk=status["assessment"] or 0).first()
    modes = [mode for mode in status["modes"] if mode_name in (None, mode["name"])]
    if not modes:
        in_force = f"Revision {approved.revision}" if approved else "The paper approval"
        raise WrongState(f"{in_force} of {area.code}, now in force, has no mode of that name.")
    signs = [_area_sign(area, approved, status, mode) for mode in modes if mode["odh_class"] is not None]
    if not signs:
        raise WrongState(f"The class of {area.code} is not known while a safeguard is out. Keep people out.")
    for mode in here.signed:
        if approved and mode_name in (None, mode["name"]):
            signs += _space_signs(approved, here, mode)
    if status["closed"]:
        signs = [sign | {"no_entry": True} for sign in signs]
    url = f"{settings.SITE_URL}{address_on_sign(area)}"
    return {
        "area": area,
        "approved": approved,
        "status": status,
        "signs": signs,
        "warnings": _warnings(here, signs[0]["rules"].standard),
        "number": note_number(area.code),
        "site_name": settings.SITE_NAME,
        "logo": add_logo(assets),
        "standard": signs[0]["rules"].standard,
        "url": url,
        "qr_code": add_qr_code(url, assets),
        "printed_at": timezone.now(),
    }
