"""When each test is due, and which safeguards are out at a moment.

An area's `standing` holds times and never what follows from the clock, so it is right whenever it is read:

- `tests`: for each safeguard with a test interval its name and, once it is tracked, `last_passed`, `due`,
  `out_from` (a quarter of the interval later) and `failed_at` (while its last test is a failure).
- `later`: the keys of the standing that change when a test lapses, each set with its time in `from`.

Times are compared as their ISO text, which is in UTC and of one length.
"""

from collections.abc import Iterator, Mapping
from datetime import UTC, datetime, timedelta
from typing import Any

from django.db.models import QuerySet

from assessments.documents.intervals import interval_hours, tested_safeguards
from assessments.models import Area, SafeguardTest
from assessments.services.out_of_service.classes import Out

MARKED, FAILED, LAPSED = CAUSES = ("marked", "test-failed", "test-overdue")
_GRACE = 0.25
# A date must fit in four digits.
_LONGEST_INTERVAL_H = 1000 * 8760
_REASONS = {
    FAILED: "It failed its last test.",
    LAPSED: "Its test is overdue by more than a quarter of the interval.",
}

Standing = Mapping[str, Any]


def iso_time(moment: datetime) -> str:
    return moment.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def valid_tests(area: Area) -> QuerySet[SafeguardTest]:
    return SafeguardTest.objects.filter(area=area, voiding=None)


def schedule_of(area: Area, content: Mapping[str, Any]) -> list[dict[str, str]]:
    """The `tests` of a standing, from the log and the approved record."""
    schedule = {name: {"safeguard": name} for name in tested_safeguards(content["document"])}
    log = list(valid_tests(area).filter(safeguard__in=schedule).values_list("safeguard", "passed", "at"))
    hours = interval_hours(content["document"], content["library"]) if log else {}
    for name, passed, at in log:
        if not passed:
            schedule[name].setdefault("failed_at", iso_time(at))
            continue
        interval = timedelta(hours=min(hours[name], _LONGEST_INTERVAL_H))
        schedule[name] = {
            "safeguard": name,
            "last_passed": iso_time(at),
            "due": iso_time(at + interval),
            "out_from": iso_time(at + interval * (1 + _GRACE)),
        }
    return list(schedule.values())


def _out_by_tests(standing: Standing, moment: str) -> Iterator[tuple[str, str, str]]:
    """Safeguard, cause and since when."""
    for test in standing.get("tests", ()):
        if "failed_at" in test:
            yield test["safeguard"], FAILED, test["failed_at"]
        elif "out_from" in test and test["out_from"] <= moment:
            yield test["safeguard"], LAPSED, test["out_from"]


def out_at(standing: Standing, moment: str) -> list[dict[str, Any]]:
    """One entry for each safeguard that is out. A test is of all its units."""
    unsaid = {"count": None, "expected_back": None, "causes": [MARKED]}
    out = {mark["safeguard"]: unsaid | mark for mark in standing.get("out_of_service", ())}
    for name, cause, since in _out_by_tests(standing, moment):
        mark = out.get(name, {})
        out[name] = {
            "safeguard": name,
            "reason": f"{mark.get('reason', '')}\n{_REASONS[cause]}".lstrip(),
            "since": min(since, mark.get("since", since)),
            "count": None,
            "expected_back": mark.get("expected_back"),
            "causes": [*mark.get("causes", ()), cause],
        }
    return list(out.values())


def units_out(standing: Standing, moment: str) -> Out:
    return {each["safeguard"]: each["count"] for each in out_at(standing, moment)}


def lapses(standing: Standing) -> Iterator[tuple[str, Out]]:
    """Each time from which other figures hold, and what is out then. A third one out changes none."""
    out = units_out(standing, "")
    for moment in sorted(test["out_from"] for test in standing.get("tests", ()) if "out_from" in test):
        if len(out) < 2 and (more := units_out(standing, moment)) != out:
            yield moment, (out := more)


def standing_at(standing: Standing, now: datetime) -> Standing:
    """With `out_of_service`, and all that depends on it, as they are at this moment."""
    if "tests" not in standing and "out_of_service" not in standing:
        return standing
    moment, current = iso_time(now), dict(standing)
    for change in standing.get("later", ()):
        if change["from"] <= moment:
            current |= change
    return current | {"out_of_service": out_at(standing, moment)}


def tests_at(standing: Standing, now: datetime) -> list[dict[str, Any]]:
    """The `tests` of a status."""
    return [
        {
            "safeguard": test["safeguard"],
            "last_passed": test.get("last_passed"),
            "due": test.get("due"),
            "overdue": "due" in test and test["due"] <= iso_time(now),
        }
        for test in standing.get("tests", ())
    ]


def moments_of(standing: Standing) -> list[datetime]:
    """At which a test falls due or lapses."""
    return [
        datetime.fromisoformat(test[key])
        for test in standing.get("tests", ())
        if "due" in test
        for key in (["due"] if "failed_at" in test else ["due", "out_from"])
    ]
