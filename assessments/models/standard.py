"""A site's own standards, and the standard that new assessments start with."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from odhweb.accounts.models import User


class SiteStandard(models.Model):
    """One edition. Engineers may choose it once it is published, and its first use freezes it."""

    key = models.CharField(max_length=64, unique=True)
    definition = models.JSONField()
    replaces = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="successor")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    # Counts saves, so that a save made on an older reading can be refused.
    version = models.PositiveIntegerField(default=1)
    published_at = models.DateTimeField(null=True, blank=True)
    frozen_at = models.DateTimeField(null=True, blank=True)
    # What it would do to the approved revisions, as far as they have been tried. It only informs.
    effect = models.JSONField(default=dict, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.definition['title']} ({self.key})"

    def get_absolute_url(self) -> str:
        return reverse("site-standard", args=[self.key])

    @property
    def audit_subject(self) -> str:
        return f"standard/{self.key}"


class DefaultStandard(models.Model):
    """The one row, if an officer has chosen. Its key is that of a shipped or a published standard."""

    key = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.key
