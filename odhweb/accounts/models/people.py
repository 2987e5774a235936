"""Who may do what, and where."""

from django.contrib.auth.models import AbstractUser
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone


class User(AbstractUser):
    """A superuser is an administrator, who reads everything but files and signs only through a role."""

    # Empty for one who takes the site's.
    units = models.CharField(max_length=2, choices=[("us", "US"), ("si", "SI")], blank=True, default="")
    wants_weekly_mail = models.BooleanField(default=True, db_default=True)
    # A day of the last week that is dealt with. The first mail comes in the week after joining.
    week_mailed = models.DateField(null=True, blank=True, default=timezone.localdate)

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    @property
    def audit_subject(self) -> str:
        return f"user {self.pk}"

    @property
    def uses_single_sign_on(self) -> bool:
        return hasattr(self, "identity")


class Division(models.Model):
    code = models.CharField(max_length=32, unique=True, help_text="As documents name it, such as PPD.")
    name = models.CharField(max_length=200)
    required_signatures = models.PositiveSmallIntegerField(
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(10)],
        help_text="How many safety officers must sign an assessment.",
    )
    review_years = models.PositiveSmallIntegerField(
        "years to review",
        default=3,
        validators=[MinValueValidator(1), MaxValueValidator(20)],
        help_text="An approval falls due for review after this many years.",
    )

    class Meta:
        ordering = ["code"]
        constraints = [
            models.CheckConstraint(condition=models.Q(required_signatures__gte=1), name="at_least_one_signer")
        ]

    def __str__(self) -> str:
        return self.code

    @property
    def audit_subject(self) -> str:
        return f"division {self.code}"


class RoleKind(models.TextChoices):
    VIEWER = "viewer", "Viewer"
    ENGINEER = "engineer", "Engineer"
    OFFICER = "officer", "Safety officer"
    DIRECTOR = "director", "Director"


def role_is_current(path: str = "") -> models.Q:
    """`path` leads from another model to its roles, as `division__roles__` does."""
    return models.Q((f"{path}last_day", None)) | models.Q((f"{path}last_day__gte", timezone.localdate()))


class RoleQuerySet(models.QuerySet["Role"]):
    def current(self) -> "RoleQuerySet":
        return self.filter(role_is_current())


class Role(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="roles")
    division = models.ForeignKey(Division, models.CASCADE, related_name="roles")
    kind = models.CharField(max_length=16, choices=RoleKind.choices)
    last_day = models.DateField(null=True, blank=True)

    objects = RoleQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "division", "kind"], name="role_held_once")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {self.division}"

    @property
    def has_ended(self) -> bool:
        return self.last_day is not None and self.last_day < timezone.localdate()
