"""The tables of observed failures, beside the rates that the approvals assume."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from assessments.models import SafeguardTest
from failurerates.experience import derive, populations_with_entries
from odhweb.reading.wording import counted
from reports.period.events import alarms_in
from reports.period.past import Past, Period, Term, hours_between
from reports.period.table import Row, Table

_UNLIKELY = 0.05
_TOO_MANY = "More than assumed"
_CHANCE = (
    "“Chance” is that of so many or more (Poisson) if the assumed rate is right. "
    "Under 5 %, review the rate. A short record without failures does not confirm a rate."
)
# A fan that starts on the alarm holds the oxygen at the threshold itself.
_ALARM_AT = 0.195 + 1e-6


def _judged(observed: int, expected: float) -> Row:
    from scipy.special import pdtrc

    chance = float(pdtrc(observed - 1, expected)) if observed else 1.0
    return [observed, expected, chance, _TOO_MANY if chance < _UNLIKELY else ""]


def _table(title: str, counts: str, method: str, columns: dict[str, int], rows: list[Row]) -> Table:
    """Each row ends with what `_judged` gives."""
    rows.sort(key=lambda row: row[-2] if isinstance(row[-2], float) else 0)
    flagged = sum(row[-1] == _TOO_MANY for row in rows)
    answer = counts + (f" More than assumed in {counted(flagged, 'case')}." if flagged else "")
    return Table(
        title, answer, f"{method} {_CHANCE}", columns | {"Expected": 3, "Chance": 3, "Finding": 4}, rows
    )


@dataclass(slots=True)
class _Tally:
    tests: int = 0
    failures: int = 0
    unit_hours: float = 0
    expected: float = 0


def failed_tests(pasts: list[Past], period: Period) -> Table:
    tallies = [(past.area.code, *each) for past in pasts for each in _tallies(past, period)]
    failures, tests = sum(each.failures for *_, each in tallies), sum(each.tests for *_, each in tallies)
    expected = sum(each.expected for *_, each in tallies)
    return _table(
        "Failed tests",
        f"{failures:,} of {counted(tests, 'test')} failed, where the approvals expect {expected:.2g}.",
        "A test finds a failure with the probability 1 − exp(−rate × units × hours since the last pass); a "
        "first test is given one interval. A retest after a failure is left out.",
        {"Area": 4, "Safeguard": 5, "Assumed rate (1/h)": 3, "Unit-hours": 3, "Tests": 2, "Failed": 2},
        [
            [code, name, rate, round(each.unit_hours, 1), each.tests, *_judged(each.failures, each.expected)]
            for code, name, rate, each in tallies
        ],
    )


def _tallies(past: Past, period: Period) -> Iterator[tuple[str, float, _Tally]]:
    """One for each safeguard and rate, since a revision may change the rate."""
    tallies = defaultdict[tuple[str, float], _Tally](_Tally)
    last: dict[str, SafeguardTest] = {}
    for test in sorted(past.area.tests.all(), key=lambda test: test.at):
        before, last[test.safeguard] = last.get(test.safeguard), test
        if test.at not in period or (before and not before.passed):
            continue
        # A test may be dated before the approval under which it was recorded.
        terms = (term for term in (past.term_at(test.at), past.term_at(test.recorded_at)) if term)
        if figures := next(
            (term.tested[test.safeguard] for term in terms if test.safeguard in term.tested), None
        ):
            hours = figures.units * (hours_between(before.at, test.at) if before else figures.interval_h)
            tally = tallies[test.safeguard, figures.rate_per_hour]
            tally.tests += 1
            tally.failures += not test.passed
            tally.unit_hours += hours
            tally.expected -= math.expm1(-figures.rate_per_hour * hours)
    return ((*key, tally) for key, tally in tallies.items())


def real_alarms(pasts: list[Past], period: Period) -> Table:
    rows: list[Row] = []
    in_all, expected_in_all = 0, 0.0
    for past in pasts:
        terms = [term for term in past.terms if term.revision and term.hours_in(period)]
        expected = sum(_alarms_per_hour(term) * term.hours_in(period) for term in terms)
        expected_in_all += expected
        if observed := sum(alarm.is_real for alarm in alarms_in(past, period)):
            hours = round(sum(term.hours_in(period) for term in terms), 1)
            judged = _judged(observed, expected) if terms else [observed, None, None, "No rate to compare"]
            rows.append([past.area.code, hours, *judged])
            in_all += observed if terms else 0
    return _table(
        "Real alarms against the rates",
        f"{counted(in_all, 'real alarm')} in calculated areas, "
        f"where the approvals expect {expected_in_all:.2g}.",
        "Expected are the releases that take the room to 19.5 % oxygen or less with everything working, in "
        "the mode that has the most. A monitor near a leak may alarm sooner. Only areas with a real alarm "
        "are listed.",
        {"Area": 4, "Hours approved": 3, "Real alarms": 3},
        rows,
    )


def _alarms_per_hour(term: Term) -> float:
    def sets_it_off(oxygen: float | None) -> bool:
        """A row with a fixed fatality factor has no level."""
        return oxygen is None or oxygen <= _ALARM_AT

    assert term.content
    return float(
        max(
            sum(
                event["rate_per_hour"]
                for event in mode["events"]
                if sets_it_off(event["with_ventilation"]["min_oxygen"])
            )
            for mode in term.content["result"]["modes"]
        )
    )


def experience(period: Period) -> Table:
    rows: list[Row] = []
    in_period = above = 0
    for population in populations_with_entries().filter(division=period.division):
        for each in derive(population):
            count = sum(
                one.count for one in each.record.failures.all() if one.date and period.has_day(one.date)
            )
            handbook, is_above = each.record.handbook, each.handbook_place == "below"
            observed = each.events / each.estimate.exposure if each.estimate else None
            rates = observed, handbook.value if handbook else None, population.measure
            rows.append([str(each.record), count, each.events, *rates, _TOO_MANY if is_above else ""])
            in_period, above = in_period + count, above + is_above
    return Table(
        "Operating experience",
        f"{counted(in_period, 'failure')} recorded."
        + f" More than assumed in {counted(above, 'case')}." * bool(above),
        "Hours in service have no dates, so the observed rate is that of the whole record. It is more than "
        "assumed if its 90 % interval lies above the library's rate.",
        {
            "Failure mode": 8,
            "In the period": 2,
            "In all": 2,
            "Observed rate": 3,
            "Library's rate": 3,
            "Unit": 3,
            "Finding": 4,
        },
        rows,
    )
