"""What lists have in common."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from django.db.models import Model, Q, QuerySet

from odhweb.accounts.access import Visitor, readable_divisions
from odhweb.accounts.models import Division

Row = TypeVar("Row", bound=Model)


def divisions_named(codes: Iterable[str]) -> QuerySet[Division]:
    return Division.objects.filter(Q(*(("code__iexact", code) for code in codes), _connector=Q.OR))


def listed_divisions(user: Visitor, query: Mapping[str, Any]) -> QuerySet[Division]:
    """Those that the user may read, narrowed to those that the query names."""
    readable = readable_divisions(user)
    return readable & divisions_named(query["division"]) if "division" in query else readable


def narrowed(rows: QuerySet[Row], query: Mapping[str, Any], **lookups: str) -> QuerySet[Row]:
    """`lookups` gives the lookup for each parameter; those that the query has are applied."""
    return rows.filter(**{lookup: query[name] for name, lookup in lookups.items() if name in query})
