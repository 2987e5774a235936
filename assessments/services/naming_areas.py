"""Which areas name another as their neighbour, found by an index and not by reading the site."""

from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet
from django.db.models.signals import post_save
from django.dispatch import receiver

from assessments.documents.neighbours import neighbours_in
from assessments.models import LIVE_STATES, Area, Assessment, NeighbourUse, Record
from assessments.services.area_codes import all_codes


def named_in(record: Record) -> set[str]:
    return {entry["area"].lower() for _, entry in neighbours_in(record.content["document"])}


@receiver(post_save, sender=Record)
def _index_new_record(instance: Record, created: bool, raw: bool, **_: Any) -> None:
    # A restore brings the index with it.
    if created and not raw:
        NeighbourUse.objects.bulk_create(
            NeighbourUse(record=instance, code=code) for code in named_in(instance)
        )


def areas_naming(codes: Iterable[str] | None = None) -> QuerySet[Area]:
    """Those with a live revision that names one of these codes, or else any."""
    uses = NeighbourUse.objects.all()
    if codes is not None:
        uses = uses.filter(code__in=[code.lower() for code in codes])
    live = Assessment.objects.filter(record__in=uses.values("record"), state__in=LIVE_STATES)
    return Area.objects.filter(pk__in=live.values("area"))


def areas_downstream(codes: list[str]) -> set[int]:
    """The ids of those that name one of these codes, by way of others too."""
    found: set[int] = set()
    while codes:
        new = [area for area in areas_naming(codes) if area.pk not in found]
        found.update(area.pk for area in new)
        codes = [code for area in new for code in all_codes(area)]
    return found
