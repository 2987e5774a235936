"""Finding areas by gas."""

from collections.abc import Iterable

from django.db.models import Q, QuerySet

from assessments.documents.gases import KNOWN_GASES, as_column, from_column, plain_names
from assessments.models import Area
from odhweb.reading.problems import InvalidInput
from odhweb.reading.wording import quoted, suggestion


def gases_in(areas: QuerySet[Area]) -> list[str]:
    columns = areas.order_by().values_list("gases", flat=True).distinct()
    return plain_names(name for column in columns for name in from_column(column))


def holds_gas(typed: str) -> Q:
    """For a mixture, each of its parts."""
    return Q(*(("gases__icontains", as_column([name])) for name in plain_names([typed])))


def with_any_gas(areas: QuerySet[Area], typed: Iterable[str]) -> QuerySet[Area]:
    """A misspelt gas is refused, since an empty list would say that the site has none of it."""
    wanted = Q()
    for text in typed:
        if not set(plain_names([text])) <= set(KNOWN_GASES) and not areas.filter(holds_gas(text)).exists():
            raise InvalidInput.at(
                ("gas",), f"{quoted(text)} is not a known gas.{suggestion(text, KNOWN_GASES)}"
            )
        wanted |= holds_gas(text)
    return areas.filter(wanted)
