"""What a paper would undo or lower in an area that is registered already."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from assessments.models import PaperApproval, State
from assessments.register.reading.papers import Paper
from assessments.services.class_changes import ClassChange, compare


def papers_of(code: str) -> list[PaperApproval]:
    """Oldest first."""
    return list(PaperApproval.objects.filter(area__code__iexact=code).select_related("area"))


def changes_by(paper: Paper, history: Sequence[PaperApproval]) -> list[ClassChange]:
    """From the last entry, even if that was retired. A class without ventilation is listed if it falls."""
    if not history:
        return []
    last = history[-1]
    changes = compare(last.area.code, _classes(last.modes), _classes(paper.modes))
    side = "odh_class_without_ventilation", ", without ventilation"
    unaided = compare(last.area.code, _classes(last.modes, *side), _classes(paper.modes, *side))
    return changes + [each for each in unaided if each.falls and each.after is not None]


def _classes(
    modes: Iterable[Mapping[str, Any]], key: str = "odh_class", words: str = ""
) -> dict[str, int | None]:
    return {mode["name"] + words: mode[key] for mode in modes}


def doubts_about(paper: Paper, history: Sequence[PaperApproval]) -> Iterator[str]:
    """Signs that a row is older than what the site has, as when a table is imported again."""
    if not history:
        return
    *earlier, last = history
    signed = (paper.reference, paper.approved_on, paper.modes)
    if last.state == State.RETIRED:
        yield "The area was retired. This would bring it back."
    elif last.approved_on > paper.approved_on:
        yield f"The approval in force was signed later, on {last.approved_on}."
    elif (last.reference, last.approved_on) == signed[:2] and any(
        (each.reference, each.approved_on) == signed[:2] for each in earlier
    ):
        yield "This entry has been corrected here. This would replace the correction."
    if any(each.falls for each in changes_by(paper, history)):
        yield "It lowers a class."


def overwritten_by(paper: Paper, history: Sequence[PaperApproval]) -> list[str]:
    known = history[-1].area.whereabouts if history else {}
    return [
        f"It changes the {key} from “{known[key]}” to “{value}”."
        for key, value in paper.whereabouts.items()
        if known.get(key) and known[key] != value
    ]
