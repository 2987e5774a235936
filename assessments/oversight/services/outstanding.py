"""A division's monitors and when each is due, in the same number of queries however many there are."""

from collections.abc import Iterable
from datetime import datetime

from django.db.models import Q, QuerySet

from assessments.models import Monitor
from assessments.operation.services.safeguard_tests.due import Schedule, schedule_of
from assessments.services.oversight import monitor_dates, with_logs
from odhweb.accounts.models import Division


def monitors_of(divisions: Iterable[Division]) -> QuerySet[Monitor]:
    """Fixed and personal, and withdrawn ones too."""
    kept = Q(division__in=divisions) | Q(area__division__in=divisions)
    return Monitor.objects.filter(kept).select_related("area__division", "division")


def with_schedules(monitors: QuerySet[Monitor], now: datetime) -> list[tuple[Monitor, Schedule]]:
    return [(monitor, schedule_of(monitor_dates(monitor), now)) for monitor in with_logs(monitors)]


def personal_monitors_due(divisions: Iterable[Division | int], now: datetime) -> list[Schedule]:
    """A fixed monitor is among its area's tests, in `due.due_in`."""
    personal = Monitor.objects.filter(division__in=divisions, withdrawn_at=None)
    return [schedule for _, schedule in with_schedules(personal, now)]
