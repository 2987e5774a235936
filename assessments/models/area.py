"""An area, and what is in force there."""

from collections.abc import Mapping
from typing import Any

from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils import timezone

from assessments.documents.schema.area import WHEREABOUTS
from odhweb.accounts.models import Division, User


class Area(models.Model):
    code = models.CharField(max_length=64, unique=True)
    name = models.CharField(max_length=200)
    division = models.ForeignKey(Division, models.PROTECT, related_name="areas")
    building = models.CharField(max_length=200, blank=True)
    floor = models.CharField(max_length=200, blank=True)
    contact = models.CharField(max_length=200, blank=True)
    responsible = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    is_demonstration = models.BooleanField(default=False)
    retired_at = models.DateTimeField(null=True, blank=True)
    current_mode = models.CharField(max_length=200, null=True, blank=True)
    mode_until = models.DateTimeField(null=True, blank=True)
    # The mode from `mode_until` on.
    mode_then = models.CharField(max_length=200, null=True, blank=True)
    # Set by a restore from a backup, until one of the area's people confirms its state.
    restored_at = models.DateTimeField(null=True, blank=True)

    # A `status.snapshot.Snapshot` and more copies, so that one row answers it and lists can filter on it.
    # Only `services.approved_figures` writes these, and `odhweb verify` checks them against the records.
    snapshot = models.JSONField(default=dict)
    class_in_any_mode = models.PositiveSmallIntegerField(null=True, blank=True)
    class_in_current_mode = models.PositiveSmallIntegerField(null=True, blank=True)
    review_due = models.DateField(null=True, blank=True)
    gases = models.TextField(blank=True)
    open_state = models.CharField(max_length=16, blank=True)
    changed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["code"]
        constraints = [models.UniqueConstraint(Lower("code"), name="area_code_unique_in_any_case")]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("area", args=[self.code])

    @property
    def whereabouts(self) -> dict[str, str]:
        return {key: getattr(self, key) for key in WHEREABOUTS}

    def take_whereabouts(self, details: Mapping[str, Any]) -> None:
        """What is not given stays, so that no area drops out of its building by an omission."""
        for key in details.keys() & WHEREABOUTS:
            setattr(self, key, details[key])


class SafeguardOutage(models.Model):
    """A safeguard is out of service until `ended_at` is set. A new revision does not end that."""

    area = models.ForeignKey(Area, models.PROTECT, related_name="outages")
    safeguard = models.CharField(max_length=250)
    # Of a fan's units. Null is all of them, however many a later revision has.
    count = models.PositiveIntegerField(null=True, blank=True)
    expected_back = models.DateTimeField(null=True, blank=True)
    reason = models.TextField()
    reported_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    started_at = models.DateTimeField(default=timezone.now)
    ended_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["area", "safeguard"], condition=models.Q(ended_at=None), name="one_outage_at_a_time"
            )
        ]

    def __str__(self) -> str:
        return f"{self.safeguard} out of service"

    @property
    def what(self) -> str:
        return f"{self.count} of the units of “{self.safeguard}”" if self.count else f"“{self.safeguard}”"
