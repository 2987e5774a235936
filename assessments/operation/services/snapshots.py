"""Building an area's snapshot again, when what has changed lies outside the area."""

import logging
from functools import partial

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import QuerySet
from django.dispatch import receiver

from assessments.models import Area
from assessments.operation.services.timed_changes import store_timed_changes
from assessments.services.approved_figures import derived_columns, neighbour_doubts, refresh_snapshot
from assessments.services.area_codes import all_codes
from assessments.services.area_status import snapshot_of
from assessments.services.locks import locked_area
from assessments.services.naming_areas import areas_naming
from assessments.signals import status_changed
from assessments.status.snapshot import VERSION

logger = logging.getLogger(__name__)


def rebuild_after_migration(**unused: object) -> None:
    """Those of another version. Nothing is announced, since the recalculation that follows does that."""
    executor = MigrationExecutor(connection)
    # After a partial or backward migration the tables are not those of the models.
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    outdated = Area.objects.exclude(pk__in=Area.objects.filter(snapshot__version=VERSION))
    area_ids = list(outdated.values_list("pk", flat=True))
    for area_id in area_ids:
        _rebuild(area_id)
    # Again, now that their neighbours have theirs.
    for area_id in set(area_ids).intersection(_taking_from().values_list("pk", flat=True)):
        _rebuild(area_id)


def _rebuild(area_id: int) -> None:
    try:
        with transaction.atomic():
            area = locked_area(area_id)
            for column, value in derived_columns(area).items():
                setattr(area, column, value)
            area.save()
            store_timed_changes(area)
    except (ValueError, LookupError, TypeError):
        # A damaged record must not stop an upgrade. `odhweb verify` names it.
        logger.warning("The records of area %s cannot be read, so it keeps its earlier status.", area_id)


def _taking_from(codes: list[str] | None = None) -> QuerySet[Area]:
    return areas_naming(codes).filter(snapshot__has_key="takes_from").select_related("division")


@receiver(status_changed)
def _tell_neighbours(area: Area, **unused: object) -> None:
    """Not within the change: two areas that name each other would wait for each other's lock."""
    transaction.on_commit(partial(follow_neighbours, all_codes(area)), robust=True)


def follow_neighbours(codes: list[str] | None = None) -> None:
    """Brings up to date the areas that take the φ of an area with one of these codes, or else of any."""
    for area in list(_taking_from(codes)):
        snapshot = snapshot_of(area)
        if neighbour_doubts(area, snapshot["takes_from"]) != snapshot.get("neighbour_doubts", []):
            with transaction.atomic():
                refresh_snapshot(locked_area(area.pk))
