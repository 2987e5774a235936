"""An area's status, and the same in SQL for lists to filter and sort on."""

from collections.abc import Collection
from datetime import datetime, timedelta

from django.conf import settings
from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Subquery, Value, When
from django.utils import timezone

from assessments.models import Area, TimedChange
from assessments.services.area_status import situation_of
from assessments.status.current import Status, status_at
from assessments.status.warnings import KINDS, warnings_of
from odhweb.accounts.access import Visitor, readable_divisions

STATUSES = {
    "approved": "Approved",
    "review-overdue": "Review overdue",
    "unassessed": "Unassessed",
    "retired": "Retired",
}
# Calculated today, a mode's class is higher than was signed, or is not known.
NEEDS_REVISION = Q(snapshot__recalculation__is_higher=True) | Q(snapshot__recalculation__has_failed=True)
CLOSED = Q(snapshot__has_key="closure")


def visible_areas(user: Visitor) -> QuerySet[Area]:
    """The areas whose status this visitor may see."""
    areas = Area.objects.select_related("division")
    if settings.PUBLIC_STATUS or user.is_superuser:
        return areas
    return areas.filter(division__in=readable_divisions(user))


def status_of(area: Area, now: datetime | None = None) -> Status:
    """Needs no query beyond the area's row and its division."""
    return status_at(situation_of(area, now))


def with_status(areas: QuerySet[Area], now: datetime | None = None) -> QuerySet[Area]:
    """Adds `odh_class` and `status` as `status_of` gives them, to filter and sort on."""
    now = now or timezone.now()
    mode_is_known = Q(class_in_current_mode__isnull=False) & (Q(mode_until=None) | Q(mode_until__gt=now))
    past = TimedChange.objects.filter(area=OuterRef("pk"), at__lte=now)
    return areas.annotate(
        odh_class=Case(
            When(Exists(past), then=Subquery(past.order_by("-at").values("odh_class")[:1])),
            When(mode_is_known, then=F("class_in_current_mode")),
            default=F("class_in_any_mode"),
        ),
        status=Case(
            When(retired_at__isnull=False, then=Value("retired")),
            When(review_due=None, then=Value("unassessed")),
            When(review_due__lt=timezone.localdate(now), then=Value("review-overdue")),
            default=Value("approved"),
        ),
    )


def changed_since(areas: QuerySet[Area], since: datetime, now: datetime | None = None) -> QuerySet[Area]:
    """Areas whose status moved at or after `since`, also where only time moved it."""
    now = now or timezone.now()
    last_day_before = timezone.localdate(since - timedelta(microseconds=1))
    return areas.filter(
        Q(changed_at__gte=since)
        | Q(mode_until__gte=since, mode_until__lte=now)
        | Q(pk__in=TimedChange.objects.filter(at__gte=since, at__lte=now).values("area"))
        | Q(review_due__gte=last_day_before, review_due__lt=timezone.localdate(now))
    )


def warning_of(areas: QuerySet[Area], codes: Collection[str], now: datetime | None = None) -> QuerySet[Area]:
    """Those that have a warning with any of these codes. It reads each area's row, in one query."""
    kinds = [kind for kind in KINDS if kind.code in codes]
    rows = areas.select_related("division")
    return areas.filter(pk__in=[area.pk for area in rows if warnings_of(situation_of(area, now), kinds)])
