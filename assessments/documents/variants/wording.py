"""A fault of a changed document. Nobody sees that document, so a position in it would say nothing."""

from assessments.documents.schema import NAMED_LISTS, Document
from assessments.documents.schema.lookup import label_at
from assessments.documents.values.shapes import BAD, at_path, capitalised
from assessments.documents.variants.changes import entry_words
from odhweb.reading.problems import Problem


def fault_in_words(tree: Document, problem: Problem) -> str:
    entry, within = problem.path[:2], problem.path[2:]
    name = at_path(tree, (*entry, "name")) if len(entry) == 2 and entry[0] in NAMED_LISTS else BAD
    if name is BAD:
        words = [label_at((), problem.path)]
    else:
        words = [
            capitalised(entry_words(NAMED_LISTS[str(entry[0])].noun, str(name))),
            label_at(entry, within),
        ]
    return ": ".join(filter(None, [*words, problem.message]))
