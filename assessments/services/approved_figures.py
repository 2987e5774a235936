"""Keeps on each area's row the copy of its records from which the status is answered."""

from collections.abc import Mapping
from typing import Any

from django.utils import timezone

from assessments import signals
from assessments.display.places.classes import signed_places
from assessments.documents.gases import as_column, gases_of
from assessments.models import OPEN_STATES, Area, Assessment, Outcome, Recalculation, State, Submission
from assessments.services.out_of_service import classes as with_outages
from assessments.services.out_of_service import schedule
from assessments.services.out_of_service.classes import Out
from assessments.services.out_of_service.schedule import iso_time as iso_time
from assessments.services.paper import approved_on_paper, highest, paper_in_force
from assessments.services.recalculation import steps

_SEEN_IN_STATUS = (
    "name",
    "division_id",
    "gases",
    "retired_at",
    "current_mode",
    "mode_until",
    "mode_then",
    "standing",
    "review_due",
)


def in_force(mode: dict[str, Any], *, safeguard_out: bool) -> tuple[int | None, float | None]:
    """A mode's class and φ. With no assessed outage, no safeguard is credited. Paper may not give them."""
    if not safeguard_out:
        return mode["odh_class"], mode["phi"]
    return (
        highest([mode["odh_class"], mode["odh_class_without_ventilation"]]),
        highest([mode["phi"], mode["phi_without_ventilation"]]),
    )


def figures_in_force(mode: dict[str, Any], standing: Mapping[str, Any]) -> tuple[int | None, float | None]:
    """A mode's class and φ under what `standing_at` gives for a moment."""
    if assessed := standing.get("assessed_outage", {}).get(mode["name"]):
        return assessed[0], assessed[1]
    return in_force(mode, safeguard_out=bool(standing.get("out_of_service")))


def derived_columns(area: Area) -> dict[str, Any]:
    live = area.revisions.filter(state__in=[*OPEN_STATES, State.APPROVED])
    revisions = {revision.state: revision for revision in live}
    approved = revisions.get(State.APPROVED)
    safeguards = _safeguards(area, approved)
    figures = _figures(area, approved, schedule.units_out(safeguards, ""))
    standing = safeguards | figures
    for moment, out in schedule.lapses(safeguards):
        later = _figures(area, approved, out)
        changed = {key: value for key, value in later.items() if value != figures.get(key)}
        standing.setdefault("later", []).append({"from": moment} | changed)
        figures = later
    gases = gases_of(approved.record.content["document"]) if approved else []
    if paper := None if approved else paper_in_force(area):
        standing["approved"], gases = approved_on_paper(paper), paper.gases
    if former_codes := list(area.former_codes.values_list("code", flat=True)):
        standing["former_codes"] = former_codes
    before_any_lapse = standing | {"out_of_service": schedule.out_at(safeguards, "")}
    classes = {
        mode["name"]: figures_in_force(mode, before_any_lapse)[0]
        for mode in standing.get("approved", {}).get("modes", [])
    }
    return {
        "standing": standing,
        "class_in_any_mode": highest(classes.values()),
        "class_in_current_mode": classes.get(area.current_mode or ""),
        "review_due": approved.review_due if approved else paper.review_due if paper else None,
        "gases": as_column(gases),
        "open_state": next((state.value for state in OPEN_STATES if state in revisions), ""),
    }


def _safeguards(area: Area, approved: Assessment | None) -> dict[str, Any]:
    """Those that are marked out of service, and the schedule of tests."""
    found = {
        "out_of_service": [
            {"safeguard": outage.safeguard, "reason": outage.reason, "since": iso_time(outage.started_at)}
            | ({"count": outage.count} if outage.count else {})
            | ({"expected_back": iso_time(outage.expected_back)} if outage.expected_back else {})
            for outage in area.outages.filter(ended_at=None)
        ],
        "tests": schedule.schedule_of(area, approved.record.content) if approved else [],
    }
    return {key: entries for key, entries in found.items() if entries}


def _figures(area: Area, approved: Assessment | None, out: Out) -> dict[str, Any]:
    """What the records give with these safeguards out."""
    standing: dict[str, Any] = {}
    if approved and approved.approved_at:
        found = Recalculation.objects.filter(assessment=approved).first() or Recalculation()
        by_rates = with_outages.outages_after(found.steps, steps.NEWER_RATES)
        standing["approved"] = {
            "assessment": approved.pk,
            "revision": approved.revision,
            "approved_at": iso_time(approved.approved_at),
            "content_hash": approved.record.content_hash,
            "modes": _modes(approved),
            "corrected_rate_classes": steps.classes_in_force(
                with_outages.narrowed(approved.corrected_rate_classes, by_rates, out), safeguard_out=bool(out)
            ),
        }
        if assessed := with_outages.assessed_figures(approved.record.content["result"], out):
            standing["assessed_outage"] = assessed
            standing["covered_modes"] = with_outages.covered_modes(approved.record.content["result"], out)
        standing |= _recalculation(approved, found, out)
    if submission := warning_submission(area):
        standing["submitted_classes"] = steps.classes_in_force(
            _submitted_classes(submission, out), safeguard_out=bool(out)
        )
        if submission.is_void:
            standing["submission_outcome"] = submission.outcome
    return standing


def warning_submission(area: Area) -> Submission | None:
    """The area's last submission, until it is approved, an officer clears it or the area is retired."""
    last = Submission.objects.filter(assessment__area=area).last()
    if last is None or last.outcome == Outcome.APPROVED or last.warning_cleared_at:
        return None
    return None if area.retired_at and area.retired_at > last.submitted_at else last


def _submitted_classes(submission: Submission, out: Out) -> steps.Classes:
    """The higher of the record's and today's."""
    result, today = submission.record.content["result"], submission.recalculated_classes
    outages = with_outages.outages_of(result)
    if not submission.is_void and (
        found := Recalculation.objects.filter(assessment=submission.assessment_id).first()
    ):
        today, outages = found.classes, with_outages.outages_after(found.steps)
    return steps.higher_of(
        with_outages.signed_classes(result, out), with_outages.narrowed(today, outages, out)
    )


def _recalculation(approved: Assessment, found: Recalculation, out: Out) -> dict[str, Any]:
    if not approved.checked_by and not found.steps:
        return {}
    risen, reasons = with_outages.rises(approved.record.content["result"], found.steps, out)
    return {
        "recalculation": {
            "checked_by": approved.checked_by,
            "has_failed": bool(found.fault),
            "is_higher": bool(risen),
            "classes": risen,
            "reasons": reasons,
        }
    }


def _modes(assessment: Assessment) -> list[dict[str, Any]]:
    return [
        {
            "name": mode["name"],
            "odh_class": mode["with_ventilation"]["class"],
            "odh_class_without_ventilation": mode["without_ventilation"]["class"],
            "phi": mode["with_ventilation"]["phi"],
            "phi_without_ventilation": mode["without_ventilation"]["phi"],
            **signed_places(mode),
        }
        for mode in assessment.record.content["result"]["modes"]
    ]


def refresh_standing(area: Area) -> None:
    """Saves a locked area, after any change to it, its revisions or its outages."""
    before = Area.objects.values_list(*_SEEN_IN_STATUS).get(pk=area.pk)
    for column, value in derived_columns(area).items():
        setattr(area, column, value)
    has_moved = before != tuple(getattr(area, column) for column in _SEEN_IN_STATUS)
    if has_moved:
        area.changed_at = timezone.now()
    area.save()
    if has_moved:
        signals.status_changed.send(Area, area=area)
