"""Which test stands, when times are typed to the minute or a clock has been wrong."""

from datetime import UTC, datetime, timedelta

import pytest

from assessments.status.safeguards import LogEntry, dates_of, failure_at
from assessments.status.times import iso_time

DAY = 86_400


def at(seconds):
    return datetime(2026, 3, 2, 10, tzinfo=UTC) + timedelta(seconds=seconds)


def passed(made, recorded=None):
    return LogEntry(True, at(made), at(made if recorded is None else recorded))


def failed(made, recorded=None):
    return LogEntry(False, at(made), at(made if recorded is None else recorded))


@pytest.mark.parametrize(
    ("log", "now", "stands"),
    [
        pytest.param([passed(20), failed(0, 50)], 60, True, id="typed in the minute of a pass"),
        pytest.param([failed(0, 30), passed(0, 50)], 60, True, id="both typed with one time"),
        pytest.param([failed(0, 300), passed(40, 310)], 400, True, id="less than a minute later"),
        pytest.param([passed(DAY), failed(0)], 60, True, id="a pass by a fast clock"),
        pytest.param([passed(DAY), failed(-600, 0)], 2 * DAY, True, id="and once its time has come"),
        pytest.param([failed(0), passed(DAY)], 60, True, id="a later pass that is in the future"),
        pytest.param([failed(0), passed(600), failed(590, 700)], 800, True, id="a second failure"),
        pytest.param([failed(0), passed(1)], 1, False, id="a pass made once the failure is on record"),
        pytest.param([passed(60, 70), failed(0, 80)], 90, False, id="an older failure entered late"),
        pytest.param([failed(DAY), passed(0)], 0, False, id="a failure by a fast clock, then a pass"),
    ],
)
def test_a_failure_stands_unless_a_pass_is_clearly_later(log, now, stands):
    assert bool(failure_at(dates_of("Fan: EF-1", log, 400), iso_time(at(now)))) == stands


def test_a_pass_by_a_fast_clock_does_not_put_the_next_test_off():
    assert dates_of("Fan: EF-1", [passed(300 * DAY), passed(0)], 24)["due"] == iso_time(at(DAY))
