"""For the pages that show an area's status."""

from datetime import datetime

from django import template
from django.utils import timezone

from assessments.models import Area
from assessments.operation.services import reminders
from assessments.operation.services.safeguard_tests.due import Due, due_in
from assessments.operation.services.status import status_of
from assessments.status.current import Status
from assessments.status.warnings import AreaWarning

register = template.Library()
register.filter("status", status_of)


@register.filter
def local_time(moment: datetime | str) -> str:
    """Also of a time as a status gives it."""
    return reminders.local_time(datetime.fromisoformat(moment) if isinstance(moment, str) else moment)


@register.filter
def tests_due(area: Area) -> list[Due]:
    return due_in(area, timezone.now())


@register.filter
def warning_tags(status: Status) -> list[AreaWarning]:
    """For a list: one of each title."""
    return list({warning["title"]: warning for warning in status["warnings"]}.values())


@register.filter
def coded(status: Status, code: str) -> list[AreaWarning]:
    return [warning for warning in status["warnings"] if warning["code"] == code]
