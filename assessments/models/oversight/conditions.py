"""The conditions that signers add, and the inspections that check all of an area's."""

from django.db import models
from django.utils import timezone

from assessments.models.area import Area
from assessments.models.review import Approval
from odhweb.accounts.models import User
from odhweb.accounts.models.permanent import Permanent


class Condition(Permanent):
    """With a due date it stands until an officer closes it. Without, it stands as long as its approval."""

    approval = models.ForeignKey(Approval, models.PROTECT, related_name="conditions")
    text = models.TextField()
    due = models.DateField(null=True, blank=True)
    # The end of that day at the site.
    overdue_from = models.DateTimeField(null=True, blank=True)
    # It concerns entry, so it is shown at the door and on the sign.
    at_door = models.BooleanField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class ConditionClosing(Permanent):
    condition = models.OneToOneField(Condition, models.PROTECT, related_name="closing")
    comment = models.TextField()
    closed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    closed_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"closing of condition {self.condition_id}"


class Inspection(Permanent):
    area = models.ForeignKey(Area, models.PROTECT, related_name="inspections")
    # The audit subject of the revision or paper that was in force. One signed later ends the inspection.
    approval = models.CharField(max_length=64)
    conditions_hold = models.BooleanField()
    # The texts of those that were found broken, if the inspector named any.
    broken = models.JSONField(default=list, blank=True)
    comment = models.TextField(blank=True)
    inspected_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"inspection {self.pk} of {self.area}"
