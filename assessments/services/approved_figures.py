"""Keeps on each area's row the copy of its records from which the status is answered."""

from datetime import UTC, datetime
from typing import Any

from django.utils import timezone

from assessments import signals
from assessments.documents.gases import as_column, gases_of
from assessments.models import OPEN_STATES, Area, Assessment, Outcome, Recalculation, State, Submission
from assessments.services.paper import approved_on_paper, highest, paper_in_force
from assessments.services.recalculation import steps

_SEEN_IN_STATUS = (
    "name",
    "division_id",
    "gases",
    "retired_at",
    "current_mode",
    "mode_until",
    "standing",
    "review_due",
)


def iso_time(moment: datetime) -> str:
    return moment.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def in_force(mode: dict[str, Any], *, safeguard_out: bool) -> tuple[int | None, float | None]:
    """A mode's class and φ. With any safeguard out, none is credited. Paper may not give them."""
    if not safeguard_out:
        return mode["odh_class"], mode["phi"]
    return (
        highest([mode["odh_class"], mode["odh_class_without_ventilation"]]),
        highest([mode["phi"], mode["phi_without_ventilation"]]),
    )


def derived_columns(area: Area) -> dict[str, Any]:
    live = area.revisions.filter(state__in=[*OPEN_STATES, State.APPROVED])
    revisions = {revision.state: revision for revision in live}
    approved = revisions.get(State.APPROVED)
    outages = list(area.outages.filter(ended_at=None))
    standing: dict[str, Any] = {}
    gases = gases_of(approved.record.content["document"]) if approved else []
    if paper := None if approved else paper_in_force(area):
        standing["approved"], gases = approved_on_paper(paper), paper.gases
    if former_codes := list(area.former_codes.values_list("code", flat=True)):
        standing["former_codes"] = former_codes
    if approved and approved.approved_at:
        standing["approved"] = {
            "assessment": approved.pk,
            "revision": approved.revision,
            "approved_at": iso_time(approved.approved_at),
            "content_hash": approved.record.content_hash,
            "modes": _modes(approved),
            "corrected_rate_classes": steps.classes_in_force(
                approved.corrected_rate_classes, safeguard_out=bool(outages)
            ),
        }
        standing |= _recalculation(approved, safeguard_out=bool(outages))
    if submission := warning_submission(area):
        standing["submitted_classes"] = steps.classes_in_force(
            _submitted_classes(submission), safeguard_out=bool(outages)
        )
        if submission.is_void:
            standing["submission_outcome"] = submission.outcome
    if outages:
        standing["out_of_service"] = [
            {"safeguard": outage.safeguard, "reason": outage.reason, "since": iso_time(outage.started_at)}
            for outage in outages
        ]
    classes = {
        mode["name"]: in_force(mode, safeguard_out=bool(outages))[0]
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


def warning_submission(area: Area) -> Submission | None:
    """The area's last submission, until it is approved, an officer clears it or the area is retired."""
    last = Submission.objects.filter(assessment__area=area).last()
    if last is None or last.outcome == Outcome.APPROVED or last.warning_cleared_at:
        return None
    return None if area.retired_at and area.retired_at > last.submitted_at else last


def _submitted_classes(submission: Submission) -> steps.Classes:
    """The higher of the record's and today's."""
    today = submission.recalculated_classes
    if not submission.is_void and (
        found := Recalculation.objects.filter(assessment=submission.assessment_id).first()
    ):
        today = found.classes
    return steps.higher_of(steps.classes_of(submission.record.content["result"]), today)


def _recalculation(approved: Assessment, *, safeguard_out: bool) -> dict[str, Any]:
    found = Recalculation.objects.filter(assessment=approved).first() or Recalculation()
    if not approved.checked_by and not found.steps:
        return {}
    signed = steps.classes_of(approved.record.content["result"])
    risen, reasons = steps.rises(signed, found.steps, safeguard_out=safeguard_out)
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
