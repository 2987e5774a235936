"""Keeps the index of which record uses which rate, and answers the library's "where is it used"."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Any

from django.db.models import Count, F, Window
from django.db.models.functions import RowNumber
from django.db.models.signals import post_save
from django.dispatch import receiver

from assessments.models import LIVE_STATES, Assessment, RateUse, Record, State
from assessments.services.naming_areas import named_in
from failurerates import uses
from odhweb.accounts import verification
from odhweb.accounts.access import readable_divisions
from odhweb.accounts.models import User


@receiver(post_save, sender=Record)
def _index_new_record(instance: Record, created: bool, raw: bool, **_: Any) -> None:
    # A restore brings the index with it.
    if created and not raw:
        used = instance.content["library"].items()
        RateUse.objects.bulk_create(RateUse(record=instance, key=key, text=text) for key, text in used)


def find_uses(user: User, keys: Collection[str], most: int | None) -> dict[str, uses.Uses]:
    live = Assessment.objects.filter(
        state__in=LIVE_STATES, area__division__in=readable_divisions(user), record__rate_uses__key__in=keys
    ).annotate(
        key=F("record__rate_uses__key"),
        total=Window(Count("pk"), partition_by="key"),
        place=Window(RowNumber(), partition_by="key", order_by=["area__code", "revision"]),
    )
    listed = live if most is None else live.filter(place__lte=most)
    found: dict[str, uses.Uses] = defaultdict(uses.Uses)
    columns = ("key", "total", "area__code", "area__name", "pk", "revision", "state")
    for key, total, *use in listed.order_by("place").values_list(*columns):
        found[key].count = total
        found[key].listed.append(uses.Use(*use))
    return found


uses.register(find_uses)


@verification.register
def index_faults() -> Iterator[str]:
    """An approved assessment that the index misses would get no warning of a new rate or neighbour."""
    approved = Assessment.objects.filter(state=State.APPROVED).select_related("area", "record")
    for assessment in approved.prefetch_related("record__rate_uses", "record__neighbour_uses").iterator(
        chunk_size=100
    ):
        try:
            library, named = assessment.record.content["library"], named_in(assessment.record)
        except (ValueError, TypeError, KeyError):
            # The check of the records themselves names one that cannot be read.
            continue
        if {use.key: use.text for use in assessment.record.rate_uses.all()} != library:
            yield f"The list of the failure rates that {assessment} uses differs from its record."
        if {use.code for use in assessment.record.neighbour_uses.all()} != named:
            yield f"The list of the neighbours that {assessment} names differs from its record."
