"""Oxygen alarms, and the releases that open an area after them."""

from django.db import models
from django.utils import timezone

from assessments.models.area import Area
from failurerates.models import Failure
from odhweb.accounts.models import User
from odhweb.accounts.models.permanent import Permanent


class Release(Permanent):
    """An officer opened the area again. It ends the alarms that name it, whatever their times say."""

    area = models.ForeignKey(Area, models.PROTECT, related_name="releases")
    comment = models.TextField()
    released_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    released_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"release of {self.area}"


class OxygenAlarm(models.Model):
    """A real one may be counted as a failure in a population's record, and so enter a derived rate."""

    area = models.ForeignKey(Area, models.PROTECT, related_name="alarms")
    date = models.DateField()
    # Null in a record of release 0.2.0 or earlier, which kept only the day.
    at = models.DateTimeField(null=True, blank=True)
    # The area's mode when it was reported. Empty if that was unknown.
    mode = models.CharField(max_length=200, blank=True)
    lowest_oxygen = models.FloatField(null=True, blank=True)
    cause = models.TextField(blank=True)
    is_real = models.BooleanField()
    # It stays set if the alarm is found false, since only a release opens an area.
    closed_the_area = models.BooleanField(default=False)
    release = models.ForeignKey(Release, models.PROTECT, null=True, blank=True, related_name="alarms")
    # An officer's reason why the approval holds, although the reading was below its prediction.
    review = models.TextField(blank=True)
    failure = models.OneToOneField(Failure, models.SET_NULL, null=True, blank=True, related_name="+")
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-date", "-pk"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(is_real=True) | models.Q(failure=None), name="false_alarm_is_no_failure"
            ),
            models.CheckConstraint(
                condition=models.Q(lowest_oxygen__gte=0, lowest_oxygen__lte=1), name="reading_is_a_fraction"
            ),
        ]

    def __str__(self) -> str:
        return f"{'real' if self.is_real else 'false'} oxygen alarm of {self.date}"

    @property
    def awaits_release(self) -> bool:
        return self.closed_the_area and self.release_id is None
