"""For the pages that show an area's conditions and alarms."""

from typing import Any

from django import template

from assessments.models import Area
from assessments.services.area_status import situation_of, snapshot_of
from assessments.status.snapshot import LowReading

register = template.Library()


@register.simple_tag
def conditions_of(area: Area) -> dict[str, Any]:
    """The status's `conditions`, by where each comes from."""
    here = situation_of(area)
    signers = [
        {**each, "is_overdue": each.get("overdue_from", "~") <= here.moment}
        for each in here.snapshot.get("signers_conditions", ())
    ]
    return {
        "rules": here.approved.get("conditions", []),
        "signers": signers,
        "limits": here.approved.get("limits", []),
    }


@register.filter
def low_readings(area: Area) -> list[LowReading]:
    return snapshot_of(area).get("low_readings", [])
