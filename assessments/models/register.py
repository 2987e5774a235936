"""Approvals that were signed on paper, and the codes that areas once had."""

from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone

from assessments.models.area import Area
from assessments.models.assessment import State
from odhweb.accounts.models import User
from odhweb.accounts.models.permanent import Permanent


class PaperApproval(models.Model):
    """An analysis that was signed elsewhere. A correction is another row, which supersedes this one."""

    area = models.ForeignKey(Area, models.PROTECT, related_name="paper_approvals")
    state = models.CharField(max_length=16, choices=State.choices, default=State.APPROVED)
    reference = models.CharField(max_length=200)
    approved_on = models.DateField()
    review_due = models.DateField()
    # Each has name, odh_class, odh_class_without_ventilation and phi. The last two may be null.
    modes = models.JSONField()
    gases = models.JSONField(default=list)
    # The site's default standard when it was registered, which says what its classes call for.
    standard = models.CharField(max_length=64, default="feshm-5064")
    # The file is stored under its hash, as a drawing is. Empty where no copy was given.
    pdf_sha256 = models.CharField(max_length=64, blank=True)
    registered_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    registered_at = models.DateTimeField(default=timezone.now)
    reminded_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["area"], condition=models.Q(state="approved"), name="one_paper_in_force"
            )
        ]

    def __str__(self) -> str:
        return f"paper approval “{self.reference}” of {self.area.code}"

    @property
    def audit_subject(self) -> str:
        return f"paper/{self.pk}"


class FormerCode(Permanent):
    """It leads to its area for good, being printed on signs and notes. Only that area may take it back."""

    area = models.ForeignKey(Area, models.PROTECT, related_name="former_codes")
    code = models.CharField(max_length=64)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(Lower("code"), name="former_code_unique_in_any_case")]

    def __str__(self) -> str:
        return self.code
