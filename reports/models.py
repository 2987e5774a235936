"""A note that has been rendered."""

from django.db import models
from django.utils import timezone

from assessments.models import Assessment
from reports.note.subject import Edition


class Note(models.Model):
    """Written once its file is stored. An approved one stays for good; any other gives way to a newer one."""

    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="notes")
    edition = models.CharField(max_length=16, choices=[(each.value, each.value) for each in Edition])
    # Changes with anything that the note prints, so that an older draft's PDF is never taken for this one's.
    fingerprint = models.CharField(max_length=64)
    content_hash = models.CharField(max_length=64)
    sha256 = models.CharField(max_length=64)
    size_bytes = models.PositiveBigIntegerField()
    pages = models.PositiveIntegerField()
    storage_name = models.CharField(max_length=255)
    # The SHA-256 of the seal's certificate. Empty for a draft, and for a note issued with no key.
    sealed_by = models.CharField(max_length=64, blank=True, default="")
    rendered_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["assessment", "edition"], name="one_note_an_edition")]

    def __str__(self) -> str:
        return f"{self.edition} note of {self.assessment}"

    @property
    def is_issued(self) -> bool:
        return self.edition == Edition.APPROVED
