"""Editions and their rates. Keys are the primary keys, so that every install holds the same shipped rows."""

from collections.abc import Iterable
from typing import Any, ClassVar, TypeVar

from django.db import models
from django.urls import reverse

from odhweb.accounts.models.permanent import RecordIsPermanent
from odhweb.canonical import canonical_json, sha256_of_text
from odhweb.reading.quantities import read_rate

Row = TypeVar("Row", bound="PermanentOncePublished")


class Unit(models.TextChoices):
    PER_HOUR = "/h", "per hour"
    PER_DEMAND = "/demand", "per demand"
    PER_METRE_HOUR = "/m/h", "per metre and hour"
    WELD = "/h*D/t", "per hour, times diameter over wall"


class GuardedQuerySet(models.QuerySet[Row]):
    def published(self) -> "GuardedQuerySet[Row]":
        return self.filter(self.model.IS_PUBLISHED)

    def refuse_published(self) -> None:
        if self.published().exists():
            raise RecordIsPermanent(self.model.__name__)

    def update(self, **kwargs: Any) -> int:
        self.refuse_published()
        return super().update(**kwargs)

    def delete(self) -> tuple[int, dict[str, int]]:
        self.refuse_published()
        return super().delete()


class PermanentOncePublished(models.Model):
    """Guards against a slip in the program. `odhweb verify` finds changes made in the database itself."""

    IS_PUBLISHED: ClassVar[models.Q]

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        self._refuse_published()
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        self._refuse_published()
        return super().delete(*args, **kwargs)

    def _refuse_published(self) -> None:
        GuardedQuerySet(type(self)).filter(pk=self.pk).refuse_published()


class FailureRateSource(PermanentOncePublished):
    """An edition. A shipped one has no date or publisher of its own."""

    IS_PUBLISHED = models.Q(is_published=True)

    key = models.CharField(primary_key=True, max_length=40)
    title = models.CharField(max_length=200)
    citation = models.TextField()
    remark = models.TextField(blank=True)
    is_shipped = models.BooleanField(default=False)
    is_published = models.BooleanField(default=False)
    published_at = models.DateTimeField(null=True, blank=True)
    publisher_name = models.TextField(blank=True)
    content_hash = models.CharField(max_length=64, blank=True)

    objects = GuardedQuerySet.as_manager()

    class Meta:
        verbose_name = "edition"
        constraints = [
            models.CheckConstraint(
                condition=models.Q(is_published=False) | ~models.Q(content_hash=""),
                name="published_edition_has_hash",
            )
        ]

    def __str__(self) -> str:
        return self.key

    def get_absolute_url(self) -> str:
        return reverse("edition", args=[self.key])

    @property
    def audit_subject(self) -> str:
        return f"edition/{self.key}"

    def hash_with(self, rates: Iterable["FailureRate"]) -> str:
        covered = [self.key, self.title, self.citation, self.remark, {r.key: r.content for r in rates}]
        return sha256_of_text(canonical_json(covered))


class FailureRate(PermanentOncePublished):
    IS_PUBLISHED = models.Q(edition__is_published=True)

    key = models.CharField(primary_key=True, max_length=200)
    edition = models.ForeignKey(FailureRateSource, models.PROTECT, related_name="rates")
    position = models.PositiveIntegerField()
    table = models.CharField(max_length=200, blank=True)
    component = models.CharField(max_length=200)
    failure_mode = models.CharField(max_length=200)
    # As typed, such as "2 /yr". `unit` is the one that it converts to.
    text = models.CharField(max_length=200)
    unit = models.CharField(max_length=16, choices=Unit.choices)
    leak_area = models.CharField(max_length=200, blank=True)
    basis = models.TextField(blank=True)
    replaces = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="replacements")
    derived_from = models.ForeignKey(
        "ExperienceRecord", models.PROTECT, null=True, blank=True, related_name="derived_rates"
    )

    objects = GuardedQuerySet.as_manager()

    class Meta:
        ordering = ["position"]
        constraints = [
            models.UniqueConstraint(fields=["edition", "replaces"], name="replaced_once_in_an_edition")
        ]

    def __str__(self) -> str:
        return self.key

    def get_absolute_url(self) -> str:
        return reverse("rate", args=[self.key])

    @property
    def value(self) -> float:
        """In `unit`."""
        return read_rate(self.text)[0]

    @property
    def content(self) -> dict[str, str | None]:
        """What its edition's hash covers."""
        return {
            "table": self.table,
            "component": self.component,
            "failure_mode": self.failure_mode,
            "rate": self.text,
            "unit": self.unit,
            "leak_area": self.leak_area,
            "basis": self.basis,
            "replaces": self.replaces_id,
        }

    def _refuse_published(self) -> None:
        super()._refuse_published()
        GuardedQuerySet(FailureRateSource).filter(pk=self.edition_id).refuse_published()
