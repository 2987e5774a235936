"""Queueing a message, each attempt to deliver it, and the log's upkeep."""

import json
import time
from datetime import timedelta
from typing import Any

from django.db.models import Max
from django.utils import timezone

from assessments.models import Delivery, DeliveryAttempt, DeliveryOutcome, Webhook
from assessments.operation.services.webhooks.posting import post_signed
from assessments.status.current import Status
from assessments.status.times import iso_time
from odhweb.jobs import JobFailed, enqueue

JOB_KIND = "webhook"
# With waits that triple from 10 s up to an hour, these span a day.
ATTEMPTS = 30
LOG_DAYS = 90


def queue_delivery(webhook: Webhook, status: Status | None) -> Delivery:
    """With no status it is a test message."""
    code = status["area"] if status else ""
    delivery = webhook.deliveries.create(area_code=code, status=status, sequence=_next_sequence())
    delivery.job = enqueue(JOB_KIND, {"delivery": delivery.pk})
    delivery.save(update_fields=["job"])
    return delivery


def _next_sequence() -> int:
    """The clock keeps it rising across a restore, and the last one while the clock is set back."""
    last = Delivery.objects.aggregate(last=Max("sequence", default=0))["last"]
    return max(int(last) + 1, int(timezone.now().timestamp() * 1000))


def message_of(delivery: Delivery) -> dict[str, Any]:
    return {
        "type": "status.changed" if delivery.status else "test",
        "timestamp": iso_time(delivery.created_at),
        "sequence": delivery.sequence,
        "data": delivery.status,
    }


def attempt_delivery(delivery_id: int) -> None:
    """Raises `JobFailed` for the job to try again."""
    unsettled = Delivery.objects.filter(pk=delivery_id, outcome=DeliveryOutcome.UNSETTLED)
    delivery = unsettled.select_related("webhook").first()
    if delivery is None:
        return
    webhook, is_test = delivery.webhook, delivery.status is None
    if webhook.removed_at or not (webhook.is_active or is_test):
        unsettled.update(outcome=DeliveryOutcome.DROPPED)
        return
    body = json.dumps(message_of(delivery), ensure_ascii=False, sort_keys=True).encode()
    at, started = timezone.now(), time.monotonic()
    answer = post_signed(webhook.url, webhook.secret, str(delivery.message_id), body)
    duration_ms = round(1000 * (time.monotonic() - started))
    DeliveryAttempt.objects.create(delivery=delivery, at=at, duration_ms=duration_ms, answer=answer.in_words)
    if not answer.was_accepted:
        raise JobFailed(f"Webhook “{webhook.name}”: {answer.in_words}.", final=is_test)
    Delivery.objects.filter(pk=delivery_id).update(outcome=DeliveryOutcome.DELIVERED)


def forget_old_deliveries() -> None:
    now = timezone.now()
    Delivery.objects.filter(created_at__lt=now - timedelta(days=LOG_DAYS)).delete()
    Webhook.objects.filter(removed_at__lt=now - timedelta(hours=1)).delete()
