"""What opens an area's class to a worker who has no account."""

import secrets
from functools import partial

from django.db import models
from django.urls import reverse

from assessments.models.area import Area

# 128 bits. A longer key would make the QR code finer, and harder to scan.
# As a partial, it can be written in a migration that imports nothing of ours.
new_door_key = partial(secrets.token_urlsafe, 16)


class Door(models.Model):
    """The key is not hashed, since every new sign prints it."""

    area = models.OneToOneField(Area, models.CASCADE, related_name="door")
    key = models.CharField(max_length=32, unique=True, default=new_door_key)

    def __str__(self) -> str:
        return f"The door of {self.area}"

    def get_absolute_url(self) -> str:
        return reverse("door", args=[self.key])


class ReplacedDoorKey(models.Model):
    """It opens nothing. It is kept so that a sign which holds it still leads to its area."""

    area = models.ForeignKey(Area, models.CASCADE, related_name="+")
    key = models.CharField(max_length=32, unique=True)

    def __str__(self) -> str:
        return f"A replaced door key of {self.area}"


class DoorPolicy(models.Model):
    """The site's one row. With none, keys open their doors."""

    keys_are_off = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"Door keys are {'off' if self.keys_are_off else 'on'}"
