"""Keeps on each area's row the snapshot of its records from which the status is answered."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from assessments import signals
from assessments.documents.equipment.conditions import rules_of
from assessments.documents.gases import as_column, gases_of
from assessments.documents.intervals import interval_hours, tested_safeguards
from assessments.documents.neighbours import neighbours_in
from assessments.models import (
    LIVE_STATES,
    OPEN_STATES,
    Area,
    Assessment,
    Outcome,
    PostedSign,
    Recalculation,
    SafeguardOutage,
    SafeguardTest,
    State,
    Submission,
)
from assessments.services.area_codes import area_coded
from assessments.services.area_status import situation_of, snapshot_of
from assessments.services.oversight import oversight_of
from assessments.services.paper import approved_on_paper, paper_in_force
from assessments.services.recalculation import steps
from assessments.status.conditions import limits_of
from assessments.status.current import status_at
from assessments.status.holdings import holdings_of
from assessments.status.neighbours import doubts_from
from assessments.status.ratings import NOTHING_OUT, class_with, highest, rating_of, rises
from assessments.status.safeguards import LogEntry, dates_of, outages_at
from assessments.status.snapshot import (
    NEWER_RATES,
    VERSION,
    Approved,
    AreaRow,
    Mark,
    ModeRating,
    NeighbourDoubt,
    Pending,
    Recalculated,
    Snapshot,
    TestDates,
)
from assessments.status.times import iso_time


def refresh_snapshot(area: Area) -> None:
    """Saves a locked area, after any change to it or to a record that its snapshot copies."""
    now = timezone.now()
    before = situation_of(Area.objects.select_related("division").get(pk=area.pk), now)
    for column, value in derived_columns(area).items():
        setattr(area, column, value)
    area.changed_at = before.area.changed_at
    after = situation_of(area, now)
    has_moved = after.area != before.area
    if has_moved:
        # It never falls: not with a clock that is set back, nor when a passed moment leaves the snapshot.
        area.changed_at = (
            max(before.changed_at, now) if status_at(after) != status_at(before) else before.changed_at
        )
    area.save()
    if has_moved:
        signals.status_changed.send(Area, area=area)
    if _seen_by_neighbours(after.area) != _seen_by_neighbours(before.area):
        signals.approval_changed.send(Area, area=area)


def _seen_by_neighbours(row: AreaRow) -> tuple[object, ...]:
    return row.code, row.is_retired, row.snapshot.get("approved")


def derived_columns(area: Area) -> dict[str, Any]:
    live = area.revisions.filter(state__in=LIVE_STATES)
    revisions = {revision.state: revision for revision in live}
    approved = revisions.get(State.APPROVED)
    paper = None if approved else paper_in_force(area)
    snapshot = _of_the_area(area) | oversight_of(area, approved, paper)
    if approved:
        snapshot |= _of_the_revision(area, approved)
    elif paper:
        snapshot["approved"] = approved_on_paper(paper)
    # Until the first `TimedChange`, lists take the class from these columns.
    out = {outage["safeguard"]: outage["count"] for outage in outages_at(snapshot, "")}
    classes = {mode["name"]: class_with(mode, out) for mode in snapshot.get("approved", {}).get("modes", [])}
    gases = gases_of(approved.record.content["document"]) if approved else paper.gases if paper else []
    stored = {key: value for key, value in snapshot.items() if value}
    return {
        "snapshot": stored and stored | {"version": VERSION},
        "class_in_any_mode": highest(classes.values()),
        "class_in_current_mode": classes.get(area.current_mode or ""),
        "review_due": approved.review_due if approved else paper.review_due if paper else None,
        "gases": as_column(gases),
        "open_state": next((state.value for state in OPEN_STATES if state in revisions), ""),
    }


def _of_the_area(area: Area) -> Snapshot:
    snapshot = Snapshot(
        out_of_service=[_mark(outage) for outage in area.outages.filter(ended_at=None)],
        pending=[_pending(submission) for submission in pending_submissions(area)],
        former_codes=list(area.former_codes.exclude(code=area.code).values_list("code", flat=True)),
    )
    if sign := PostedSign.objects.filter(area=area).first():
        snapshot["sign"] = {"odh_class": sign.odh_class, "has_old_key": sign.has_old_key}
    return snapshot


def _mark(outage: SafeguardOutage) -> Mark:
    mark = Mark(safeguard=outage.safeguard, reason=outage.reason, since=iso_time(outage.started_at))
    if outage.count:
        mark["count"] = outage.count
    if outage.expected_back:
        mark["expected_back"] = iso_time(outage.expected_back)
    return mark


def pending_submissions(area: Area) -> list[Submission]:
    """Those since the last that was approved or that an officer cleared, and since any retirement."""
    pending: list[Submission] = []
    for submission in Submission.objects.filter(assessment__area=area).select_related("assessment").reverse():
        is_before_retirement = area.retired_at and area.retired_at > submission.submitted_at
        if submission.outcome == Outcome.APPROVED or submission.warning_cleared_at or is_before_retirement:
            break
        pending.insert(0, submission)
    return pending


def _pending(submission: Submission) -> Pending:
    """Its modes as recorded, and again as recalculated."""
    result = submission.record.content["result"]
    modes = [rating_of(mode) for mode in result["modes"]]
    if submission.is_void:
        modes += steps.ratings_kept(submission.recalculated_classes, steps.classes_of(result))
    elif (found := _recalculation_of(submission.assessment)).steps:
        modes += steps.ratings_in(found.steps[-1])
    return Pending(revision=submission.assessment.revision, outcome=submission.outcome, modes=modes)


def _recalculation_of(assessment: Assessment) -> Recalculation:
    return Recalculation.objects.filter(assessment=assessment).first() or Recalculation()


def _of_the_revision(area: Area, approved: Assessment) -> Snapshot:
    assert approved.approved_at
    content, found = approved.record.content, _recalculation_of(approved)
    document, signed = content["document"], [rating_of(mode) for mode in content["result"]["modes"]]
    by_rates: dict[str, Any] = next((step for step in found.steps if step["reason"] == NEWER_RATES), {})
    corrected = steps.ratings_in({**by_rates, "classes": approved.corrected_rate_classes})
    takes_from: dict[str, list[str]] = {}
    for (_, index, *_), entry in neighbours_in(document):
        takes_from.setdefault(entry["area"], []).append(document["modes"][index]["name"])
    return Snapshot(
        approved=Approved(
            assessment=approved.pk,
            revision=approved.revision,
            approved_at=iso_time(approved.approved_at),
            content_hash=approved.record.content_hash,
            modes=signed,
            conditions=rules_of(document),
            limits=limits_of(content),
            holdings=holdings_of(document),
        ),
        tests=_test_dates(area, content),
        recalculation=_recalculated(approved, found, signed),
        corrected_rates=corrected,
        takes_from=takes_from,
        neighbour_doubts=neighbour_doubts(area, takes_from),
    )


def _recalculated(approved: Assessment, found: Recalculation, signed: list[ModeRating]) -> Recalculated:
    taken = steps.rated(found.steps)
    is_higher = bool(taken and rises(signed, taken[-1]["modes"], NOTHING_OUT))
    return Recalculated(
        checked_by=approved.checked_by,
        has_failed=bool(found.fault),
        is_higher=is_higher,
        steps=taken if is_higher else [],
    )


def valid_tests(area: Area) -> QuerySet[SafeguardTest]:
    return SafeguardTest.objects.filter(area=area, voiding=None)


def _test_dates(area: Area, content: Mapping[str, Any]) -> list[TestDates]:
    logs: dict[str, list[LogEntry]] = {name: [] for name in tested_safeguards(content["document"])}
    entries = valid_tests(area).filter(safeguard__in=logs, monitor=None).order_by("pk")
    for name, passed, at, recorded_at in entries.values_list("safeguard", "passed", "at", "recorded_at"):
        logs[name].append(LogEntry(passed, at, recorded_at))
    hours = interval_hours(content["document"], content["library"]) if any(logs.values()) else {}
    return [dates_of(name, log, hours.get(name, 0)) for name, log in logs.items()]


def neighbour_doubts(area: Area, takes_from: Mapping[str, object]) -> list[NeighbourDoubt]:
    upstream = sorted(_upstream(area, list(takes_from)), key=lambda each: each.code)
    return [doubt for neighbour in upstream for doubt in doubts_from(situation_of(neighbour))]


def _upstream(area: Area, codes: list[str]) -> Iterator[Area]:
    """Each other area whose φ reaches this one."""
    seen = {area.pk}
    while codes:
        neighbour = area_coded(codes.pop())
        if neighbour and neighbour.pk not in seen:
            seen.add(neighbour.pk)
            codes += snapshot_of(neighbour).get("takes_from", {})
            yield neighbour
