"""Keeps the classes that time will bring in a table, so that a list can filter and sort on the class now."""

from datetime import datetime

from django.dispatch import receiver

from assessments.models import Area, TimedChange
from assessments.operation.services.status import status_of
from assessments.services.out_of_service.schedule import moments_of
from assessments.signals import status_changed


def timed_classes(area: Area) -> list[tuple[datetime, int | None]]:
    """None for a mode that merely runs out: the area's own columns cover that."""
    moments = set(moments_of(area.standing))
    if area.mode_until and (moments or area.mode_then):
        moments.add(area.mode_until)
    return [(moment, status_of(area, moment)["odh_class"]) for moment in sorted(moments)]


@receiver(status_changed)
def store_timed_changes(area: Area, **unused: object) -> None:
    area.timed_changes.all().delete()
    TimedChange.objects.bulk_create(
        TimedChange(area=area, at=moment, odh_class=odh_class) for moment, odh_class in timed_classes(area)
    )
