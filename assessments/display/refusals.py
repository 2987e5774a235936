"""A refusal for a person, who knows a field by its label and not by its key."""

from collections.abc import Iterable

from assessments.documents.schema import DOCUMENT
from assessments.documents.schema.lookup import label_at
from assessments.documents.values.shapes import capitalised
from odhweb.reading.problems import Problem


def in_words(problem: Problem) -> str:
    """A file's fault has its line, and its place as that file spells it. A form's message stands alone.

    >>> in_words(Problem(("components", 3, "failure_rate"), "Give a rate."))
    'Row 4 › failure rate: Give a rate.'
    >>> in_words(Problem(("comment",), "Say why you are returning it."))
    'Say why you are returning it.'
    """
    match problem.path:
        case _ if problem.line:
            return capitalised(str(problem))
        case (str(heading),) if not (heading.isidentifier() and heading.islower()):
            return str(problem)
        case (top, *_) if top in DOCUMENT.keys:
            return f"{label_at((), problem.path).replace('Components › ', 'Row ', 1)}: {problem.message}"
        case (_, _, _, *_):
            return f"{problem.message} ({label_at((), problem.path).replace('_', ' ')})"
    return problem.message


def all_in_words(problems: Iterable[Problem]) -> str:
    return " ".join(map(in_words, problems))
