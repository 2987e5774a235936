"""An area's row, as `assessments.status` reads it."""

from datetime import datetime

from django.utils import timezone

from assessments.documents.gases import from_column
from assessments.models import Area
from assessments.status.situation import Situation
from assessments.status.snapshot import AreaRow, Snapshot


def snapshot_of(area: Area) -> Snapshot:
    snapshot: Snapshot = area.snapshot
    return snapshot


def situation_of(area: Area, now: datetime | None = None) -> Situation:
    """Needs no query beyond the area's row and its division."""
    row = AreaRow(
        code=area.code,
        name=area.name,
        division=area.division.code,
        building=area.building,
        floor=area.floor,
        contact=area.contact,
        gases=from_column(area.gases),
        is_demonstration=area.is_demonstration,
        is_retired=area.retired_at is not None,
        current_mode=area.current_mode,
        mode_until=area.mode_until,
        mode_then=area.mode_then,
        review_due=area.review_due,
        restored_at=area.restored_at,
        changed_at=area.changed_at,
        snapshot=snapshot_of(area),
    )
    return Situation(row, timezone.localtime(now))
