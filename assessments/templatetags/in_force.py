"""Tests, outages and the door sign, for the pages that show an area's status."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django import template
from django.utils import timezone

from assessments.models import Area, PostedSign
from assessments.operation.services import reminders, signs
from assessments.operation.services.safeguard_tests.due import Due, due_in
from assessments.services.out_of_service.schedule import standing_at

register = template.Library()


@register.filter
def local_time(moment: datetime | str) -> str:
    """Also of a time as a status gives it."""
    return reminders.local_time(datetime.fromisoformat(moment) if isinstance(moment, str) else moment)


@register.filter
def has_passed(moment: str) -> bool:
    return datetime.fromisoformat(moment) <= timezone.now()


@register.filter
def tests_due(area: Area) -> list[Due]:
    return due_in(area, timezone.now())


@register.filter
def has_safeguard_out(area: Area) -> bool:
    return bool(standing_at(area.standing, timezone.now()).get("out_of_service"))


@register.filter
def has_overdue_test(status: Mapping[str, Any]) -> bool:
    return any(test["overdue"] for test in status["tests"])


@register.simple_tag
def outage_class(area: Area, mode: str | None = None) -> str:
    """Which class applies while a safeguard is out, in this mode or else in any."""
    standing = standing_at(area.standing, timezone.now())
    names = [mode] if mode else [each["name"] for each in standing.get("approved", {}).get("modes", [])]
    covered = [name for name in names if name in standing.get("covered_modes", [])]
    if not covered:
        return "class without ventilation"
    return "class assessed for this outage" + (
        "" if covered == names else ", or else that without ventilation,"
    )


@register.simple_tag
def wrong_sign(area: Area, odh_class: int | None) -> PostedSign | None:
    return signs.wrong_sign(area, odh_class)
