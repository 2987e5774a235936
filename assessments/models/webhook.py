"""Receivers of changes of status, and what was sent to them."""

import uuid

from django.db import models
from django.urls import reverse
from django.utils import timezone

from assessments.models.area import Area
from odhweb.accounts.models import Division
from odhweb.jobs.models import Job, JobState


class Webhook(models.Model):
    name = models.CharField(max_length=100)
    url = models.CharField(max_length=2000)
    # Null is every division.
    division = models.ForeignKey(Division, models.CASCADE, null=True, blank=True, related_name="+")
    # Kept readable, unlike a token, since each message is signed with it.
    secret = models.CharField(max_length=100)
    is_active = models.BooleanField(default=True)
    # The row is deleted later: deleting it now could fail an approval that is being announced to it.
    removed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("webhook", args=[self.pk])


class AnnouncedStatus(models.Model):
    """When an area's status was last looked at for webhooks, and the hash of what it was."""

    area = models.OneToOneField(Area, models.CASCADE, primary_key=True, related_name="announced")
    at = models.DateTimeField()
    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"status of {self.area} at {self.at}"


class DeliveryOutcome(models.TextChoices):
    UNSETTLED = "unsettled"
    DELIVERED = "delivered"
    SUPERSEDED = "superseded"
    DROPPED = "dropped"


class Delivery(models.Model):
    """One message for one webhook. An area's are made under its lock, so they are in order."""

    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    message_id = models.UUIDField(default=uuid.uuid4)
    sequence = models.BigIntegerField(default=0, db_index=True)
    # Both are empty in a test message.
    area_code = models.CharField(max_length=64, blank=True)
    status = models.JSONField(null=True, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    outcome = models.CharField(max_length=16, choices=DeliveryOutcome, default=DeliveryOutcome.UNSETTLED)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["area_code", "outcome"], name="deliveries_of_an_area")]

    def __str__(self) -> str:
        return f"delivery {self.pk}"

    @property
    def state(self) -> str:
        """The outcome; until there is one, "waiting" or "failed" as its job says."""
        if self.outcome != DeliveryOutcome.UNSETTLED:
            return self.outcome
        return "failed" if self.job is None or self.job.state == JobState.FAILED else "waiting"


class DeliveryAttempt(models.Model):
    delivery = models.ForeignKey(Delivery, models.CASCADE, related_name="attempts")
    at = models.DateTimeField()
    duration_ms = models.PositiveIntegerField()
    answer = models.TextField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.answer
