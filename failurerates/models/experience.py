"""A site's operating experience: what ran, for how long, and what failed."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from odhweb.accounts.models import Division, User
from odhweb.reading.wording import counted


class Measure(models.TextChoices):
    """What a population's service is counted in. Each value is the unit of the rates derived from it."""

    HOURS = "/h", "Items and their hours in service"
    DEMANDS = "/demand", "Items and the demands on each"
    METRE_HOURS = "/m/h", "Metres of pipe and their hours in service"


class Population(models.Model):
    """Equipment that is alike enough to share a failure rate."""

    division = models.ForeignKey(Division, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    measure = models.CharField(max_length=16, choices=Measure.choices)

    class Meta:
        ordering = ["name", "pk"]
        constraints = [models.UniqueConstraint(fields=["division", "name"], name="population_named_once")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("population", args=[self.pk])

    @property
    def audit_subject(self) -> str:
        return f"population/{self.pk}"

    @property
    def exposure_unit(self) -> str:
        return {"/h": "item-hours", "/demand": "demands", "/m/h": "metre-hours"}[self.measure]


class Entry(models.Model):
    note = models.TextField(blank=True)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True


class ServicePeriod(Entry):
    """`size` items (or metres), each of which saw `service` hours (or demands)."""

    population = models.ForeignKey(Population, models.CASCADE, related_name="periods")
    size = models.FloatField()
    service = models.FloatField()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(condition=models.Q(size__gt=0, service__gt=0), name="service_is_positive")
        ]

    def __str__(self) -> str:
        size = f"{self.size:,.10g}{' m' if self.population.measure == Measure.METRE_HOURS else ''}"
        unit = "demands" if self.population.measure == Measure.DEMANDS else "h"
        return f"{size} × {self.service:,.10g} {unit}"

    @property
    def exposure(self) -> float:
        return self.size * self.service


class ExperienceRecord(models.Model):
    """One way in which a population can fail. It gives a rate even where that has never happened."""

    population = models.ForeignKey(Population, models.CASCADE, related_name="records")
    failure_mode = models.CharField(max_length=200)
    handbook = models.ForeignKey("FailureRate", models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["population", "failure_mode"], name="failure_mode_named_once")
        ]

    def __str__(self) -> str:
        return f"{self.population}: {self.failure_mode}"


class Failure(Entry):
    """One failure, or a tally of them from older records, which may have no date."""

    record = models.ForeignKey(ExperienceRecord, models.CASCADE, related_name="failures")
    count = models.PositiveIntegerField(default=1)
    date = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.CheckConstraint(condition=models.Q(count__gte=1), name="at_least_one_failure")]

    def __str__(self) -> str:
        return counted(self.count, "failure")
