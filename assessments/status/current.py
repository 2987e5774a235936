"""An area's status, as the API gives it and every page reads it. It errs upward."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypedDict

from assessments.display.places.classes import place_classes
from assessments.status import ratings
from assessments.status.ratings import Rise, figures_with, highest, known_class_with
from assessments.status.safeguards import Outage, TestStatus, tests_at
from assessments.status.situation import Progress, Situation, State
from assessments.status.snapshot import ModeRating, Paper
from assessments.status.times import iso_time
from assessments.status.warnings import AreaWarning, warnings_of


class ModeStatus(TypedDict):
    name: str
    odh_class: int | None
    odh_class_without_ventilation: int | None
    phi: float | None
    warned_class: int | None
    warned_class_without_ventilation: int | None


class SpaceStatus(TypedDict):
    name: str
    odh_class: int


class Change(TypedDict):
    at: str
    odh_class: int | None


class Closed(TypedDict):
    since: str


class Status(TypedDict):
    area: str
    name: str
    division: str
    building: str | None
    floor: str | None
    contact: str | None
    status: State
    closed: Closed | None
    odh_class: int | None
    odh_class_without_ventilation: int | None
    phi: float | None
    warnings: list[AreaWarning]
    highest_class: int | None
    next_change: Change | None
    current_mode: str | None
    modes: list[ModeStatus]
    places: list[dict[str, Any]]
    spaces: list[SpaceStatus]
    conditions: list[str]
    entry_conditions: list[str]
    pending_class: int | None
    assessment: int | None
    revision: int | None
    approved_at: str | None
    review_due: str | None
    mode_until: str | None
    mode_then: str | None
    out_of_service: list[Outage]
    tests: list[TestStatus]
    corrected_rate_class: int | None
    recalculated_class: int | None
    recalculated_reasons: list[str]
    recalculation: Progress
    content_hash: str | None
    basis: Literal["calculated", "paper"] | None
    paper: Paper | None
    gases: list[str]
    former_codes: list[str]
    demonstration: bool
    changed_at: str


def status_at(here: Situation) -> Status:
    area, approved = here.area, here.approved
    modes = [_mode_status(here, mode) for mode in here.signed]
    possible = [mode for mode in modes if here.mode in (None, mode["name"])]
    mode_until = area.mode_until if here.mode and not here.mode_has_ended else None
    recalculated_class = _above_the_shown(here, here.recalculated_rises)
    spaces = ratings.space_classes(here.possible_modes, here.out)
    closure = here.snapshot.get("closure")
    rules, signers = approved.get("conditions", []), here.snapshot.get("signers_conditions", [])
    return Status(
        area=area.code,
        name=area.name,
        division=area.division,
        building=area.building or None,
        floor=area.floor or None,
        contact=area.contact or None,
        status=here.state,
        closed=Closed(since=closure["since"]) if closure else None,
        odh_class=here.odh_class,
        odh_class_without_ventilation=highest(mode["odh_class_without_ventilation"] for mode in possible),
        phi=highest(mode["phi"] for mode in possible),
        warnings=warnings_of(here),
        highest_class=here.highest_class,
        next_change=_next_change(here),
        current_mode=here.mode,
        modes=modes,
        places=place_classes(here.possible_modes, here.odh_class, safeguard_out=bool(here.out)),
        spaces=[SpaceStatus(name=name, odh_class=odh_class) for name, odh_class in spaces.items()],
        conditions=list(
            dict.fromkeys([*rules, *(each["text"] for each in signers), *approved.get("limits", [])])
        ),
        entry_conditions=list(
            dict.fromkeys([*rules, *(each["text"] for each in signers if each["at_door"])])
        ),
        pending_class=_pending_class(here),
        assessment=approved.get("assessment"),
        revision=approved.get("revision"),
        approved_at=approved.get("approved_at"),
        review_due=area.review_due.isoformat() if area.review_due else None,
        mode_until=iso_time(mode_until) if mode_until else None,
        mode_then=area.mode_then if mode_until else None,
        out_of_service=here.outages,
        tests=tests_at(here.snapshot, here.moment),
        corrected_rate_class=_above_the_shown(
            here, ratings.rises(here.signed, here.corrected_rates, here.out)
        ),
        recalculated_class=recalculated_class,
        recalculated_reasons=here.reasons_for(here.recalculated_rises) if recalculated_class else [],
        recalculation=here.progress,
        content_hash=approved.get("content_hash"),
        basis=("paper" if "paper" in approved else "calculated") if approved else None,
        paper=approved.get("paper"),
        gases=area.gases,
        former_codes=here.snapshot.get("former_codes", []),
        demonstration=area.is_demonstration,
        changed_at=iso_time(here.changed_at),
    )


def _mode_status(here: Situation, mode: ModeRating) -> ModeStatus:
    odh_class, phi = figures_with(mode, here.out)
    proposed, unaided = here.proposed_for(mode), mode["odh_class_without_ventilation"]
    return ModeStatus(
        name=mode["name"],
        odh_class=odh_class,
        odh_class_without_ventilation=unaided,
        phi=phi,
        warned_class=_above(
            known_class_with(mode, here.out), (known_class_with(each, here.out) for each in proposed)
        ),
        warned_class_without_ventilation=None
        if unaided is None
        else _above(unaided, (each["odh_class_without_ventilation"] or 0 for each in proposed)),
    )


def _above(floor: int, classes: Iterable[int]) -> int | None:
    return max((each for each in classes if each > floor), default=None)


def _above_the_shown(here: Situation, rises: Sequence[Rise]) -> int | None:
    return _above(here.odh_class or 0, (rise.odh_class for rise in rises if rise.is_of_the_area_now))


def _pending_class(here: Situation) -> int | None:
    """A mode that a submission drops counts only while the area is in it."""
    rises = [
        rise
        for pending in here.pending
        for rise in here.pending_rises(pending)
        if rise.mode == here.mode or any(mode["name"] == rise.mode for mode in pending["modes"])
    ]
    return _above_the_shown(here, rises)


def _next_change(here: Situation) -> Change | None:
    changed = next((later for later in here.later if later.odh_class != here.odh_class), None)
    return Change(at=changed.moment, odh_class=changed.odh_class) if changed else None
