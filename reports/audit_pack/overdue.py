"""What an auditor would ask about: all that is late, and each area with no class to rely on."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any

from assessments.models import Area
from assessments.operation.services.status import status_of
from assessments.services.approved_figures import iso_time
from odhweb.reading.writing import Cell


def overdue_rows(areas: Iterable[Area], now: datetime) -> Iterator[Sequence[Cell]]:
    yield ["Area", "Name", "Division", "Responsible engineer", "What", "Since"]
    for area in areas:
        for what, since in _late(status_of(area, now), iso_time(now)):
            yield [area.code, area.name, area.division.code, str(area.responsible or ""), what, since]


def _late(status: Mapping[str, Any], now: str) -> Iterator[tuple[str, str]]:
    if status["status"] == "retired":
        return
    if status["status"] == "unassessed":
        yield "No approval is in force", ""
    if status["status"] == "review-overdue":
        yield "The review is overdue", status["review_due"]
    for test in status["tests"]:
        if test["overdue"]:
            yield f"The test of “{test['safeguard']}” is overdue", test["due"]
        elif test["last_passed"] is None:
            yield f"No passed test of “{test['safeguard']}” is recorded", ""
    for outage in status["out_of_service"]:
        back = outage["expected_back"]
        late = f", and was expected back by {back}" if back and back <= now else ""
        yield f"“{outage['safeguard']}” is out of service{late}", outage["since"]
    if status["recalculated_class"]:
        yield f"Recalculated, it is class {status['recalculated_class']}, and needs a new revision", ""
    if status["recalculation"] == "failed":
        yield "It cannot be recalculated, and needs a new revision", ""
    if status["pending_class"]:
        yield f"A revision that is not approved gives class {status['pending_class']}", ""
