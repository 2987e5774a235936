"""A table's rows to JSON lines and back, exactly. Django's own serialisers cut times to milliseconds."""

import json
from base64 import b64encode
from collections.abc import Iterable
from datetime import date, time, timedelta
from decimal import Decimal
from itertools import islice
from typing import IO, Any
from uuid import UUID

from django.db import connection
from django.db.models import Field, JSONField, Model
from django.utils.duration import duration_iso_string

from hosting.backup.archive import BackupError, Table

# Few, since one row may hold a whole assessment.
_ROWS_AT_ONCE = 200


def dump(model: type[Model], lines: IO[bytes]) -> Table:
    fields = _fields(model)
    rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in fields.values()))
    count = 0
    for row in rows.iterator(_ROWS_AT_ONCE):
        lines.write(json.dumps(row, default=_as_text).encode() + b"\n")
        count += 1
    return Table(columns=list(fields), rows=count, last_id=_last_id(model))


def load(model: type[Model], table: Table, lines: Iterable[bytes]) -> None:
    """By plain INSERT: a model's defaults, signals and guards have had their turn."""
    name, known, quote = model._meta.db_table, _fields(model), connection.ops.quote_name
    if sorted(known) != sorted(table.columns):
        raise BackupError(f"The columns of its table {name} are not those that its migrations make.")
    fields = [known[column] for column in table.columns]
    columns, places = ", ".join(map(quote, table.columns)), ", ".join(["%s"] * len(fields))
    rows = (
        [_for_database(field, value) for field, value in zip(fields, json.loads(line), strict=True)]
        for line in lines
    )
    with connection.cursor() as cursor:
        while batch := list(islice(rows, _ROWS_AT_ONCE)):
            cursor.executemany(f"INSERT INTO {quote(name)} ({columns}) VALUES ({places})", batch)
    if (count := model._base_manager.count()) != table.rows:
        raise BackupError(f"Its table {name} has {count} rows, and should have {table.rows}.")
    if table.last_id:
        _set_last_id(model, table.last_id)


def _fields(model: type[Model]) -> dict[str, "Field[Any, Any]"]:
    return {field.column: field for field in model._meta.local_fields if field.column and not field.generated}


def _as_text(value: object) -> str:
    """As the field's `to_python` reads it."""
    match value:
        case date() | time():
            return value.isoformat()
        case timedelta():
            return duration_iso_string(value)
        case bytes() | memoryview():
            return b64encode(value).decode()
        case Decimal() | UUID():
            return str(value)
    raise TypeError(f"A backup cannot hold a {type(value).__name__}.")


def _for_database(field: "Field[Any, Any]", value: object) -> Any:
    if value is None and isinstance(field, JSONField) and not field.null:
        return connection.ops.adapt_json_value(None, None)
    return field.get_db_prep_save(field.to_python(value), connection)


def _last_id(model: type[Model]) -> int | None:
    meta = model._meta
    if meta.auto_field is None:
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [meta.db_table])
        else:
            query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            cursor.execute(query, [connection.ops.quote_name(meta.db_table), meta.pk.column])
        counted = cursor.fetchone()[0]
    highest = model._base_manager.order_by("-pk").values_list("pk", flat=True).first()
    return max(counted or 0, highest or 0)


def _set_last_id(model: type[Model], last_id: int) -> None:
    meta = model._meta
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [meta.db_table])
            cursor.execute(
                "INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [meta.db_table, last_id]
            )
        else:
            query = "SELECT setval(pg_get_serial_sequence(%s, %s), %s)"
            cursor.execute(query, [connection.ops.quote_name(meta.db_table), meta.pk.column, last_id])
