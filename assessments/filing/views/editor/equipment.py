"""What the editor's equipment tab asks of the server."""

from contextlib import suppress
from typing import Any

from django.http import HttpRequest

from assessments.documents import Document
from assessments.documents.checking import walk
from assessments.documents.equipment import edits
from assessments.documents.equipment.conditions import conditions_of
from assessments.documents.equipment.kinds import KINDS
from assessments.documents.equipment.listing import listed_in, writers_of
from assessments.documents.equipment.questions import Question
from assessments.filing.views.editor.exchange import Answer, Sent, editor_route
from assessments.models import Assessment
from assessments.services.neighbours import with_neighbours
from assessments.services.standards import site_library
from odhweb.accounts.access import signed_in
from odhweb.reading.display import System
from odhweb.reading.metric import in_units
from odhweb.reading.problems import InvalidInput, Problem, Refused


def catalogue_json(units: System) -> list[dict[str, Any]]:
    """`static/js/editor/sections/equipment.js` has the type."""
    return [
        {
            "name": kind.name,
            "title": kind.title,
            "picture": kind.picture,
            "questions": [_question_json(question, units) for question in kind.questions],
        }
        for kind in KINDS.values()
    ]


def _question_json(question: Question, units: System) -> dict[str, Any]:
    return {
        "name": question.name,
        "text": question.text,
        "hint": question.hint,
        "usual": [*question.usual, *["unknown"] * (question.may_be_unknown and question.is_for_everyone)],
        "standard": in_units(question.default, units) if isinstance(question.default, str) else "",
        "is_flag": question.is_flag,
        "is_for_everyone": question.is_for_everyone,
    }


@editor_route
def written(request: HttpRequest, draft: Assessment) -> Answer:
    """The tree after an action on one entry, if any, with each entry's rows up to date. Stores nothing."""
    sent, library, user = Sent(request), site_library(), signed_in(request)
    before, action = sent.tree(draft), sent.get("action", str)
    walked = walk(_after(before, action, sent.get("index", int)) if action else before, library)
    tree = walked.expansion.tree
    answer: Answer = {"tree": tree, "differing": [], "unused": [], "conditions": []}
    with suppress(InvalidInput):
        document = walk(with_neighbours(tree, user), library).checked().document
        for index, writer in writers_of(document, library.newest).items():
            answer["differing"] += [index] * edits.has_other_rows(document, writer)
            answer["unused"] += [Problem(("equipment", index, key), "").place for key in writer.unused]
        answer["conditions"] = conditions_of(document)[len(set(document.get("conditions", []))) :]
    return answer


def _after(tree: Document, action: str, index: int) -> Document:
    entries = listed_in(tree, "equipment")
    if index not in range(len(entries)) or action not in ("delete", "take-over", "renew"):
        raise InvalidInput.at(("action",), "There is no such action, or no such equipment.")
    if action == "renew":
        return edits.with_rows_renewed(tree, [entries[index].get("name")])
    try:
        return (edits.without_entry if action == "delete" else edits.taken_over)(tree, index)
    except Refused as refusal:
        raise InvalidInput.at((), str(refusal)) from None
