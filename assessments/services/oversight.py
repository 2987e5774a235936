"""The part of an area's snapshot that its alarms, monitors, conditions and inspections give."""

from collections.abc import Mapping
from datetime import date, datetime, time, timedelta
from typing import Any, cast

from django.db.models import Prefetch, Q, QuerySet
from django.utils import timezone

from assessments.models import (
    Area,
    Assessment,
    Cell,
    Condition,
    Monitor,
    Outcome,
    OxygenAlarm,
    PaperApproval,
    SafeguardTest,
    State,
)
from assessments.status.safeguards import LogEntry, dates_of
from assessments.status.snapshot import (
    Closure,
    LowReading,
    MonitorDates,
    MonitorNeed,
    SignersCondition,
    Snapshot,
)
from assessments.status.times import iso_time

CELL_NOTICE = timedelta(days=30)
# Half of the last digit that a monitor shows.
_READING_PRECISION = 0.0005


def end_of(day: date | None) -> datetime | None:
    """In the site's time zone."""
    return timezone.make_aware(datetime.combine(day + timedelta(days=1), time.min)) if day else None


def oversight_of(area: Area, approved: Assessment | None, paper: PaperApproval | None) -> Snapshot:
    snapshot, monitors = Snapshot(), list(with_logs(area.monitors.all()))
    if alarms := list(unreleased_alarms(area)):
        since = min(alarm.at or alarm.recorded_at for alarm in alarms)
        snapshot["closure"] = Closure(since=iso_time(since), alarms=[alarm.pk for alarm in alarms])
    if not area.retired_at:
        snapshot["monitors"] = [monitor_dates(monitor) for monitor in monitors if not monitor.withdrawn_at]
    if (approval := approved or paper) is None:
        return snapshot
    if need := monitor_need(monitors, approved):
        snapshot["monitor_need"] = need
    snapshot["signers_conditions"] = [
        _signers(each) for each in open_conditions() & conditions_signed_for(area)
    ]
    standing = Q(approval=approval.audit_subject)
    if paper:
        # A correction is another row, but answers nothing that was found after the paper was signed.
        standing |= Q(at__date__gte=paper.approved_on)
    if inspection := area.inspections.filter(standing).last():
        snapshot["inspection"] = {
            "id": inspection.pk,
            "at": iso_time(inspection.at),
            "conditions_hold": inspection.conditions_hold,
        }
    if approved:
        snapshot["low_readings"] = _low_readings(area, approved)
    return snapshot


def unreleased_alarms(area: Area) -> QuerySet[OxygenAlarm]:
    return area.alarms.filter(closed_the_area=True, release=None).order_by("pk")


def predicted_oxygen(result: Mapping[str, Any], mode_name: str) -> float:
    """With everything working: in that mode, or else the lowest of any."""
    lowest: dict[str, float] = {
        each["name"]: each["with_ventilation"]["min_oxygen"] for each in result["modes"]
    }
    return lowest.get(mode_name, min(lowest.values()))


def _low_readings(area: Area, approved: Assessment) -> list[LowReading]:
    """A revision that was submitted after an alarm is its review."""
    alarms = list(area.alarms.filter(is_real=True, review="").order_by("pk"))
    submission = approved.submissions.filter(outcome=Outcome.APPROVED).first() if alarms else None
    readings = []
    for alarm in alarms:
        if alarm.lowest_oxygen is None or (submission and _is_before(alarm, submission.submitted_at)):
            continue
        predicted = predicted_oxygen(approved.record.content["result"], alarm.mode)
        if alarm.lowest_oxygen < predicted - _READING_PRECISION:
            readings.append(
                LowReading(
                    alarm=alarm.pk,
                    day=alarm.date.isoformat(),
                    oxygen=alarm.lowest_oxygen,
                    predicted=predicted,
                )
            )
    return readings


def _is_before(alarm: OxygenAlarm, moment: datetime) -> bool:
    """One with no time of day may have been copied from a log of years ago."""
    return alarm.recorded_at < moment or (alarm.at is None and alarm.date < moment.date() - timedelta(days=1))


def with_logs(monitors: QuerySet[Monitor]) -> QuerySet[Monitor]:
    """What `monitor_dates` reads, in one more query."""
    valid = SafeguardTest.objects.filter(voiding=None).order_by("pk")
    return monitors.prefetch_related(Prefetch("calibrations", valid))


def monitor_dates(monitor: Monitor, *, until: datetime | None = None) -> MonitorDates:
    """Of one from `with_logs`. Until its first pass, its interval runs from its registration."""
    log = [LogEntry(each.passed, each.at, each.recorded_at) for each in monitor.calibrations.all()]
    log = [entry for entry in log if until is None or entry.at <= until]
    tested = dates_of(monitor.name_in_log, log, monitor.interval_h)
    dates = cast(MonitorDates, {"id": monitor.pk, "serial": monitor.serial, **tested})
    if "last_passed" not in dates:
        start = LogEntry(True, monitor.registered_at, monitor.registered_at)
        first = dates_of(monitor.name_in_log, [start], monitor.interval_h)
        dates["due"], dates["out_from"] = first["due"], first["out_from"]
        if monitor.is_replacement:
            dates["uncalibrated_since"] = iso_time(monitor.registered_at)
    if monitor.cell_out_from:
        dates["cell_due"] = iso_time(monitor.cell_out_from - CELL_NOTICE)
        dates["cell_out_from"] = iso_time(monitor.cell_out_from)
    if monitor.cell == Cell.CAPILLARY:
        dates["is_capillary"] = True
    return dates


def monitor_need(monitors: list[Monitor], approved: Assessment | None) -> MonitorNeed | None:
    """A paper may rest on detection. To withdraw the last monitor leaves too few, not none to track."""
    detection = approved.record.content["document"].get("detection") if approved else {}
    if detection is None or not (monitors or "monitors_needed" in detection):
        return None
    in_use = sum(not monitor.withdrawn_at for monitor in monitors)
    changes = [approved.approved_at if approved else None, *(monitor.withdrawn_at for monitor in monitors)]
    since = max(filter(None, changes), default=None) or monitors[0].registered_at
    return MonitorNeed(count=detection.get("monitors_needed", in_use or 1), since=iso_time(since))


def conditions_signed_for(area: Area) -> QuerySet[Condition]:
    """Closed and superseded ones too."""
    return Condition.objects.filter(
        approval__submission__outcome=Outcome.APPROVED, approval__submission__assessment__area=area
    )


def open_conditions() -> QuerySet[Condition]:
    """A new revision does not end what is due by a date."""
    return Condition.objects.filter(
        Q(due__isnull=False) | Q(approval__submission__assessment__state=State.APPROVED),
        approval__submission__outcome=Outcome.APPROVED,
        approval__submission__assessment__area__retired_at=None,
        closing=None,
    )


def _signers(condition: Condition) -> SignersCondition:
    signed = SignersCondition(id=condition.pk, text=condition.text, at_door=condition.at_door)
    if condition.due and condition.overdue_from:
        signed["due"], signed["overdue_from"] = condition.due.isoformat(), iso_time(condition.overdue_from)
    return signed
