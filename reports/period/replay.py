"""What was out and what was late, by the status's own rules, put to the records as of each moment."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from dataclasses import dataclass, field
from datetime import datetime
from itertools import pairwise

from assessments.models import Monitor
from assessments.services.oversight import monitor_dates, monitor_need
from assessments.status.safeguards import LogEntry, dates_of, outages_at
from assessments.status.situation import moments_in
from assessments.status.snapshot import Mark, Snapshot
from assessments.status.times import iso_time
from reports.period.past import Past, Period, hours_between


@dataclass(slots=True)
class TimeOut:
    """An hour with two causes counts once."""

    hours: float = 0
    times: int = 0
    causes: set[str] = field(default_factory=set)
    until: datetime | None = None


@dataclass(frozen=True, slots=True)
class Replayed:
    out: dict[str, TimeOut]
    # By safeguard and the time that its test was due, until when it was overdue.
    late: dict[tuple[str, datetime], datetime]


def replay_area(past: Past, period: Period) -> Replayed:
    area = past.area
    changes = [
        area.retired_at,
        *(moment for term in past.terms for moment in (term.start, term.end)),
        *(moment for mark in area.outages.all() for moment in (mark.started_at, mark.ended_at)),
        *(test.at for test in area.tests.all()),
        *(moment for monitor in area.monitors.all() for moment in _changes_of(monitor)),
    ]
    return _replay(period, changes, lambda moment: _snapshot_at(past, moment))


def replay_monitor(monitor: Monitor, period: Period) -> Replayed:
    """Of a personal one."""
    return _replay(period, _changes_of(monitor), lambda moment: _of_monitors([monitor], moment))


def _changes_of(monitor: Monitor) -> list[datetime | None]:
    return [monitor.registered_at, monitor.withdrawn_at, *(each.at for each in monitor.calibrations.all())]


def _replay(
    period: Period, changes: Iterable[datetime | None], snapshot_at: Callable[[datetime], Snapshot]
) -> Replayed:
    replayed = Replayed(defaultdict(TimeOut), {})
    for changed, next_change in _steps(period.start, period.end, changes):
        snapshot = snapshot_at(changed)
        for start, end in _steps(changed, next_change, moments_in(snapshot)):
            moment = iso_time(start)
            for outage in outages_at(snapshot, moment):
                out = replayed.out[outage["safeguard"]]
                out.hours += hours_between(start, end)
                out.times += out.until != start
                out.causes.update(outage["causes"])
                out.until = end
            for test in (*snapshot.get("tests", ()), *snapshot.get("monitors", ())):
                if test.get("due", "~") <= moment:
                    replayed.late[test["safeguard"], datetime.fromisoformat(test["due"])] = end
    return replayed


def _steps(
    start: datetime, end: datetime, at: Iterable[datetime | None]
) -> Iterator[tuple[datetime, datetime]]:
    return pairwise([start, *sorted({each for each in at if each and start < each < end}), end])


def _snapshot_at(past: Past, moment: datetime) -> Snapshot:
    area, term = past.area, past.term_at(moment)
    if area.retired_at and area.retired_at <= moment:
        return Snapshot()
    snapshot = _of_monitors(area.monitors.all(), moment)
    if term is None:
        return snapshot
    snapshot["out_of_service"] = [
        Mark(safeguard=mark.safeguard, reason="", since=iso_time(mark.started_at))
        for mark in area.outages.all()
        if mark.started_at <= moment and (not mark.ended_at or moment < mark.ended_at)
    ]
    logs = defaultdict[str, list[LogEntry]](list)
    for test in area.tests.all():
        if test.at <= moment and test.safeguard in term.tested:
            logs[test.safeguard].append(LogEntry(test.passed, test.at, test.recorded_at))
    snapshot["tests"] = [dates_of(name, log, term.tested[name].interval_h) for name, log in logs.items()]
    if need := monitor_need(_as_they_were(area.monitors.all(), moment), term.revision):
        snapshot["monitor_need"] = need
    return snapshot


def _of_monitors(monitors: Iterable[Monitor], moment: datetime) -> Snapshot:
    in_use = (each for each in _as_they_were(monitors, moment) if not each.withdrawn_at)
    return Snapshot(monitors=[monitor_dates(each, until=moment) for each in in_use])


def _as_they_were(monitors: Iterable[Monitor], moment: datetime) -> list[Monitor]:
    registered = [copy(each) for each in monitors if each.registered_at <= moment]
    for monitor in registered:
        if monitor.withdrawn_at and monitor.withdrawn_at > moment:
            monitor.withdrawn_at = None
    return registered
