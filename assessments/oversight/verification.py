"""Finds alarms, releases, monitors, closings and inspections that differ from the audit log."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from assessments.models import ConditionClosing, Inspection, Monitor, OxygenAlarm, Release
from assessments.oversight.services import alarms, conditions, releasing
from assessments.oversight.services.monitors import storing as monitors
from assessments.services.audit_entries import sound_entries
from odhweb.accounts.verification import register

Facts = dict[str, Any]


def _logged(key: str, *actions: str) -> dict[int, Facts]:
    """By its number, what was last logged of each row, with its area's code."""
    entries = sound_entries(*actions, of_no_area_too=True)
    return {entry.details[key]: entry.details | {"area": entry.area_code} for entry in entries}


def _faults(key: str, stored: Iterable[Facts], logged: Mapping[int, Facts]) -> Iterator[str]:
    left = dict(logged)
    for facts in stored:
        entry = left.pop(facts[key], {})
        if any(entry.get(name) != value for name, value in facts.items()):
            yield _placed(facts, f"{key} {facts[key]} differs from the audit log.")
    for number, entry in left.items():
        yield _placed(entry, f"{key} {number} was deleted.")


def _placed(facts: Facts, fault: str) -> str:
    return f"Area {facts['area']}: {fault}" if facts.get("area") else fault.capitalize()


def _in_areas(rows: Iterable[Any], facts_of: Callable[[Any], Facts]) -> Iterator[Facts]:
    return (facts_of(row) | {"area": row.area.code if row.area else ""} for row in rows)


@register
def alarms_and_releases() -> Iterator[str]:
    logged: dict[int, Facts] = {}
    for entry in sound_entries(alarms.SAVED, alarms.REMOVED, releasing.RELEASED):
        details = entry.details
        if entry.action == alarms.SAVED:
            logged[details["alarm"]] = details | {"area": entry.area_code}
        elif entry.action == alarms.REMOVED:
            logged.pop(details["alarm"], None)
        for number in logged.keys() & set(details.get("alarms", ())):
            logged[number]["release"] = details["release"]
    # An earlier release logged too little to compare, and its records close nothing.
    rows = OxygenAlarm.objects.select_related("area").iterator()
    known = (each for each in rows if each.pk in logged or each.at or each.closed_the_area or each.review)
    yield from _faults("alarm", _in_areas(known, alarms.alarm_facts), logged)
    releases = _in_areas(Release.objects.select_related("area"), releasing.release_facts)
    yield from _faults("release", releases, _logged("release", releasing.RELEASED))


@register
def register_of_monitors() -> Iterator[str]:
    stored = _in_areas(Monitor.objects.select_related("area").iterator(), monitors.monitor_facts)
    yield from _faults("monitor", stored, _logged("monitor", monitors.SAVED))


@register
def closings_and_inspections() -> Iterator[str]:
    closings = map(conditions.closing_facts, ConditionClosing.objects.iterator())
    yield from _faults("closing", closings, _logged("closing", conditions.CLOSED))
    inspections = _in_areas(Inspection.objects.select_related("area").iterator(), conditions.inspection_facts)
    yield from _faults("inspection", inspections, _logged("inspection", conditions.INSPECTED))
