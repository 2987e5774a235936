"""Keeps the classes that time will bring in a table, so that a list can filter and sort on the class now."""

from datetime import datetime

from django.dispatch import receiver

from assessments.models import Area, TimedChange
from assessments.services.area_status import situation_of
from assessments.signals import status_changed


def timed_classes(area: Area) -> list[tuple[datetime, int | None]]:
    """None for a mode that merely runs out: the area's own columns cover that."""
    here = situation_of(area)
    if here.moments == [area.mode_until] and not area.mode_then:
        return []
    return [(moment, here.at(moment).odh_class) for moment in dict.fromkeys(here.moments)]


@receiver(status_changed)
def store_timed_changes(area: Area, **unused: object) -> None:
    area.timed_changes.all().delete()
    TimedChange.objects.bulk_create(
        TimedChange(area=area, at=moment, odh_class=odh_class) for moment, odh_class in timed_classes(area)
    )
