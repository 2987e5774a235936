"""Documents that derive from another: the alternatives beside a revision, and copies for like areas."""

from django.db import models

from assessments.models.area import Area
from assessments.models.assessment import Assessment
from odhweb.accounts.models import User


class Alternative(models.Model):
    """A named list of changes to a revision's document. It has no result of its own, and no status."""

    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="alternatives")
    name = models.CharField(max_length=200)
    remark = models.TextField(blank=True)
    # As `documents.variants.changes` describes them.
    changes = models.JSONField(default=list)
    in_note = models.BooleanField(default=False)
    updated_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["assessment", "name"], name="alternative_named_once")]

    def __str__(self) -> str:
        return self.name


class Copy(models.Model):
    """What a revision took from another area. It is the revision's, so discarding a draft forgets it."""

    assessment = models.OneToOneField(Assessment, models.CASCADE, related_name="+")
    origin = models.ForeignKey(Area, models.CASCADE, related_name="+")
    # 0 once that revision has been discarded.
    origin_revision = models.PositiveIntegerField()
    # The origin's document then. Its later changes are measured from this.
    document = models.JSONField()
    # In words, the origin's changes that were not taken because this area differs there.
    left_out = models.JSONField(default=list)

    class Meta:
        ordering = ["pk"]
        verbose_name_plural = "copies"

    def __str__(self) -> str:
        return f"{self.assessment}, a copy of {self.origin}"
