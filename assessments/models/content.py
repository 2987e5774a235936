"""The lists of a document, a row an item. A column is named as its key, and null where that is not given."""

from django.db import models

from assessments.models.assessment import Assessment


class Item(models.Model):
    position = models.PositiveIntegerField()
    name = models.TextField()

    class Meta:
        abstract = True
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["assessment", "position"], name="%(class)s_in_order")]

    def __str__(self) -> str:
        return self.name


class Zone(Item):
    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="zones")
    volume = models.TextField(null=True)
    ventilation_share = models.FloatField(null=True)


class Fan(Item):
    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="fans")
    direction = models.TextField()
    flow = models.TextField()
    count = models.PositiveIntegerField(null=True)
    derating = models.FloatField(null=True)
    start = models.TextField(null=True)
    delay = models.TextField(null=True)
    ramp = models.TextField(null=True)
    unavailability = models.JSONField()


class Source(Item):
    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="sources")
    gas = models.JSONField()
    inventory = models.TextField(null=True)
    pressure = models.TextField(null=True)
    temperature = models.TextField(null=True)
    max_flow = models.TextField(null=True)
    isolation = models.JSONField(null=True)


class OperatingMode(Item):
    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="modes")
    description = models.TextField(null=True)
    fans = models.JSONField(null=True)
    sources = models.JSONField(null=True)
    external = models.JSONField(null=True)


class Component(Item):
    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="components")
    failure_mode = models.TextField(null=True)
    source = models.TextField(null=True)
    sources = models.JSONField(null=True)
    count = models.PositiveIntegerField(null=True)
    failure_rate = models.TextField(null=True)
    demands = models.TextField(null=True)
    length = models.TextField(null=True)
    diameter_to_wall = models.FloatField(null=True)
    conditional_probability = models.FloatField(null=True)
    isolated = models.BooleanField(null=True)
    planned = models.BooleanField(null=True)
    leak = models.JSONField(null=True)
    amount = models.TextField(null=True)
    duration = models.TextField(null=True)
    zone = models.TextField(null=True)
    modes = models.JSONField(null=True)
    fatality_factor = models.FloatField(null=True)
    basis = models.TextField(null=True)
