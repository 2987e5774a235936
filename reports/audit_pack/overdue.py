"""What an auditor would ask about: each warning, and each area with no class to rely on."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from assessments.models import Area
from assessments.operation.services.status import status_of
from assessments.status.current import Status
from odhweb.reading.writing import Cell


def overdue_rows(areas: Iterable[Area], now: datetime) -> Iterator[Sequence[Cell]]:
    yield ["Area", "Name", "Division", "Responsible engineer", "What", "Since"]
    for area in areas:
        for what, since in _late(status_of(area, now)):
            yield [area.code, area.name, area.division.code, str(area.responsible or ""), what, since]


def _late(status: Status) -> Iterator[tuple[str, str]]:
    yield from ((warning["text"], warning["since"] or "") for warning in status["warnings"])
    if status["status"] == "unassessed":
        yield "No approval is in force", ""
    for test in status["tests"]:
        if test["last_passed"] is None:
            yield f"No passed test of “{test['safeguard']}” is recorded", ""
