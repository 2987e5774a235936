"""Look-ups of one row whose SQL is built once: the ORM takes longer to build such a query than to run it."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Generic, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection
from django.db.models import Model, QuerySet

Row = TypeVar("Row", bound=Model)


class PreparedLookup(Generic[Row]):
    """Gives what `build(*values).select_related(related).first()` would. Only the SQL is kept, never a row.

    `build` is called once, with the `stand_ins`: text or whole numbers that occur nowhere else in its query.
    Its SQL must not depend on their values.
    """

    def __init__(self, build: Callable[..., QuerySet[Row]], *stand_ins: str | int, related: str) -> None:
        self._build, self._stand_ins, self._related = build, stand_ins, related

    @cached_property
    def _compiled(self) -> tuple[Any, str, tuple[Any, ...], dict[int, Any]]:
        rows = self._build(*self._stand_ins).select_related(None).select_related(self._related).order_by()
        compiler = rows.query.get_compiler(DEFAULT_DB_ALIAS)
        sql, parameters = compiler.as_sql()
        converters = compiler.get_converters([column for column, _, _ in compiler.select])
        return compiler, sql, tuple(parameters), converters

    def __call__(self, *values: str | int | None) -> Row | None:
        compiler, sql, parameters, converters = self._compiled
        given = dict(zip(self._stand_ins, values, strict=True))
        with connection.cursor() as cursor:
            cursor.execute(sql, [given.get(parameter, parameter) for parameter in parameters])
            found = cursor.fetchone()
        if found is None:
            return None
        [columns] = compiler.apply_converters([found], converters)
        row: Row = _instance(compiler.query.model, columns, self._related)
        return row


def _instance(model: Any, values: list[Any], related: str) -> Any:
    """The columns of each model along `related` follow those of the one before."""
    names = [field.attname for field in model._meta.concrete_fields]
    row = model.from_db(DEFAULT_DB_ALIAS, names, values[: len(names)])
    name, _, further = related.partition("__")
    if name:
        related_model = model._meta.get_field(name).related_model
        setattr(row, name, _instance(related_model, values[len(names) :], further))
    return row
