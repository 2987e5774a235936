"""Oxygen monitors. Their calibrations are entries of the test log."""

from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils import timezone

from assessments.models.area import Area
from odhweb.accounts.models import Division


class Cell(models.TextChoices):
    CAPILLARY = "capillary"
    MEMBRANE = "membrane"
    OTHER = "other"


class Monitor(models.Model):
    """A fixed one has an area, and follows it to another division. A personal one has only a division."""

    serial = models.CharField(max_length=200)
    area = models.ForeignKey(Area, models.PROTECT, null=True, blank=True, related_name="monitors")
    division = models.ForeignKey(Division, models.PROTECT, null=True, blank=True, related_name="monitors")
    model = models.CharField(max_length=200, blank=True)
    cell = models.CharField(max_length=16, choices=Cell.choices, blank=True)
    calibration_interval = models.CharField(max_length=200)
    interval_h = models.FloatField()
    cell_expires = models.DateField(null=True, blank=True)
    # The end of that day at the site.
    cell_out_from = models.DateTimeField(null=True, blank=True)
    # It came while another was out or gone, so it counts only once a calibration has passed.
    is_replacement = models.BooleanField(default=False)
    registered_at = models.DateTimeField(default=timezone.now)
    withdrawn_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["serial", "pk"]
        constraints = [
            models.UniqueConstraint(
                Lower("serial"), condition=models.Q(withdrawn_at=None), name="one_monitor_of_a_serial"
            ),
            models.CheckConstraint(
                condition=models.Q(area=None, division__isnull=False)
                | models.Q(area__isnull=False, division=None),
                name="monitor_is_fixed_or_personal",
            ),
        ]

    def __str__(self) -> str:
        return f"monitor {self.serial}"

    def get_absolute_url(self) -> str:
        return reverse("monitor", args=[self.pk])

    @property
    def keeper(self) -> Division:
        """The division whose engineers and officers look after it."""
        division = self.area.division if self.area else self.division
        assert division
        return division

    @property
    def name_in_log(self) -> str:
        return f"Monitor: {self.serial}"
