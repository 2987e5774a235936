"""When each test is due, and which safeguards are out at a moment."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import TypedDict

from assessments.calculation.safeguards.identity import DETECTION
from assessments.status.monitors import failure_at, too_few_since
from assessments.status.snapshot import Snapshot, TestDates
from assessments.status.times import iso_time

MARKED, FAILED, LAPSED, MONITOR = CAUSES = ("marked", "test-failed", "test-overdue", "monitor")
_GRACE = 0.25
# A date must fit in four digits.
_LONGEST_INTERVAL_H = 1000 * 8760
# A form takes a time to the minute.
TYPED_PRECISION = timedelta(minutes=1)
_REASONS = {
    FAILED: "It failed its last test.",
    LAPSED: "Its test is overdue by more than a quarter of the interval.",
    MONITOR: "Too few of the area's fixed monitors are in order.",
}


class Outage(TypedDict):
    safeguard: str
    reason: str
    since: str
    count: int | None
    expected_back: str | None
    causes: list[str]


class TestStatus(TypedDict):
    safeguard: str
    last_passed: str | None
    due: str | None
    overdue: bool


@dataclass(frozen=True, slots=True)
class LogEntry:
    passed: bool
    at: datetime
    recorded_at: datetime


def dates_of(safeguard: str, log: Sequence[LogEntry], interval_h: float) -> TestDates:
    """`log` is in the order of entry, which no clock can upset."""
    dates, timed = TestDates(safeguard=safeguard), _by_a_sound_clock(log)
    if passes := [entry.at for entry in timed if entry.passed]:
        last, interval = max(passes), timedelta(hours=min(interval_h, _LONGEST_INTERVAL_H))
        dates["last_passed"] = iso_time(last)
        dates["due"] = iso_time(last + interval)
        dates["out_from"] = iso_time(last + interval * (1 + _GRACE))
    failures = {index: _cleared_at(index, log, timed) for index, entry in enumerate(log) if not entry.passed}
    if uncleared := [timed[index].at for index, cleared in failures.items() if cleared is None]:
        dates["failed_at"] = iso_time(min(uncleared))
    elif failures:
        dates["failed_at"] = iso_time(max(timed[index].at for index in failures))
        dates["cleared_at"] = iso_time(max(filter(None, failures.values())))
    return dates


def _by_a_sound_clock(log: Sequence[LogEntry]) -> list[LogEntry]:
    """No entry is later than the recording of one that followed it, whatever a fast clock said."""
    timed: list[LogEntry] = []
    for entry in reversed(log):
        recorded_at = min(entry.recorded_at, timed[-1].recorded_at) if timed else entry.recorded_at
        at = min(entry.at, timed[-1].recorded_at) if timed else entry.at
        timed.append(replace(entry, at=at, recorded_at=recorded_at))
    return timed[::-1]


def _cleared_at(failed: int, log: Sequence[LogEntry], timed: Sequence[LogEntry]) -> datetime | None:
    """The first pass that is clearly later: by a minute, or made once the failure was on record."""
    failure = timed[failed]

    def is_clearly_later(index: int) -> bool:
        at = timed[index].at
        if index < failed and at != log[index].at:
            return False
        return at >= failure.at + TYPED_PRECISION or (index > failed and at >= failure.recorded_at)

    later = (entry.at for index, entry in enumerate(timed) if entry.passed and is_clearly_later(index))
    return min(later, default=None)


def _out_by_tests(snapshot: Snapshot, moment: str) -> Iterator[tuple[str, str, str]]:
    """Safeguard, cause and since when."""
    for test in snapshot.get("tests", ()):
        if failed_at := failure_at(test, moment):
            yield test["safeguard"], FAILED, failed_at
        elif "out_from" in test and test["out_from"] <= moment:
            yield test["safeguard"], LAPSED, test["out_from"]
    if since := too_few_since(snapshot, moment):
        yield DETECTION.label, MONITOR, since


def outages_at(snapshot: Snapshot, moment: str) -> list[Outage]:
    """One entry for each safeguard that is out. A test is of all its units."""
    out = {
        mark["safeguard"]: Outage(
            safeguard=mark["safeguard"],
            reason=mark["reason"],
            since=mark["since"],
            count=mark.get("count"),
            expected_back=mark.get("expected_back"),
            causes=[MARKED],
        )
        for mark in snapshot.get("out_of_service", ())
    }
    for name, cause, since in _out_by_tests(snapshot, moment):
        outage = out.setdefault(
            name, Outage(safeguard=name, reason="", since=since, count=None, expected_back=None, causes=[])
        )
        outage["reason"] = f"{outage['reason']}\n{_REASONS[cause]}".lstrip()
        outage["since"], outage["count"] = min(since, outage["since"]), None
        outage["causes"].append(cause)
    return list(out.values())


def tests_at(snapshot: Snapshot, moment: str) -> list[TestStatus]:
    return [
        TestStatus(
            safeguard=test["safeguard"],
            last_passed=test.get("last_passed"),
            due=test.get("due"),
            overdue="due" in test and test["due"] <= moment,
        )
        for test in snapshot.get("tests", ())
    ]
