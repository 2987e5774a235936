"""Registering, changing and withdrawing monitors, and recording their calibrations."""

from datetime import date, datetime

from django.db import transaction
from django.utils import timezone

from assessments.models import Area, Monitor, SafeguardTest
from assessments.operation.services.areas import OPERATORS
from assessments.operation.services.safeguard_tests.log import void_test
from assessments.oversight.services.monitors import storing
from assessments.services.area_status import situation_of
from assessments.services.texts import checked_text
from assessments.status.monitors import too_few_since
from odhweb.accounts.access import require_role
from odhweb.accounts.models import Division, RoleKind, User
from odhweb.errors import WrongState


@transaction.atomic
def register_monitor(
    *,
    user: User,
    serial: str,
    calibration_interval: str,
    area: Area | None = None,
    division: Division | None = None,
    model: str = "",
    cell: str = "",
    cell_expires: date | None = None,
) -> Monitor:
    monitor = storing.new_monitor(serial, area, division)
    require_role(user, monitor.keeper, *OPERATORS, to="register a monitor")
    storing.describe(monitor, calibration_interval, model, cell, cell_expires)
    with storing.changing(monitor):
        monitor.is_replacement = storing.lacks_a_monitor(monitor.area)
        storing.insert(monitor)
    storing.log_monitor(user, monitor, "Registered")
    return monitor


@transaction.atomic
def change_monitor(
    *,
    user: User,
    monitor: Monitor,
    calibration_interval: str,
    model: str,
    cell: str,
    cell_expires: date | None,
) -> Monitor:
    require_role(user, monitor.keeper, *OPERATORS, to="change a monitor")
    with storing.changing(monitor):
        storing.describe(monitor, calibration_interval, model, cell, cell_expires)
        monitor.save()
    storing.log_monitor(user, monitor, "Changed")
    return monitor


@transaction.atomic
def withdraw_monitor(*, user: User, monitor: Monitor, reason: str) -> Monitor:
    """Its log stays. Where all are needed, only a safety officer can do without one that is out."""
    require_role(user, monitor.keeper, *OPERATORS, to="withdraw a monitor")
    reason = checked_text(reason, ("reason",), if_empty="Say why it is withdrawn.")
    with storing.changing(monitor):
        had_too_few = _has_too_few(monitor.area)
        monitor.withdrawn_at = timezone.now()
        monitor.save()
    if had_too_few and not _has_too_few(monitor.area):
        require_role(user, monitor.keeper, RoleKind.OFFICER, to="return the detection with fewer monitors")
    storing.log_monitor(user, monitor, "Withdrew", reason)
    return monitor


def _has_too_few(area: Area | None) -> bool:
    here = situation_of(area) if area else None
    return here is not None and too_few_since(here.snapshot, here.moment) is not None


@transaction.atomic
def record_calibration(
    *,
    user: User,
    monitor: Monitor,
    passed: bool,
    at: datetime | None = None,
    comment: str = "",
    last_seen: int | None = None,
) -> SafeguardTest:
    """`last_seen` is the last entry that the user saw, or 0. A pass is refused if a failure came since."""
    require_role(user, monitor.keeper, *OPERATORS, to="record a calibration")
    with storing.changing(monitor):
        failures = SafeguardTest.objects.filter(monitor=monitor, passed=False, voiding=None)
        if passed and last_seen is not None and failures.filter(pk__gt=last_seen).exists():
            raise WrongState("Someone has recorded a failure since you opened this page. Read it first.")
        entry = storing.add_calibration(user, monitor, passed, at, comment)
    storing.log_calibration(user, monitor, entry)
    return entry


@transaction.atomic
def void_calibration(*, user: User, monitor: Monitor, entry: SafeguardTest, reason: str) -> SafeguardTest:
    with storing.changing(monitor):
        return void_test(user=user, test=entry, reason=reason)
