"""A stored revision beside the present φ of the neighbours that it names."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from assessments.documents import Document
from assessments.documents.neighbours import FIGURES, Unavailable, neighbours_in, with_contributions
from assessments.models import LIVE_STATES, Assessment, OperatingMode, Recalculation, State
from assessments.services.naming_areas import areas_naming
from assessments.services.neighbours import Neighbours


@dataclass(frozen=True, slots=True)
class Present:
    """In `document`, a neighbour that has lost its φ keeps the stored one, and is named in `faults`."""

    document: Document
    faults: list[str]
    # For each neighbour its figures, or why it has none. Empty while all are as stored.
    figures: list[Any]


def present_neighbours(document: Document, neighbours: Neighbours | None = None) -> Present:
    stored = [entry for _, entry in neighbours_in(document)]
    today = [entry for _, entry in neighbours_in((neighbours or Neighbours()).filled(document))]
    reasons = [entry["area"].reason if isinstance(entry["area"], Unavailable) else "" for entry in today]
    faults = [
        f"The neighbour “{old['name']}”: {why}" for old, why in zip(stored, reasons, strict=True) if why
    ]
    kept = iter(old if why else new for old, new, why in zip(stored, today, reasons, strict=True))
    figures = [why or _figures(entry) for entry, why in zip(today, reasons, strict=True)]
    return Present(
        with_contributions(document, lambda entries: [next(kept) for _ in entries]),
        list(dict.fromkeys(faults)),
        figures if figures != list(map(_figures, stored)) else [],
    )


def _figures(entry: dict[str, Any]) -> list[str | None]:
    return [entry.get(key) for key in FIGURES]


def _naming_documents(area_ids: Collection[int] | None) -> dict[tuple[int, int], Document]:
    """Of each live revision that names a neighbour, its contributions. By its id and its area's."""
    modes = OperatingMode.objects.filter(
        assessment__area__in=areas_naming() if area_ids is None else area_ids,
        assessment__state__in=LIVE_STATES,
        external__isnull=False,
    )
    rows = modes.order_by("assessment__area", "assessment", "position")
    documents: dict[tuple[int, int], Document] = {}
    for pk, area_id, code, external in rows.values_list(
        "assessment", "assessment__area", "assessment__area__code", "external"
    ):
        documents.setdefault((pk, area_id), {"area": {"code": code}, "modes": []})["modes"].append(
            {"external": external}
        )
    return {ids: document for ids, document in documents.items() if any(neighbours_in(document))}


def revisions_behind(area_ids: Collection[int] | None = None) -> Iterator[tuple[int, int]]:
    """The ids of each revision, and of its area, whose neighbours have moved since it was last calculated."""
    documents, neighbours = _naming_documents(area_ids), Neighbours()
    if not documents:
        return
    naming = [pk for pk, _ in documents]
    found = Recalculation.objects.filter(assessment__in=naming)
    used = dict(found.values_list("assessment", "neighbours"))
    drafts = Assessment.objects.filter(pk__in=naming, state=State.DRAFT).exclude(unfinished_json="")
    out_of_date = set(drafts.values_list("pk", flat=True))
    for (pk, area_id), document in documents.items():
        present = present_neighbours(document, neighbours)
        if present.figures != used.get(pk, []) and not (present.faults and pk in out_of_date):
            yield pk, area_id
