"""A list's parts as grouped rows, put into a document in place of those of its earlier issue."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from assessments.documents.checking import Checked, check_document
from assessments.documents.editing.piping import TableRate, hole_within, is_full_bore
from assessments.documents.equipment.rates import VENT_FAILS
from assessments.documents.part_lists.answers import PIPED_AWAY
from assessments.documents.part_lists.proposals import assumed_in
from assessments.documents.part_lists.questions import Question, Questions
from assessments.documents.part_lists.reading import Part
from assessments.documents.part_lists.sources import Feed, Sources
from assessments.documents.part_lists.stored import as_stored, grouped, space_named_in
from assessments.documents.schema import NAME, Document
from assessments.documents.tables.importing import settled
from assessments.documents.values.bores import read_bore
from assessments.documents.values.rates import Library
from odhweb.reading.numbers import decimals_of
from odhweb.reading.problems import InvalidInput, Problem, Refused
from odhweb.reading.wording import quoted

# What an engineer adds to a row in the editor stays with it in a later issue.
_KEPT_KEYS = ("isolated", "amount", "blowdown", "duration", "zone", "space", "modes", "error_factor")


@dataclass(frozen=True)
class _Like:
    """Parts that fail alike."""

    type: Question
    line: Question
    space: str
    outlet_space: str
    parts: list[Part]


def join_list(
    tree: Document,
    name: str,
    file_name: str,
    questions: Questions,
    library: Library,
    table_rate: Callable[[str], TableRate],
) -> Checked:
    """All or nothing. A fault that an answer can mend has that answer's path, such as `lines.B.pressure`."""
    document = settled(tree, library)
    problems: list[Problem] = []
    stored, likes = _sorted_out(document, questions)
    others = [row for row in document["components"] if row.get("part_list") != name]
    earlier = {_identity(row): row for row in document["components"] if row.get("part_list") == name}
    sources = Sources(document.get("sources", []), _drawn_on(others) - _drawn_on(earlier.values()), problems)
    feeds = {name: sources.feed(line) for name, line in {like.line.name: like.line for like in likes}.items()}
    made = [
        (row, like, index)
        for like in likes
        for index, row in enumerate(_rows(like, feeds[like.line.name], questions, problems))
    ]
    if problems:
        raise InvalidInput(dict.fromkeys(problems))
    rows = [_kept(earlier.get(_identity(row), {})) | row | {"part_list": name} for row, _, _ in made]
    barriers = {each["name"]: each for each in document.get("barriers", [])}
    for outlet in (row["barrier"] for row in rows if "barrier" in row):
        barriers.setdefault(outlet, {"name": outlet, "unavailability": table_rate(VENT_FAILS.key).key})
    lists = {each["name"]: each for each in document.get("part_lists", [])}
    lists[name] = {"name": name, "file": file_name, "parts": grouped(stored)}
    joined = document | {
        "sources": list(sources.by_name.values()),
        "barriers": list(barriers.values()),
        "components": [*others, *rows],
        "part_lists": list(lists.values()),
    }
    try:
        return check_document(joined, library)
    except InvalidInput as invalid:
        placed = (_at_its_answer(problem, made, len(others), sources) for problem in invalid.problems)
        raise InvalidInput(dict.fromkeys(placed)) from None


def _drawn_on(rows: Iterable[Document]) -> set[str]:
    return {name for row in rows for name in (row.get("source"), *row.get("sources", ())) if name}


