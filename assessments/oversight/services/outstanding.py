"""The conditions and monitors that are due. Each takes the same number of queries however many there are."""

from collections.abc import Iterable
from datetime import date, datetime

from django.db.models import Q, QuerySet

from assessments.models import Area, Condition, Monitor
from assessments.operation.services.safeguard_tests.due import Schedule, schedule_of
from assessments.services.oversight import monitor_dates, open_conditions, with_logs
from odhweb.accounts.models import Division


def conditions_due(areas: QuerySet[Area], by: date) -> QuerySet[Condition]:
    """The open ones that are due on that day or before it, the earliest first."""
    due = open_conditions().filter(approval__submission__assessment__area__in=areas, due__lte=by)
    return due.select_related("approval__submission__assessment__area__division").order_by("due", "pk")


def monitors_of(divisions: Iterable[Division]) -> QuerySet[Monitor]:
    """Fixed and personal, and withdrawn ones too."""
    kept = Q(division__in=divisions) | Q(area__division__in=divisions)
    return Monitor.objects.filter(kept).select_related("area__division", "division")


def with_schedules(monitors: QuerySet[Monitor], now: datetime) -> list[tuple[Monitor, Schedule]]:
    return [(monitor, schedule_of(monitor_dates(monitor), now)) for monitor in with_logs(monitors)]


def personal_monitors_due(divisions: Iterable[Division], now: datetime) -> list[Schedule]:
    """A fixed monitor is among its area's tests, in `due.due_in`."""
    personal = Monitor.objects.filter(division__in=divisions, withdrawn_at=None)
    return [schedule for _, schedule in with_schedules(personal, now)]
