"""Noticing that a status has changed, whether someone changed it or only time passed."""

from django.db import transaction
from django.db.models import F, Q
from django.db.models.functions import Coalesce, TruncDate
from django.dispatch import receiver
from django.utils import timezone

from assessments.models import AnnouncedStatus, Area, Delivery, DeliveryOutcome, TimedChange, Webhook
from assessments.operation.services.status import status_of
from assessments.operation.services.webhooks.deliveries import queue_delivery
from assessments.services.locks import locked_area
from assessments.signals import status_changed
from odhweb.accounts.models import Division
from odhweb.canonical import canonical_json, sha256_of_text


@receiver(status_changed)
def announce(area: Area, **unused: object) -> None:
    """Queues a locked area's status for each webhook, in the change's own transaction."""
    now = timezone.now()
    status = status_of(area, now)
    digest = sha256_of_text(canonical_json({**status, "changed_at": None}))
    is_news = not AnnouncedStatus.objects.filter(area=area, digest=digest).exists()
    AnnouncedStatus(area_id=area.pk, at=now, digest=digest).save()
    if not is_news:
        return
    # Tried again after this one, an earlier message could put a lower class back on a display.
    earlier = Delivery.objects.filter(area_code=area.code, outcome=DeliveryOutcome.UNSETTLED)
    earlier.update(outcome=DeliveryOutcome.SUPERSEDED)
    for webhook in Webhook.objects.filter(Q(division=None) | Q(division=area.division_id), is_active=True):
        queue_delivery(webhook, status)


def announce_move(area: Area, former_code: str, former_division: Division) -> None:
    """After `announce`. The webhooks of the division that an area has left get this one last message."""
    if former_code != area.code:
        earlier = Delivery.objects.filter(area_code=former_code, outcome=DeliveryOutcome.UNSETTLED)
        earlier.update(outcome=DeliveryOutcome.SUPERSEDED)
    if former_division != area.division:
        for webhook in Webhook.objects.filter(division=former_division, is_active=True):
            queue_delivery(webhook, status_of(area))


def announce_lapses() -> None:
    """Modes, tests and reviews whose time came since each area was last looked at, however long ago."""
    now = timezone.now()
    areas = Area.objects.alias(looked_at=Coalesce("announced__at", "changed_at"))
    timed = TimedChange.objects.filter(
        at__lte=now, at__gt=Coalesce("area__announced__at", "area__changed_at")
    )
    lapsed = areas.filter(
        Q(mode_until__lte=now, mode_until__gt=F("looked_at"))
        | Q(pk__in=timed.values("area"))
        | Q(review_due__lt=timezone.localdate(now), review_due__gte=TruncDate("looked_at"))
    )
    for area_id in list(lapsed.values_list("pk", flat=True)):
        with transaction.atomic():
            announce(locked_area(area_id))
