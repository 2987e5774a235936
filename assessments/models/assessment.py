"""One revision of an area's assessment."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from assessments.models.area import Area
from assessments.models.record import Record
from odhweb.accounts.models import User


class State(models.TextChoices):
    DRAFT = "draft"
    SUBMITTED = "submitted"
    APPROVED = "approved"
    SUPERSEDED = "superseded"
    RETIRED = "retired"
    # A discarded draft that had once been submitted, and so stays on record.
    ABANDONED = "abandoned"


OPEN_STATES = (State.DRAFT, State.SUBMITTED)
LIVE_STATES = (*OPEN_STATES, State.APPROVED)


class Assessment(models.Model):
    """`content` adds a column for each other key of the document, and has the tables of its lists."""

    area = models.ForeignKey(Area, models.PROTECT, related_name="revisions")
    revision = models.PositiveIntegerField()
    state = models.CharField(max_length=16, choices=State.choices, default=State.DRAFT)
    record = models.ForeignKey(Record, models.PROTECT, related_name="assessments")
    # Counts saves, so that a save made on an older reading can be refused.
    version = models.PositiveIntegerField(default=1)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    # Who carries it on in place of its author.
    handed_to = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    editors = models.ManyToManyField(User, related_name="edited_assessments")
    created_at = models.DateTimeField(default=timezone.now)
    updated_at = models.DateTimeField(default=timezone.now)
    updated_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    approved_at = models.DateTimeField(null=True, blank=True)
    review_due = models.DateField(null=True, blank=True)
    reminded_at = models.DateTimeField(null=True, blank=True)
    # By mode, [class, class without ventilation] under corrected failure rates. It only warns.
    corrected_rate_classes = models.JSONField(default=dict, blank=True)
    # The fingerprint of the program that last calculated it. Empty while newer rates wait to be tried.
    checked_by = models.CharField(max_length=64, blank=True)

    # The editor's typing, as JSON text, while it is not a valid document. It stops a submission.
    unfinished_json = models.TextField(blank=True)
    answers = models.JSONField(default=dict, blank=True)

    title = models.TextField(null=True, blank=True)
    area_details = models.JSONField(default=dict)

    class Meta:
        ordering = ["area_id", "revision"]
        constraints = [
            models.UniqueConstraint(fields=["area", "revision"], name="revision_numbered_once"),
            models.UniqueConstraint(
                fields=["area"],
                condition=models.Q(state__in=["draft", "submitted"]),
                name="one_open_revision",
            ),
            models.UniqueConstraint(
                fields=["area"], condition=models.Q(state="approved"), name="one_approved_revision"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.area.code} revision {self.revision}"

    def get_absolute_url(self) -> str:
        return reverse("assessment", args=[self.pk])

    @property
    def heading(self) -> str:
        return self.title or str(self.area_details["name"])

    @property
    def audit_subject(self) -> str:
        return f"assessment/{self.pk}"


class Attachment(models.Model):
    """A drawing. Its file is stored under its hash and never deleted, since a record may name it."""

    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="attachments")
    name = models.CharField(max_length=255)
    media_type = models.CharField(max_length=32)
    size_bytes = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    @staticmethod
    def storage_name(sha256: str) -> str:
        return f"attachments/{sha256}"
