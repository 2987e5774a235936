"""Rows that are written once."""

from typing import Any, NoReturn, TypeVar

from django.db import models

Row = TypeVar("Row", bound=models.Model)


class RecordIsPermanent(Exception):
    """Something tried to change or delete a row that is written once."""


class PermanentQuerySet(models.QuerySet[Row]):
    def update(self, **kwargs: Any) -> NoReturn:
        raise RecordIsPermanent(self.model.__name__)

    def delete(self) -> NoReturn:
        raise RecordIsPermanent(self.model.__name__)


class Permanent(models.Model):
    """Guards against a slip in the program. `odhweb verify` finds changes made in the database itself."""

    objects = PermanentQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise RecordIsPermanent(type(self).__name__)
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise RecordIsPermanent(type(self).__name__)