def _sorted_out(document: Document, questions: Questions) -> tuple[dict[str, Document], list[_Like]]:
    """Each part as it is stored, and the groups of those that are not left out."""
    type_of = {part.tag: each for each in questions.types.values() for part in each.parts}
    line_of = {part.tag: each for each in questions.lines.values() for part in each.parts}
    every_part = sorted((p for each in questions.types.values() for p in each.parts), key=lambda p: p.row)
    stored, alike = {}, defaultdict(list)
    for part in every_part:
        kind, line = type_of[part.tag], line_of[part.tag]
        stored[part.tag] = as_stored(part, document)
        if (
            reason := questions.left_out.get(part.tag)
            or kind.answer.get("left_out")
            or line.answer.get("left_out")
        ):
            stored[part.tag]["left_out"] = reason
        else:
            alike[kind.name, line.name, stored[part.tag].get("space", ""), part.size, part.vents_to].append(
                part
            )
    return stored, [
        _Like(questions.types[kind], questions.lines[line], space, space_named_in(outlet, document), parts)
        for (kind, line, space, _, outlet), parts in alike.items()
    ]


def _rows(
    like: _Like, feed: Feed | None, questions: Questions, problems: list[Problem]
) -> Iterator[Document]:
    answer, first, path = like.type.answer, like.parts[0], ("types", like.type.name)
    if "failures" not in answer:
        problems.append(Problem((*path, "kind"), "Say what kind of part this is, or why it is left out."))
        return
    size, bore_m = _bore(first.size) or _bore(answer.get("size", "")) or ("", None)
    for index, failure in enumerate(answer["failures"]):
        if bore_m is None and is_full_bore(failure["hole"]):
            listed = f"is {quoted(first.size)}, which is no known size" if first.size else "is not given"
            message = (
                f"The size of {quoted(first.tag)} {listed}. Give one for such parts, as DN25 or 26.6 mm."
            )
            problems.append(Problem((*path, "size"), message, first.row))
            return
        try:
            hole = hole_within(failure["hole"], size, bore_m)
        except Refused as refusal:
            problems.append(Problem((*path, "failures", index, "hole"), str(refusal)))
            continue
        if feed is None:
            continue
        row = {
            "name": _name(like, size),
            "failure_mode": failure["failure_mode"],
            "source": feed.source,
            "count": sum(part.count for part in like.parts),
            "failure_rate": failure["failure_rate"],
            "leak": {"orifice": hole | ({"model": feed.model} if feed.model else {})},
            "tags": [part.tag for part in like.parts],
            "basis": " ".join(
                filter(None, ["Counted in the list of parts.", assumed_in(answer, failure), feed.remark])
            ),
        }
        if failure.get("vents") and questions.outlets.get(first.vents_to) == PIPED_AWAY:
            row["barrier"] = first.vents_to
        space = (failure.get("vents") and like.outlet_space) or like.space
        yield row | ({"space": space} if space else {})


def _bore(size: str) -> tuple[str, float] | None:
    try:
        return size, read_bore(size, decimals_of([size]))
    except Refused:
        return None


def _name(like: _Like, size: str) -> str:
    outlet = like.parts[0].vents_to
    where = [f"line {like.line.name}", outlet and f"to {outlet}", like.space and f"in {like.space}"]
    return ", ".join(filter(None, [f"{like.type.name} {size}".strip(), *where]))[: NAME.longest]


def _identity(row: Document) -> tuple[Any, ...]:
    return row["name"], row.get("failure_mode")


def _kept(row: Document) -> Document:
    return {key: row[key] for key in _KEPT_KEYS if key in row}


def _at_its_answer(
    problem: Problem, made: Sequence[tuple[Document, _Like, int]], first_row: int, sources: Sources
) -> Problem:
    match problem.path:
        case ("components", int(index), key, *_) if index >= first_row:
            row, like, failure = made[index - first_row]
            if key == "leak":
                return Problem(("lines", like.line.name, "model"), problem.message)
            if key in ("failure_rate", "demands", "length", "diameter_to_wall"):
                message = (
                    problem.message if key == "failure_rate" else "Give a rate per time, such as 1e-8 /h."
                )
                return Problem(("types", like.type.name, "failures", failure, "failure_rate"), message)
            return Problem((), f"The row {quoted(row['name'])}, {key}: {problem.message}")
        case ("sources", int(index), str(key), *_) if line := sources.line_of.get(
            list(sources.by_name)[index]
        ):
            return Problem(("lines", line.name, key), problem.message)
    return problem
