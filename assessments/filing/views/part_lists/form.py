"""The questions about a list as the fields of a form, and the answers that the form sends back."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from django.http import QueryDict

from assessments.documents import Document
from assessments.documents.part_lists.answers import (
    FAILURE,
    INTO_THE_AREA,
    LINE,
    MAX_FAILURES,
    MAX_LINES,
    PIPED_AWAY,
)
from assessments.documents.part_lists.proposals import KINDS, assumed_in
from assessments.documents.part_lists.questions import Question, Questions, state_of
from assessments.documents.part_lists.reading import PartTable
from assessments.documents.values.shapes import BAD, at_path
from odhweb.canonical import canonical_json, sha256_of_text
from odhweb.reading.problems import KeyPath, Problem
from odhweb.reading.wording import counted

_KINDS = [("", "Choose…"), *((name, kind.title) for name, kind in KINDS.items())]
_MODELS = [("", "As suits the line"), ("equilibrium", "Equilibrium"), ("frozen", "Frozen")]
_OUTLETS = [(INTO_THE_AREA, "Into this area"), (PIPED_AWAY, "Into a pipe that leads out of it")]
_TAGS_SHOWN = 3


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    value: str
    error: str
    hint: str = ""
    placeholder: str = ""
    choices: Sequence[tuple[str, str]] = ()
    is_flag: bool = False
    suggestions: str = ""


@dataclass
class Entry:
    """One type or line. `hidden` ties its fields to it, and `folded` are lines of seldom used fields."""

    title: str
    about: str
    is_remembered: bool
    hidden: dict[str, str]
    fields: list[Field]
    folded: list[list[Field]] = field(default_factory=list)
    summary: str = ""
    caveat: str = ""

    @property
    def is_open(self) -> bool:
        return any(each.error for line in self.folded for each in line)


class QuestionForm:
    """`unplaced` are the problems that no field shows."""

    def __init__(
        self, questions: Questions, problems: Sequence[Problem], sources: Sequence[Document]
    ) -> None:
        self._answers, self.unplaced = questions.answers(), list(problems)
        self._sources = {source["name"]: source for source in sources}
        self.source_names = list(self._sources)
        self.types = [self._type(f"type-{at}", each) for at, each in enumerate(questions.types.values())]
        self.lines = [self._line(f"line-{at}", each) for at, each in enumerate(questions.lines.values())]
        self.outlets = [
            (name, self._field(f"outlet-{at}", ("outlets", name), f"“{name}” leads", choices=_OUTLETS))
            for at, name in enumerate(questions.outlets)
        ]
        by_reason = defaultdict(list)
        for tag, reason in questions.left_out.items():
            by_reason[" ".join(reason.split())].append(tag)
        self.left_out = "\n".join(f"{', '.join(tags)}: {reason}" for reason, tags in by_reason.items())

    @property
    def faulty(self) -> list[tuple[str, Field]]:
        return [
            (entry.title, each)
            for entry in (*self.types, *self.lines)
            for line in (entry.fields, *entry.folded)
            for each in line
            if each.error
        ]

    def _field(
        self,
        name: str,
        path: KeyPath,
        label: str,
        hint: str = "",
        *,
        placeholder: str = "",
        choices: Sequence[tuple[str, str]] = (),
    ) -> Field:
        value = at_path(self._answers, path)
        error = " ".join(each.message for each in self.unplaced if each.path == path)
        self.unplaced = [each for each in self.unplaced if each.path != path]
        suggestions = {"source": "source-names", "failure_rate": "library-keys"}.get(str(path[-1]), "")
        shown = "" if value is BAD or value is False else str(value)
        return Field(name, label, shown, error, hint, placeholder, choices, path[-1] == "vents", suggestions)

    def _type(self, prefix: str, question: Question) -> Entry:
        path, failures = ("types", question.name), question.answer.get("failures", [])
        kind = question.answer.get("kind", "")
        labels = {
            "failure_mode": "How it fails",
            "failure_rate": "Failure rate",
            "hole": "Hole",
            "vents": "Leaves by its outlet",
        }
        folded = [
            [
                self._field(f"{prefix}-{at}-{key}", (*path, "failures", at, key), label)
                for key, label in labels.items()
            ]
            for at in range(min(len(failures) + 1, MAX_FAILURES))
        ]
        size = self._field(
            f"{prefix}-size", (*path, "size"), "Size, where the list has none", "Such as DN25."
        )
        return Entry(
            question.name,
            _parts_in_words(question),
            question.is_remembered,
            {prefix: question.name, f"{prefix}-shown-kind": kind},
            [
                self._field(f"{prefix}-kind", (*path, "kind"), "Treat it as", choices=_KINDS),
                self._field(f"{prefix}-left_out", (*path, "left_out"), "Or say why it is left out"),
            ],
            [*folded, [size]],
            "; ".join(f"{each.get('failure_mode', '?')} ({each.get('hole', '?')})" for each in failures),
            " ".join(assumed_in(question.answer, each) for each in failures),
        )

    def _line(self, prefix: str, question: Question) -> Entry:
        listed, own = question.parts[0], self._sources.get(question.answer["source"], {})

        def ask(key: str, label: str, hint: str = "", placeholder: str = "") -> Field:
            path, choices = ("lines", question.name, key), _MODELS if key == "model" else ()
            return self._field(f"{prefix}-{key}", path, label, hint, placeholder=placeholder, choices=choices)

        pressure = ask("pressure", "Pressure at which it fails", "Such as 4 bara.", listed.pressure)
        inventory_hint = "Empty keeps the source's own." if "inventory" in own else "Such as 2000 L liquid."
        is_asked = bool(pressure.error or pressure.value)
        return Entry(
            f"Line {question.name}" if listed.line else question.name,
            " · ".join(filter(None, [state_of(listed), _parts_in_words(question)])),
            question.is_remembered,
            {prefix: question.name},
            [
                ask("source", "Source", "A new name, or one of the draft's."),
                ask(
                    "inventory",
                    "All that can escape",
                    inventory_hint,
                    own.get("inventory", "unlimited"),
                ),
                *[pressure] * is_asked,
                ask("left_out", "Or say why it is left out"),
            ],
            [
                [
                    ask("gas", "Gas", placeholder=listed.gas),
                    *[pressure] * (not is_asked),
                    ask("temperature", "Temperature", "Or saturated liquid.", listed.temperature),
                    ask("model", "Flow through a hole"),
                ]
            ],
        )


def _parts_in_words(question: Question) -> str:
    tags = [part.tag for part in question.parts]
    return f"{counted(len(tags), 'part')}: {', '.join(tags[:_TAGS_SHOWN])}{' …' * bool(tags[_TAGS_SHOWN:])}"


def reading_mark(table: PartTable) -> str:
    """It changes with the types, lines and outlets that the list is asked about."""
    asked = {(part.tag, part.type, part.line, state_of(part), part.vents_to) for part in table.parts}
    return sha256_of_text(canonical_json(sorted(asked)))


def posted_answers(posted: QueryDict, table: PartTable) -> Document:
    """As text, not yet checked. Those that were given of the list as it was read before are dropped."""
    if posted.get("asked_of") != reading_mark(table):
        return {}
    lines = {
        name: {key: posted.get(f"{at}-{key}") for key in LINE.keys} for at, name in _shown(posted, "line")
    }
    return {
        "types": {name: _posted_type(posted, prefix) for prefix, name in _shown(posted, "type")},
        "lines": lines,
        "outlets": {
            name: posted.get(at.removesuffix("-name")) for at, name in _shown(posted, "outlet", "-name")
        },
        "left_out": dict(_reasons(posted.get("left_out", ""))),
    }


def _shown(posted: QueryDict, noun: str, suffix: str = "") -> list[tuple[str, str]]:
    prefixes = (f"{noun}-{at}{suffix}" for at in range(MAX_LINES))
    return [(prefix, str(posted[prefix])) for prefix in prefixes if prefix in posted]


def _posted_type(posted: QueryDict, prefix: str) -> Document:
    answer: Document = {key: posted.get(f"{prefix}-{key}") for key in ("kind", "size", "left_out")}
    # Another kind brings its own failures.
    if not answer["kind"] or answer["kind"] == posted.get(f"{prefix}-shown-kind"):
        lines = (
            {key: posted.get(f"{prefix}-{at}-{key}", "") for key in FAILURE.keys}
            for at in range(MAX_FAILURES)
        )
        answer["failures"] = [line for line in lines if any(str(text).strip() for text in line.values())]
    return answer


def _reasons(text: str) -> Iterator[tuple[str, str]]:
    """From lines such as `HV14, HV24: they stand outdoors`."""
    for line in filter(str.strip, text.splitlines()):
        tags, _, reason = line.partition(": " if ": " in line else ":")
        yield from ((tag, reason.strip()) for tag in re.split(r" ?[,;] ?", tags.strip()) if tag)
