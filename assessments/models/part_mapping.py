"""What a division has said of the types and lines in its lists of parts."""

from django.db import models

from assessments.models.area import Area
from odhweb.accounts.models import Division


class PartMapping(models.Model):
    """The answers of an area's last imports. The division keeps them if the area goes."""

    division = models.ForeignKey(Division, models.CASCADE, related_name="+")
    area = models.ForeignKey(Area, models.SET_NULL, null=True, related_name="+")
    # As `documents.part_lists.questions.Questions.memory` gives them.
    answers = models.JSONField(default=dict)
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["updated_at", "pk"]
        constraints = [models.UniqueConstraint(fields=["division", "area"], name="one_part_mapping_an_area")]

    def __str__(self) -> str:
        return f"Mapping of {self.area or self.division}"
