"""Where a document is held: the lists that have a table, a row an entry, and the revision's own columns."""

from django.db import models

from assessments.documents.schema import DOCUMENT
from assessments.documents.values.shapes import Group, ListOf
from assessments.models.assessment import Assessment
from assessments.models.columns import add_columns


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
    # Released as nullable, though the key is required.
    volume = models.TextField(null=True)


class Fan(Item):
    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="fans")


class Source(Item):
    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="sources")


class OperatingMode(Item):
    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="modes")


class Component(Item):
    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="components")


TABLES: dict[str, type[Item]] = {
    "zones": Zone,
    "fans": Fan,
    "sources": Source,
    "modes": OperatingMode,
    "components": Component,
}
# The format is not stored, and the area's keys are in `area_details`.
REVISION_COLUMNS = [name for name in DOCUMENT.keys if name not in {"format", "area", *TABLES}]


def _add_declared_columns() -> None:
    add_columns(Assessment, (DOCUMENT.keys[name] for name in REVISION_COLUMNS if name != "title"), blank=True)
    for name, table in TABLES.items():
        entries, written_out = DOCUMENT.fields[name], {"name", "volume"} if table is Zone else {"name"}
        assert isinstance(entries, ListOf)
        assert isinstance(entries.entry, Group)
        add_columns(table, (key for key in entries.entry.keys.values() if key.name not in written_out))


_add_declared_columns()
