"""Submissions, the signatures on them, and reviewers' comments."""

from django.db import models
from django.utils import timezone

from assessments.models.assessment import Assessment
from assessments.models.record import Record
from odhweb.accounts.models import RoleKind, User
from odhweb.accounts.models.permanent import Permanent


class Outcome(models.TextChoices):
    WAITING = "waiting"
    APPROVED = "approved"
    RETURNED = "returned"
    WITHDRAWN = "withdrawn"


class Submission(models.Model):
    """One round of review. A returned or withdrawn one stays, and its signatures are void."""

    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="submissions")
    record = models.ForeignKey(Record, models.PROTECT, related_name="submissions")
    submitted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    submitter_name = models.TextField()
    submitted_at = models.DateTimeField(default=timezone.now)
    required_signatures = models.PositiveSmallIntegerField()
    needs_exception = models.BooleanField()
    # A recalculation during the review found a class that needs the director.
    needs_exception_today = models.BooleanField(default=False)
    outcome = models.CharField(max_length=16, choices=Outcome.choices, default=Outcome.WAITING)
    closed_by_name = models.TextField(blank=True)
    closed_at = models.DateTimeField(null=True, blank=True)
    reason = models.TextField(blank=True)
    # As recalculated when it was returned or withdrawn. `services.recalculation.steps.kept_of` gives it.
    recalculated_classes = models.JSONField(default=dict, blank=True)
    # From then on its class is no longer the area's `pending_class`.
    warning_cleared_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["assessment"],
                condition=models.Q(outcome__in=["waiting", "approved"]),
                name="one_standing_submission",
            )
        ]

    def __str__(self) -> str:
        return f"submission {self.pk} of {self.assessment}"

    @property
    def needs_director(self) -> bool:
        return self.needs_exception or self.needs_exception_today

    @property
    def is_void(self) -> bool:
        return self.outcome in (Outcome.RETURNED, Outcome.WITHDRAWN)


class SignatureMeaning(models.TextChoices):
    APPROVAL = "approval", "Reviewed and approved"
    EXCEPTION = "exception", "Exception granted for a class above 2"


class Approval(Permanent):
    """A signature. The name is the signer's on that day."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="approvals")
    signer = models.ForeignKey(User, models.PROTECT, related_name="+")
    signer_name = models.TextField()
    role = models.CharField(max_length=16, choices=RoleKind.choices)
    meaning = models.CharField(max_length=16, choices=SignatureMeaning.choices)
    content_hash = models.CharField(max_length=64)
    comment = models.TextField(blank=True)
    # What the signer was told of a record that the day's program, rates or neighbours did not bear out.
    accepted = models.TextField(blank=True)
    signed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["submission", "signer"], name="one_signature_each")]

    def __str__(self) -> str:
        return f"signature {self.pk} by {self.signer_name}"


class Comment(models.Model):
    """On the assessment, on one component row, or an answer to another comment."""

    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="comments")
    parent = models.ForeignKey("self", models.CASCADE, null=True, blank=True, related_name="replies")
    # The row as it was called then: a later edit may move or remove it.
    row_label = models.TextField(blank=True)
    text = models.TextField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    resolved_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    resolved_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"comment by {self.author}"
