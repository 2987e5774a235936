"""Keeps on each area's row the copy of its records from which the status is answered."""

from datetime import UTC, datetime
from typing import Any

from django.utils import timezone

from assessments import signals
from assessments.models import OPEN_STATES, Area, Assessment, State

_SEEN_IN_STATUS = ("name", "retired_at", "current_mode", "mode_until", "standing", "review_due")


def iso_time(moment: datetime) -> str:
    return moment.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def in_force(mode: dict[str, Any], *, safeguard_out: bool) -> tuple[int, float]:
    """A mode's class and φ. With any safeguard out, none is credited."""
    if not safeguard_out:
        return mode["odh_class"], mode["phi"]
    return (
        max(mode["odh_class"], mode["odh_class_without_ventilation"]),
        max(mode["phi"], mode["phi_without_ventilation"]),
    )


def derived_columns(area: Area) -> dict[str, Any]:
    live = area.revisions.filter(state__in=[*OPEN_STATES, State.APPROVED])
    revisions = {revision.state: revision for revision in live}
    approved = revisions.get(State.APPROVED)
    outages = list(area.outages.filter(ended_at=None))

    def classes_in_force(modes: list[dict[str, Any]]) -> dict[str, int]:
        return {mode["name"]: in_force(mode, safeguard_out=bool(outages))[0] for mode in modes}

    standing: dict[str, Any] = {}
    if approved and approved.approved_at:
        standing["approved"] = {
            "assessment": approved.pk,
            "revision": approved.revision,
            "approved_at": iso_time(approved.approved_at),
            "content_hash": approved.record.content_hash,
            "modes": _modes(approved),
            "corrected_rate_classes": {
                name: max(sides) if outages else sides[0]
                for name, sides in approved.corrected_rate_classes.items()
            },
        }
    if submitted := revisions.get(State.SUBMITTED):
        standing["submitted_classes"] = classes_in_force(_modes(submitted))
    if outages:
        standing["out_of_service"] = [
            {"safeguard": outage.safeguard, "reason": outage.reason, "since": iso_time(outage.started_at)}
            for outage in outages
        ]
    classes = classes_in_force(standing.get("approved", {}).get("modes", []))
    return {
        "standing": standing,
        "class_in_any_mode": max(classes.values(), default=None),
        "class_in_current_mode": classes.get(area.current_mode or ""),
        "review_due": approved.review_due if approved else None,
        "open_state": next((state.value for state in OPEN_STATES if state in revisions), ""),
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
