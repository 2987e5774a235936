"""What keeps an approved class true: the test log, the sign that is up, and the changes that time brings."""

from django.db import models
from django.utils import timezone

from assessments.models.area import Area
from assessments.models.oversight.monitors import Monitor
from failurerates.models import ServicePeriod
from odhweb.accounts.models import Division, User
from odhweb.accounts.models.permanent import Permanent


class SafeguardTest(Permanent):
    """A test of all of a safeguard's units, or a calibration of one monitor. A personal one has no area."""

    area = models.ForeignKey(Area, models.PROTECT, null=True, blank=True, related_name="tests")
    monitor = models.ForeignKey(Monitor, models.PROTECT, null=True, blank=True, related_name="calibrations")
    safeguard = models.CharField(max_length=250)
    passed = models.BooleanField()
    at = models.DateTimeField()
    comment = models.TextField(blank=True)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["at", "pk"]

    def __str__(self) -> str:
        kind = "calibration" if self.monitor_id else "test"
        return f"{'passed' if self.passed else 'failed'} {kind} of “{self.safeguard}”"

    @property
    def keeper(self) -> Division:
        if self.monitor:
            return self.monitor.keeper
        assert self.area
        return self.area.division


class Voiding(Permanent):
    """Its test was recorded by mistake, and counts for nothing."""

    test = models.OneToOneField(SafeguardTest, models.PROTECT, related_name="voiding")
    reason = models.TextField()
    voided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    voided_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"voiding of test {self.test_id}"


class CountedTests(models.Model):
    """What a safeguard's log gave to the operating experience. Removing that service offers it again."""

    area = models.ForeignKey(Area, models.CASCADE, related_name="counted_tests")
    safeguard = models.CharField(max_length=250)
    period = models.OneToOneField(ServicePeriod, models.CASCADE, related_name="+")
    tests = models.PositiveIntegerField()
    failures = models.PositiveIntegerField()
    hours = models.FloatField()

    def __str__(self) -> str:
        return f"{self.tests} tests of “{self.safeguard}”"


class TimedChange(models.Model):
    """A moment at which time alone moves a status, with the class from then on. Lists filter on it."""

    area = models.ForeignKey(Area, models.CASCADE, related_name="timed_changes")
    at = models.DateTimeField(db_index=True)
    odh_class = models.PositiveSmallIntegerField(null=True, blank=True)

    class Meta:
        ordering = ["at"]
        constraints = [models.UniqueConstraint(fields=["area", "at"], name="one_change_at_a_moment")]

    def __str__(self) -> str:
        return f"change of {self.area} at {self.at}"


class Reminder(models.Model):
    """It was mailed, and is not mailed again. `key` says of what, and for which date."""

    area = models.ForeignKey(Area, models.CASCADE, related_name="reminders")
    key = models.CharField(max_length=320)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["area", "key"], name="reminded_once")]

    def __str__(self) -> str:
        return self.key


class PostedSign(models.Model):
    """The class on the sign that is taken to be on an area's door."""

    area = models.OneToOneField(Area, models.CASCADE, primary_key=True, related_name="posted_sign")
    odh_class = models.PositiveSmallIntegerField()
    # Null where it is only assumed, for an approval that is older than this table.
    posted_at = models.DateTimeField(null=True, blank=True)
    # The class in force when the engineers last knew how the sign compares with it.
    known_class = models.PositiveSmallIntegerField(null=True, blank=True)
    # Its QR code holds a door key that has been replaced.
    has_old_key = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"class {self.odh_class} sign of {self.area}"
