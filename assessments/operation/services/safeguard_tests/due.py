"""Where each test and calibration stands, for an area's page and a division's list."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from django.urls import reverse

from assessments.models import Area
from assessments.services.area_status import snapshot_of
from assessments.status.monitors import failure_at, faults_at
from assessments.status.snapshot import MonitorDates, TestDates
from assessments.status.times import iso_time

# The most pressing first.
STATES = {
    "failed": "Failed",
    "uncalibrated": "Replacement not calibrated",
    "expired": "Cell expired",
    "lapsed": "Long overdue",
    "overdue": "Overdue",
    "soon": "Due soon",
    "cell": "Cell expires soon",
    "new": "Not calibrated yet",
    "passed": "Passed",
    "untracked": "Not tracked yet",
}
_LONGEST_LEAD = timedelta(days=7)


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """Of a safeguard, or of the monitor with the id `monitor`."""

    safeguard: str
    state: str
    last_passed: datetime | None
    due: datetime | None
    out_from: datetime | None
    failed_at: datetime | None
    monitor: int | None = None
    cell_out_from: datetime | None = None

    @property
    def label(self) -> str:
        return STATES[self.state]

    @property
    def is_out(self) -> bool:
        return self.state in ("failed", "uncalibrated", "expired", "lapsed")

    @property
    def is_pressing(self) -> bool:
        return self.state not in ("passed", "untracked")

    @property
    def first_out(self) -> datetime | None:
        return min(filter(None, (self.failed_at, self.out_from, self.cell_out_from)), default=None)

    @property
    def address(self) -> str:
        """Where its next entry is recorded."""
        return reverse("monitor", args=[self.monitor])

    @property
    def urgency(self) -> tuple[int, float]:
        return list(STATES).index(self.state), self.due.timestamp() if self.due else 0


@dataclass(frozen=True, kw_only=True)
class Due(Schedule):
    area: Area

    @property
    def address(self) -> str:
        return super().address if self.monitor else reverse("safeguard-tests", args=[self.area.code])


def _of_test(test: TestDates, now: datetime) -> Schedule:
    times = test.get("last_passed"), test.get("due"), test.get("out_from"), failure_at(test, iso_time(now))
    last_passed, due, out_from, failed_at = (datetime.fromisoformat(each) if each else None for each in times)
    if failed_at:
        state = "failed"
    elif due is None or out_from is None:
        state = "untracked"
    elif now >= due:
        state = "lapsed" if now >= out_from else "overdue"
    else:
        # A week ahead, or a quarter of the interval where that is less.
        state = "soon" if due - now <= min(_LONGEST_LEAD, out_from - due) else "passed"
    return Schedule(
        safeguard=test["safeguard"],
        state=state,
        last_passed=last_passed,
        due=due,
        out_from=out_from,
        failed_at=failed_at,
    )


def schedule_of(monitor: MonitorDates, now: datetime) -> Schedule:
    schedule, moment = _of_test(monitor, now), iso_time(now)
    states = {schedule.state, *faults_at(monitor, moment)}
    states |= {"cell"} if monitor.get("cell_due", "~") <= moment else set()
    states |= set() if schedule.last_passed else {"new"}
    cell_out_from = datetime.fromisoformat(monitor["cell_out_from"]) if "cell_out_from" in monitor else None
    state = next(state for state in STATES if state in states)
    return replace(schedule, state=state, monitor=monitor["id"], cell_out_from=cell_out_from)


def due_in(area: Area, now: datetime) -> list[Due]:
    """Its tests in the document's order, then its monitors, from the area's row alone."""
    snapshot = snapshot_of(area)
    schedules = [_of_test(test, now) for test in snapshot.get("tests", [])]
    schedules += [schedule_of(monitor, now) for monitor in snapshot.get("monitors", [])]
    return [Due(area=area, **vars(schedule)) for schedule in schedules]
