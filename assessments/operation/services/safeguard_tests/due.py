"""Where each test stands, for an area's page and a division's list."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import Q, QuerySet

from assessments.models import Area, SafeguardTest, TimedChange
from assessments.services.area_status import snapshot_of
from assessments.status.safeguards import failure_at
from assessments.status.snapshot import TestDates
from assessments.status.times import iso_time

# The most pressing first.
STATES = {
    "failed": "Failed",
    "lapsed": "Long overdue",
    "overdue": "Overdue",
    "soon": "Due soon",
    "passed": "Passed",
    "untracked": "Not tracked yet",
}
_LONGEST_LEAD = timedelta(days=7)


@dataclass(frozen=True, slots=True)
class Due:
    area: Area
    safeguard: str
    state: str
    last_passed: datetime | None
    due: datetime | None
    out_from: datetime | None
    failed_at: datetime | None

    @property
    def label(self) -> str:
        return STATES[self.state]

    @property
    def is_out(self) -> bool:
        return self.state in ("failed", "lapsed")

    @property
    def is_pressing(self) -> bool:
        return self.state not in ("passed", "untracked")


def _due(area: Area, test: TestDates, now: datetime) -> Due:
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
    return Due(area, test["safeguard"], state, last_passed, due, out_from, failed_at)


def due_in(area: Area, now: datetime) -> list[Due]:
    """In the document's order, from the area's row alone."""
    return [_due(area, test, now) for test in snapshot_of(area).get("tests", [])]


def with_tests(areas: QuerySet[Area]) -> QuerySet[Area]:
    return areas.filter(standing__has_key="tests")


def with_pressing_tests(areas: QuerySet[Area], now: datetime) -> QuerySet[Area]:
    """At least those, without reading every area's row."""
    near = TimedChange.objects.filter(at__lte=now + _LONGEST_LEAD)
    failures = SafeguardTest.objects.filter(passed=False)
    return with_tests(areas).filter(Q(pk__in=near.values("area")) | Q(pk__in=failures.values("area")))


def by_urgency(areas: Iterable[Area], now: datetime) -> list[Due]:
    ranks = list(STATES)
    listed = (due for area in areas for due in due_in(area, now))
    return sorted(listed, key=lambda due: (ranks.index(due.state), due.due or now, due.area.code))
