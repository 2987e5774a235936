"""What joins failure rates to areas: where each is used, and what a new edition would do."""

from django.db import models

from assessments.models.assessment import Assessment
from assessments.models.record import Record
from failurerates.models import FailureRateSource
from odhweb.jobs import Job, JobState


class RateUse(models.Model):
    """An index of each record's library values. A document may carry a key that this site does not have."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="rate_uses")
    key = models.CharField(max_length=200, db_index=True)
    text = models.CharField(max_length=200)

    def __str__(self) -> str:
        return self.key


class NeighbourUse(models.Model):
    """An index of the areas that each record names as neighbours, by their codes in lower case."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="neighbour_uses")
    code = models.CharField(max_length=64, db_index=True)

    def __str__(self) -> str:
        return self.code


class ImpactStudy(models.Model):
    """One recalculation of the approved assessments that an edition touches."""

    edition = models.ForeignKey(FailureRateSource, models.CASCADE, related_name="+")
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")
    # Covers all that the study read, so that a page can tell when it is out of date.
    fingerprint = models.CharField(max_length=64, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name_plural = "impact studies"

    def __str__(self) -> str:
        return f"impact of {self.edition_id}"

    @property
    def is_running(self) -> bool:
        is_active = self.job is not None and self.job.state in (JobState.QUEUED, JobState.RUNNING)
        return is_active and self.finished_at is None


class Effect(models.IntegerChoices):
    """In the order in which they are listed."""

    RISES = 1, "Class rises"
    FALLS = 2, "Class falls"
    UNVENTILATED = 3, "Class without ventilation changes"
    UNKNOWN = 4, "Could not be recalculated"
    SAME_CLASS = 5, "Same class"


class ImpactRow(models.Model):
    study = models.ForeignKey(ImpactStudy, models.CASCADE, related_name="rows")
    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="+")
    position = models.PositiveIntegerField()
    effect = models.PositiveSmallIntegerField(choices=Effect.choices)
    # Each: key, text, new_key, new_text.
    rates = models.JSONField()
    # Each: name, `now` and `new`, which hold the φ and class with and without ventilation.
    modes = models.JSONField()
    fault = models.TextField(blank=True)

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return f"{self.assessment}: {self.get_effect_display()}"

    @property
    def tone(self) -> str:
        """The colour of its tag."""
        tones: dict[int, str] = {Effect.RISES: "bad", Effect.UNKNOWN: "bad", Effect.SAME_CLASS: ""}
        return tones.get(self.effect, "info")


class Recalculation(models.Model):
    """What a submitted or approved revision's document gave when it was last calculated again."""

    assessment = models.OneToOneField(Assessment, models.CASCADE, related_name="+")
    # The newer rates that it used.
    rates = models.JSONField()
    # The neighbours' figures that it used, if they are not the record's.
    neighbours = models.JSONField(default=list)
    # As `services.recalculation.steps` describes them.
    steps = models.JSONField(default=list)
    # The messages of warnings that the record does not have.
    new_findings = models.JSONField(default=list)
    fault = models.TextField(blank=True)
    # What the division has been told: `classes` by mode, and `failed`.
    mailed = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"recalculation of {self.assessment}"

    @property
    def classes(self) -> dict[str, list[int]]:
        return dict(self.steps[-1]["classes"]) if self.steps else {}
