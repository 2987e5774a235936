"""Importing a table of monitors. A serial that is known is updated, and an empty cell changes nothing."""

from copy import copy
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache

from django.db import transaction
from django.utils import timezone

from assessments.models import Area, Monitor, SafeguardTest
from assessments.operation.services.areas import OPERATORS
from assessments.oversight.services.monitors import storing
from assessments.oversight.services.monitors.table import TITLES, MonitorRow, MonitorTable
from assessments.services.area_codes import area_coded
from assessments.services.class_changes import ClassChange, watching
from odhweb.accounts.access import divisions_of
from odhweb.accounts.models import Division, User
from odhweb.canonical import canonical_json, sha256_of_text
from odhweb.errors import StaleVersion
from odhweb.reading.problems import InvalidInput, Problem
from odhweb.reading.tables.sheets import lines_in_words
from odhweb.reading.wording import quoted


@dataclass(frozen=True, slots=True)
class Plan:
    """`monitor` is as it will be. Each of `changes` is a title, an old value and a new one."""

    row: MonitorRow
    monitor: Monitor
    is_new: bool
    changes: list[tuple[str, str, str]]
    adds_calibration: bool


@dataclass(frozen=True, slots=True)
class Preview:
    plans: list[Plan]
    notes: list[str]
    class_changes: list[ClassChange]
    fingerprint: str


def preview(*, user: User, table: MonitorTable, division: str = "") -> Preview:
    """`division` is that of the rows which name no area and none. The import is made, and taken back."""
    with transaction.atomic(), watching() as class_changes:
        plans = _plans(user, table, division)
        fingerprint = _fingerprint(plans)
        _apply(user, plans)
        transaction.set_rollback(True)
    notes = list(table.notes)
    if personal := [plan.row.line for plan in plans if plan.is_new and not plan.monitor.area]:
        notes.append(f"Read as personal monitors, since they name no area: {lines_in_words(personal)}.")
    return Preview(plans, notes, class_changes, fingerprint)


@transaction.atomic
def store(*, user: User, table: MonitorTable, fingerprint: str, division: str = "") -> int:
    """Gives how many monitors were added or changed."""
    plans = _plans(user, table, division)
    if _fingerprint(plans) != fingerprint:
        raise StaleVersion("The register has changed since the preview. Here it is again.")
    entries = _apply(user, plans)
    for plan in plans:
        if plan.is_new or plan.changes:
            storing.log_monitor(user, plan.monitor, "Registered" if plan.is_new else "Changed", "Imported.")
        if plan.adds_calibration:
            storing.log_calibration(user, plan.monitor, entries[plan.row.line])
    return sum(bool(plan.is_new or plan.changes or plan.adds_calibration) for plan in plans)


def _fingerprint(plans: list[Plan]) -> str:
    told = [
        [repr(plan.row), plan.monitor.pk, plan.monitor.keeper.pk, plan.changes, plan.adds_calibration]
        for plan in plans
    ]
    return sha256_of_text(canonical_json(told))


def _apply(user: User, plans: list[Plan]) -> dict[int, SafeguardTest]:
    """Gives the calibrations by line."""
    plans, entries = [plan for plan in plans if plan.is_new or plan.changes or plan.adds_calibration], {}
    with storing.changing(*(plan.monitor for plan in plans)):
        lacking = {area: storing.lacks_a_monitor(area) for area in {plan.monitor.area for plan in plans}}
        for plan in plans:
            monitor, row = plan.monitor, plan.row
            if plan.is_new:
                monitor.is_replacement = lacking[monitor.area]
                storing.insert(monitor)
            elif plan.changes:
                _describe(monitor, row)
                monitor.save()
            if plan.adds_calibration and row.calibrated_on:
                at = _time_of(row.calibrated_on, row.passed)
                entries[row.line] = storing.add_calibration(user, monitor, row.passed, at, "Imported.")
    return entries


def _time_of(day: date, passed: bool) -> datetime:
    """A pass is as early as its day allows, and a failure as late, so a day cannot hide a failure."""
    start = timezone.make_aware(datetime.combine(day, time.min))
    return start if passed else min(start + timedelta(days=1, seconds=-1), timezone.now())


def _plans(user: User, table: MonitorTable, division: str) -> list[Plan]:
    divisions = {each.code.lower(): each for each in divisions_of(user, *OPERATORS)}
    in_use = Monitor.objects.filter(withdrawn_at=None).select_related("area__division", "division")
    known = {monitor.serial.lower(): monitor for monitor in in_use.prefetch_related("calibrations")}
    areas, lines, plans, problems = cache(area_coded), dict[str, int](), [], []
    for row in table.rows:
        try:
            if row.serial and (first := lines.setdefault(row.serial.lower(), row.line)) != row.line:
                raise InvalidInput.at(("serial",), f"Line {first} has this serial too. Keep one of them.")
            area = areas(row.area) if row.area else None
            if row.area and area is None:
                raise InvalidInput.at(("area",), f"No area has the code {quoted(row.area)}.")
            stored = known.get(row.serial.lower())
            code = row.division or ("" if area or stored else division)
            if code and code.lower() not in divisions:
                raise InvalidInput.at(("division",), f"You keep no monitors in a division {quoted(code)}.")
            plan = _plan(row, stored, area, divisions.get(code.lower()))
            if plan.monitor.keeper not in divisions.values():
                raise InvalidInput.at((), f"You keep no monitors in {plan.monitor.keeper.code}.")
            plans.append(plan)
        except InvalidInput as invalid:
            problems += [
                Problem(tuple(TITLES[str(key)] for key in each.path), each.message, row.line)
                for each in invalid.problems
            ]
    if problems:
        raise InvalidInput(problems)
    return plans


def _plan(row: MonitorRow, stored: Monitor | None, area: Area | None, division: Division | None) -> Plan:
    if stored and (area not in (None, stored.area) or division not in (None, stored.keeper)):
        raise InvalidInput.at(
            ("area",), f"The {stored} is registered elsewhere. To move it, withdraw it first."
        )
    if row.calibrated_on and row.calibrated_on > timezone.localdate():
        raise InvalidInput.at(("calibrated_on",), f"{row.calibrated_on} is in the future.")
    monitor = copy(stored) if stored else storing.new_monitor(row.serial, area, division)
    _describe(monitor, row)
    changes = [
        (TITLES[key], str(getattr(stored, key) or "not given"), str(getattr(monitor, key)))
        for key in storing.DESCRIBED
        if stored and getattr(stored, key) != getattr(monitor, key)
    ]
    # A void entry counts too, or a second import would bring it back.
    logged = (
        [(timezone.localdate(each.at), each.passed) for each in stored.calibrations.all()] if stored else []
    )
    is_news = row.calibrated_on is not None and (row.calibrated_on, row.passed) not in logged
    return Plan(row, monitor, stored is None, changes, is_news)


def _describe(monitor: Monitor, row: MonitorRow) -> None:
    storing.describe(monitor, *(getattr(row, key) or getattr(monitor, key) for key in storing.DESCRIBED))
