"""The steps that one monitor's services and an import share. Their callers check the user's role."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from typing import Any

from django.db import IntegrityError, transaction
from django.utils import timezone

from assessments.documents.values.measures import read_interval
from assessments.models import Area, Cell, Monitor, SafeguardTest
from assessments.operation.services.safeguard_tests.log import RECORDED, entry_facts, time_of_entry
from assessments.operation.services.status import status_of
from assessments.operation.services.status_changes import changes_of_status
from assessments.services.approved_figures import refresh_snapshot
from assessments.services.class_changes import report, together
from assessments.services.locks import locked_areas
from assessments.services.oversight import end_of, monitor_dates, with_logs
from assessments.services.texts import checked_line, checked_text, year_fault
from assessments.status.monitors import faults_at
from assessments.status.times import iso_time
from odhweb.accounts import audit
from odhweb.accounts.models import Division, User
from odhweb.errors import WrongState
from odhweb.reading.numbers import Decimals
from odhweb.reading.problems import InvalidInput, Refused
from odhweb.reading.wording import quoted

SAVED = "monitor-saved"
# In the order in which `describe` takes them.
DESCRIBED = ("calibration_interval", "model", "cell", "cell_expires")
_HOURS_A_YEAR = 8766
_LONGEST_INTERVAL_YEARS = 20


@contextmanager
def changing(*monitors: Monitor) -> Iterator[None]:
    """Locks their areas and reads them again. Afterwards each status follows, and a fall is reported."""
    areas = locked_areas(each.area_id for each in monitors if each.area_id)
    for monitor in sorted(monitors, key=lambda each: each.pk or 0):
        if monitor.pk:
            monitor.refresh_from_db(from_queryset=Monitor.objects.select_for_update(no_key=True))
        if monitor.withdrawn_at:
            raise WrongState(f"The {monitor} was withdrawn.")
        monitor.area = areas.get(monitor.area_id or 0)
    before = {pk: status_of(area) for pk, area in areas.items()}
    yield
    with together():
        for pk, area in areas.items():
            refresh_snapshot(area)
            changes = changes_of_status(before[pk], status_of(area))
            if any(each.before != each.after for each in changes):
                report(changes)


def new_monitor(serial: str, area: Area | None, division: Division | None) -> Monitor:
    if area is None and division is None:
        raise InvalidInput.at(
            ("area",), "Give the area of a fixed monitor, or the division of a personal one."
        )
    if area and division and division != area.division:
        raise InvalidInput.at(("division",), f"{area.code} is in {area.division.code}, not {division.code}.")
    return Monitor(
        serial=checked_line(serial, ("serial",), if_empty="Give the monitor's serial number."),
        area=area,
        division=None if area else division,
        registered_at=timezone.now(),
    )


def describe(monitor: Monitor, interval: str, model: str, cell: str, cell_expires: date | None) -> None:
    """A missing value ends no warning: a cell's date, or a capillary cell, gives way only to another."""
    path = ("calibration_interval",)
    interval = checked_line(interval, path, if_empty="Say how often it is calibrated, such as 6 months.")
    try:
        hours = read_interval(interval, Decimals.POINT)
    except Refused as refusal:
        raise InvalidInput.at(path, str(refusal)) from None
    if not 1 <= hours <= _LONGEST_INTERVAL_YEARS * _HOURS_A_YEAR:
        raise InvalidInput.at(path, f"{quoted(interval)} is not from 1 h to {_LONGEST_INTERVAL_YEARS} years.")
    if cell and cell not in Cell.values:
        raise InvalidInput.at(("cell",), f"{quoted(cell)} is not capillary, membrane or other.")
    if monitor.cell == Cell.CAPILLARY and not cell:
        raise InvalidInput.at(("cell",), "It has a capillary cell. Keep that, or give the new cell's kind.")
    if fault := year_fault(cell_expires):
        raise InvalidInput.at(("cell_expires",), fault)
    if monitor.cell_expires and not cell_expires:
        message = f"Its cell's date is {monitor.cell_expires}. Keep that, or give the new cell's."
        raise InvalidInput.at(("cell_expires",), message)
    monitor.model = checked_line(model, ("model",))
    monitor.calibration_interval, monitor.interval_h, monitor.cell = interval, hours, cell
    monitor.cell_expires, monitor.cell_out_from = cell_expires, end_of(cell_expires)


def lacks_a_monitor(area: Area | None) -> bool:
    """Then a new one is a replacement."""
    moment, monitors = iso_time(timezone.now()), with_logs(area.monitors.all()) if area else ()
    return any(each.withdrawn_at or faults_at(monitor_dates(each), moment) for each in monitors)


def insert(monitor: Monitor) -> None:
    try:
        with transaction.atomic():
            monitor.save()
    except IntegrityError:
        message = f"There is a {monitor} already. To move it, withdraw it first."
        raise InvalidInput.at(("serial",), message) from None


def add_calibration(
    user: User, monitor: Monitor, passed: bool, at: datetime | None, comment: str
) -> SafeguardTest:
    now = timezone.now()
    return SafeguardTest.objects.create(
        area=monitor.area,
        monitor=monitor,
        safeguard=monitor.name_in_log,
        passed=passed,
        at=time_of_entry(at, now),
        comment=checked_text(comment, ("comment",)),
        recorded_by=user,
        recorded_at=now,
    )


def log_monitor(user: User, monitor: Monitor, verb: str, reason: str = "") -> None:
    details = [f"interval {monitor.calibration_interval}", f"cell {monitor.cell or 'not known'}"]
    details += [f"cell's date {monitor.cell_expires}"] * bool(monitor.cell_expires)
    _log(user, monitor, SAVED, f"{verb} {monitor}: {', '.join(details)}. {reason}", monitor_facts(monitor))


def log_calibration(user: User, monitor: Monitor, entry: SafeguardTest) -> None:
    summary = f"Recorded a {entry}, made at {iso_time(entry.at)}. {entry.comment}"
    _log(user, monitor, RECORDED, summary, entry_facts(entry))


def _log(user: User, monitor: Monitor, action: str, summary: str, facts: dict[str, Any]) -> None:
    audit.log(
        user=user,
        action=action,
        summary=summary.strip(),
        area_code=monitor.area.code if monitor.area else "",
        subject=f"monitor/{monitor.pk}",
        details=facts,
    )


def monitor_facts(monitor: Monitor) -> dict[str, Any]:
    """What the audit log keeps of a monitor, and `odhweb verify` compares."""
    times = (monitor.cell_out_from, monitor.registered_at, monitor.withdrawn_at)
    return {
        "monitor": monitor.pk,
        "serial": monitor.serial,
        "division": monitor.division_id,
        "model": monitor.model,
        "cell": monitor.cell,
        "interval": [monitor.calibration_interval, monitor.interval_h],
        "cell_expires": monitor.cell_expires and monitor.cell_expires.isoformat(),
        "is_replacement": monitor.is_replacement,
        "times": [each and iso_time(each) for each in times],
    }
