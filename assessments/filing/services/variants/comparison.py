"""What a revision and each of its alternatives give today. Nothing is stored."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from assessments.documents import Document, check_document
from assessments.documents.record import result_of
from assessments.documents.variants.changes import Changed
from assessments.documents.variants.comparing import as_written
from assessments.documents.variants.wording import fault_in_words
from assessments.filing.services.variants.side_by_side import mode_figures
from assessments.models import Alternative, Assessment, State
from assessments.services.neighbours import Neighbours
from assessments.services.standards import site_library
from odhweb.accounts.models import User
from odhweb.reading.problems import InvalidInput

_MOST_FAULTS_SHOWN = 5
_KEPT_IN_A_RECORD = ("name", "remark", "described", "faults", "blocking", "modes")


class Comparison:
    """Every design has the record's failure rates, this program and the neighbours' present φ."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        self.content, self._neighbours = content, Neighbours()
        self.document: Document = as_written(content["document"])

    @cached_property
    def library(self) -> Mapping[str, str]:
        library = site_library()
        library.update(self.content["library"])
        return library

    def assessed(self) -> dict[str, Any]:
        return self._figures(self.document, None)

    def of(self, alternative: Alternative) -> dict[str, Any]:
        """With one change lost it has no figures, since they would be another design's."""
        changed = Changed(self.document, alternative.changes)
        lost = [f"No longer applies: {each}" for each in changed.outcomes if each.why_not]
        figures = _failed(lost) if lost else self._figures(changed.tree, alternative.updated_by)
        return figures | {
            "id": alternative.pk,
            "name": alternative.name,
            "remark": alternative.remark,
            "in_note": alternative.in_note,
            "changes": alternative.changes,
            "described": [each.words + " (as assessed)" * each.is_moot for each in changed.outcomes],
        }

    def _figures(self, tree: Document, user: User | None) -> dict[str, Any]:
        try:
            checked = check_document(self._neighbours.filled(tree, user), self.library)
            result = result_of(checked, sensitivity=True)
        except InvalidInput as invalid:
            return _failed(fault_in_words(tree, each) for each in invalid.problems[:_MOST_FAULTS_SHOWN])
        blocking = [each["message"] for each in result["findings"] if each["severity"] == "blocking"]
        return {"faults": [], "blocking": blocking, "modes": mode_figures(result)}


def _failed(faults: Iterable[str]) -> dict[str, Any]:
    return {"faults": list(faults), "blocking": [], "modes": []}


def compared(assessment: Assessment) -> dict[str, Any]:
    comparison = Comparison(assessment.record.content)
    alternatives = assessment.alternatives.select_related("updated_by")
    return {"assessed": comparison.assessed(), "alternatives": list(map(comparison.of, alternatives))}


def for_the_record(draft: Assessment, content: Mapping[str, Any]) -> dict[str, Any]:
    """The record's key `alternatives`, or nothing if none is meant for the note."""
    comparison = Comparison(content)
    chosen = map(comparison.of, draft.alternatives.filter(in_note=True).select_related("updated_by"))
    considered = [{key: each[key] for key in _KEPT_IN_A_RECORD} for each in chosen]
    return {"alternatives": considered} if considered else {}


def considered_in(assessment: Assessment) -> list[dict[str, Any]]:
    """The record's, or for a draft what its submission would put there."""
    content = assessment.record.content
    if assessment.state == State.DRAFT:
        content = for_the_record(assessment, content)
    return list(content.get("alternatives", []))
