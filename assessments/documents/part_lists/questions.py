"""The types, lines and outlets of a list, each with its answer: given, remembered or proposed."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from assessments.documents.editing.piping import TableRate
from assessments.documents.part_lists.answers import INTO_THE_AREA, MAX_LINES, MAX_TYPES, PIPED_AWAY
from assessments.documents.part_lists.proposals import failures_of, kind_of, leaves_the_area
from assessments.documents.part_lists.reading import Part
from assessments.documents.schema import Document
from odhweb.reading.problems import InvalidInput, Problem
from odhweb.reading.wording import quoted, suggestion

NO_TYPE = "No type given"
# An inventory is kept in its source alone, where the engineer may since have changed it.
_NOT_REMEMBERED = ("inventory",)
_LONGEST_NAME = 150
_MOST_UNKNOWN = 10


@dataclass
class Question:
    name: str
    parts: list[Part]
    answer: Document = field(default_factory=dict)
    is_remembered: bool = False


@dataclass(frozen=True)
class Questions:
    """`left_out` has the reasons for single tags."""

    types: dict[str, Question]
    lines: dict[str, Question]
    outlets: dict[str, str]
    left_out: dict[str, str]

    def answers(self) -> Document:
        return {
            "types": {name: each.answer for name, each in self.types.items()},
            "lines": {name: each.answer for name, each in self.lines.items()},
            "outlets": self.outlets,
            "left_out": self.left_out,
        }

    def not_asked(self, given: Document) -> Iterator[Problem]:
        """The answers about something that the list does not have."""
        tags = [part.tag for each in self.types.values() for part in each.parts]
        known = {"types": [*self.types], "lines": [*self.lines], "outlets": [*self.outlets], "left_out": tags}
        for key, names in known.items():
            for name in sorted(given.get(key, {}).keys() - set(names))[:_MOST_UNKNOWN]:
                yield Problem((key, name), f"The list does not have {quoted(name)}.{suggestion(name, names)}")

    def memory(self) -> Document:
        """What to propose next time. What is said of a line holds only in the state that it was said of."""
        lines = {
            name: {key: value for key, value in line.answer.items() if key not in _NOT_REMEMBERED}
            | {"state": state_of(line.parts[0])}
            for name, line in self.lines.items()
        }
        types = {name.casefold(): each.answer for name, each in self.types.items() if name != NO_TYPE}
        return {"types": types, "lines": lines, "outlets": self.outlets}


def state_of(part: Part) -> str:
    return ", ".join(filter(None, [part.gas, part.pressure, part.temperature]))


def questions_of(
    parts: Sequence[Part],
    given: Document,
    own_memory: Document,
    other_memories: Sequence[Document],
    table_rate: Callable[[str], TableRate],
) -> Questions:
    """`other_memories` are of the division's other areas, the latest last."""
    types, lines = _grouped(parts, lambda part: part.type or NO_TYPE), _lines(parts)
    outlets = dict.fromkeys(part.vents_to for part in parts if part.vents_to)
    tags = dict.fromkeys(part.tag for part in parts)
    _refuse_too_many(
        {"types": (types, MAX_TYPES), "lines": (lines, MAX_LINES), "outlets": (outlets, MAX_LINES)}
    )
    # Why parts do not count in one area says nothing of another.
    memories = [*map(_without_reasons, other_memories), own_memory]
    for name, question in types.items():
        remembered = _latest(memories, "types", name.casefold())
        _settle(question, given.get("types", {}).get(name), remembered[-1] if remembered else None)
        _propose_failures(question, table_rate)
    proposed: dict[str, str] = {}
    for name, question in lines.items():
        state = state_of(question.parts[0])
        same = [each for each in _latest(memories, "lines", name) if each["state"] == state]
        _settle(question, given.get("lines", {}).get(name), same[-1] if same else None)
        question.answer.pop("state", None)
        if "source" not in given.get("lines", {}).get(name, {}):
            question.answer["source"] = _source_for(question, own_memory.get("source_of_tag", {}), proposed)
    said = own_memory.get("outlets", {}) | given.get("outlets", {})
    reasons = (own_memory | given).get("left_out", {})
    return Questions(
        types,
        lines,
        {name: said.get(name, PIPED_AWAY if leaves_the_area(name) else INTO_THE_AREA) for name in outlets},
        {tag: reason for tag, reason in reasons.items() if tag in tags},
    )


def _grouped(parts: Iterable[Part], name_of: Callable[[Part], str]) -> dict[str, Question]:
    groups = defaultdict(list)
    for part in parts:
        groups[name_of(part)].append(part)
    return {name: Question(name, members) for name, members in groups.items()}


def _lines(parts: Sequence[Part]) -> dict[str, Question]:
    """A source has one state, so a line whose parts have several is one line for each."""
    states = defaultdict(set)
    for part in parts:
        states[part.line].add(state_of(part))

    def name_of(part: Part) -> str:
        if not part.line:
            return state_of(part) or "No line given"
        return (
            f"{part.line} ({state_of(part) or 'no state given'})" if len(states[part.line]) > 1 else part.line
        )

    lines = _grouped(parts, name_of)
    for name, line in lines.items():
        if len(name) > _LONGEST_NAME or len({state_of(part) for part in line.parts}) > 1:
            message = f"{quoted(name)} cannot name a line. Give the line a short name of its own."
            raise InvalidInput([Problem((), message, line.parts[-1].row)])
    return lines


def _refuse_too_many(found: Mapping[str, tuple[Mapping[str, object], int]]) -> None:
    for noun, (names, most) in found.items():
        if len(names) > most:
            advice = "Check which column is read for them, or split the list."
            raise InvalidInput.at(
                (), f"The list has {len(names):,} {noun}, and the limit is {most}. {advice}"
            )


def _without_reasons(memory: Document) -> Document:
    return {
        key: {name: answer for name, answer in memory.get(key, {}).items() if "left_out" not in answer}
        for key in ("types", "lines")
    }


def _latest(memories: Sequence[Document], key: str, name: str) -> list[Document]:
    return [memory[key][name] for memory in memories if name in memory.get(key, {})]


def _settle(question: Question, given: Document | None, remembered: Document | None) -> None:
    question.answer = dict(given or remembered or {})
    question.is_remembered = not given and remembered is not None


def _source_for(line: Question, source_of_tag: Mapping[str, str], proposed: dict[str, str]) -> str:
    """That of most of its tags in the draft, unless `proposed` has given it to a line in another state."""
    used = Counter(source_of_tag[part.tag] for part in line.parts if part.tag in source_of_tag)
    own_name = f"Line {line.name}" if line.parts[0].line else line.name
    state = state_of(line.parts[0])
    for name in (*(name for name, _ in used.most_common(1)), line.answer.get("source")):
        if name and proposed.setdefault(name, state) == state:
            return name
    return own_name


def _propose_failures(question: Question, table_rate: Callable[[str], TableRate]) -> None:
    answer = question.answer
    if question.is_remembered and "failures" in answer:
        answer["failures"] = [
            failure | {"failure_rate": table_rate(failure["failure_rate"]).key}
            for failure in answer["failures"]
        ]
    elif "failures" not in answer and (kind := answer.get("kind") or kind_of(question.name)):
        answer |= {"kind": kind, "failures": failures_of(kind, table_rate)}
