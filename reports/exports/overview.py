"""The site overview as rows: what the status route says of each area."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.utils import timezone

from assessments.models import Area
from assessments.operation.services.status import status_of
from odhweb.reading.writing import Cell

_HEADINGS = {
    "area": "Area",
    "name": "Name",
    "division": "Division",
    "status": "Status",
    "odh_class": "ODH class",
    "odh_class_without_ventilation": "ODH class without ventilation",
    "phi": "φ (1/h)",
    "current_mode": "Current mode",
    "out_of_service": "Safeguard out of service",
    "pending_class": "Class of a submitted revision, if higher",
    "corrected_rate_class": "Class under a corrected rate, if higher",
    "revision": "Revision",
    "approved_at": "Approved",
    "review_due": "Review due",
    "demonstration": "Demonstration record",
    "recalculated_class": "Class when recalculated, if higher",
    "recalculation": "Recalculation",
    "gases": "Gases",
    "basis": "Basis",
    "reference": "Reference on paper",
    "responsible": "Responsible engineer",
    "former_codes": "Former codes",
    "highest_class": "Highest class that it can have",
    "warnings": "Warnings",
    "closed": "Closed",
    "building": "Building",
    "floor": "Floor",
    "contact": "Contact",
}


def overview_rows(areas: Iterable[Area]) -> Iterator[Sequence[Cell]]:
    now = timezone.now()
    yield list(_HEADINGS.values())
    for area in areas:
        status: dict[str, Any] = dict(status_of(area, now))
        status["warnings"] = "\n".join(warning["text"] for warning in status["warnings"])
        status |= {"out_of_service": bool(status["out_of_service"]), "review_due": area.review_due}
        status |= {key: ", ".join(status[key]) for key in ("gases", "former_codes")}
        status["closed"] = "Do not enter" if status["closed"] else ""
        status["responsible"] = str(area.responsible or "")
        paper = status["paper"] or {}
        status |= {
            "reference": paper.get("reference"),
            "approved_at": paper.get("approved_on", status["approved_at"]),
        }
        # A spreadsheet takes an empty cell for 0, and no class must never read as class 0.
        status |= {
            key: "none"
            for key in ("odh_class", "odh_class_without_ventilation", "highest_class")
            if status[key] is None
        }
        yield [status[key] for key in _HEADINGS]
