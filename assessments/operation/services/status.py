"""An area's class now. It comes from the approved revision alone, and errs upward."""

from collections.abc import Mapping
from datetime import datetime, time, timedelta
from typing import Any

from django.conf import settings
from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Subquery, Value, When
from django.utils import timezone

from assessments.display.places.classes import place_classes
from assessments.documents.gases import from_column
from assessments.models import Area, TimedChange
from assessments.services.approved_figures import figures_in_force, iso_time
from assessments.services.out_of_service.schedule import moments_of, standing_at, tests_at
from assessments.services.paper import highest
from assessments.services.recalculation.outcome import progress_of
from assessments.services.recalculation.steps import NEWER_RATES
from odhweb.accounts.access import Visitor, readable_divisions

STATUSES = {
    "approved": "Approved",
    "review-overdue": "Review overdue",
    "unassessed": "Unassessed",
    "retired": "Retired",
}
# Calculated today, a mode's class is higher than was signed, or is not known.
NEEDS_REVISION = Q(standing__recalculation__is_higher=True) | Q(standing__recalculation__has_failed=True)


def visible_areas(user: Visitor) -> QuerySet[Area]:
    """The areas whose status this visitor may see."""
    areas = Area.objects.select_related("division")
    if settings.PUBLIC_STATUS or user.is_superuser:
        return areas
    return areas.filter(division__in=readable_divisions(user))


def status_of(area: Area, now: datetime | None = None) -> dict[str, Any]:
    """Needs no query beyond the area's row and its division."""
    now = now or timezone.now()
    standing = standing_at(area.standing, now)
    approved = standing.get("approved", {})
    outages = standing.get("out_of_service", [])
    modes = []
    for mode in approved.get("modes", []):
        odh_class, phi = figures_in_force(mode, standing)
        modes.append(
            {
                "name": mode["name"],
                "odh_class": odh_class,
                "odh_class_without_ventilation": mode["odh_class_without_ventilation"],
                "phi": phi,
            }
        )
    has_lapsed = area.mode_until is not None and area.mode_until <= now
    mode_name = area.mode_then if has_lapsed else area.current_mode
    known = [mode for mode in modes if mode["name"] == mode_name]
    current_mode = mode_name if known else None
    mode_until = area.mode_until if known and not has_lapsed else None
    figures = {
        key: highest(mode[key] for mode in known or modes)
        for key in ("odh_class", "odh_class_without_ventilation", "phi")
    }
    signed = {mode["name"]: mode["odh_class"] for mode in modes if mode["odh_class"] is not None}
    shown = figures["odh_class"] or 0
    corrected_rate_class = _raised(approved.get("corrected_rate_classes", {}), signed, None, shown)
    today = standing.get("recalculation", {})
    recalculated_class = _raised(today.get("classes", {}), signed, None, shown)
    # Until the first recalculation by this program, an earlier one's warning stands.
    reasons = today["reasons"] if recalculated_class else [NEWER_RATES] if corrected_rate_class else []
    progress = progress_of(today.get("checked_by", ""), has_failed=today.get("has_failed", False))
    return {
        "area": area.code,
        "name": area.name,
        "division": area.division.code,
        "status": _status(area, now),
        **figures,
        "current_mode": current_mode,
        "modes": modes,
        "places": place_classes(
            (mode for mode in approved.get("modes", []) if current_mode in (None, mode["name"])),
            figures["odh_class"],
            safeguard_out=bool(outages),
        ),
        "pending_class": _raised(standing.get("submitted_classes", {}), signed, current_mode, shown),
        "assessment": approved.get("assessment"),
        "revision": approved.get("revision"),
        "approved_at": approved.get("approved_at"),
        "review_due": area.review_due.isoformat() if area.review_due else None,
        "mode_until": iso_time(mode_until) if mode_until else None,
        "mode_then": area.mode_then if mode_until else None,
        "out_of_service": outages,
        "tests": tests_at(standing, now),
        "corrected_rate_class": corrected_rate_class,
        "recalculated_class": recalculated_class or corrected_rate_class,
        "recalculated_reasons": reasons,
        "recalculation": progress if approved.get("assessment") else "done",
        "content_hash": approved.get("content_hash"),
        "basis": ("paper" if "paper" in approved else "calculated") if approved else None,
        "paper": approved.get("paper"),
        "gases": from_column(area.gases),
        "former_codes": area.standing.get("former_codes", []),
        "demonstration": area.is_demonstration,
        "changed_at": iso_time(_changed_at(area, now)),
    }


def _status(area: Area, now: datetime) -> str:
    if area.retired_at:
        return "retired"
    if area.review_due is None:
        return "unassessed"
    return "review-overdue" if area.review_due < timezone.localdate(now) else "approved"


def _raised(
    proposed: Mapping[str, int], signed: Mapping[str, int], mode: str | None, shown: int
) -> int | None:
    """The highest proposed class that is above the one shown, and is news."""
    loses_the_mode = mode is not None and mode not in proposed
    news = [new for name, new in proposed.items() if loses_the_mode or new > signed.get(name, -1)]
    return max((new for new in news if new > shown), default=None)


def _changed_at(area: Area, now: datetime) -> datetime:
    moments = [area.mode_until, *moments_of(area.standing)]
    if area.review_due:
        moments.append(timezone.make_aware(datetime.combine(area.review_due + timedelta(days=1), time.min)))
    return max([area.changed_at, *(moment for moment in moments if moment and moment <= now)])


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
