"""Each piece of equipment in a line, with every figure that its rows rest on."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from assessments.documents.equipment.listing import identity_of, parts_of
from assessments.documents.equipment.questions import UNKNOWN
from assessments.documents.equipment.rates import VENT_FAILS, Origin, Rate
from assessments.documents.equipment.writer import Figure, Kind, Writer
from assessments.documents.schema.equipment import kind_of
from assessments.documents.values.fluids import gas_words
from assessments.documents.values.shapes import capitalised
from odhweb.reading.problems import KeyPath

_IN_THE_LINE = ("gas", "size", "helium", "nitrogen", "flow", "bore")


@dataclass(frozen=True, slots=True)
class MarkedFigure:
    words: str
    text: str
    origin: Origin | str
    terms: str = ""

    @property
    def is_guess(self) -> bool:
        return self.origin in ("assumed", "proxy")


@dataclass(frozen=True, slots=True)
class Item:
    index: int
    name: str
    kind: Kind
    line: str
    figures: list[MarkedFigure]
    unused: list[str]

    @property
    def amounts(self) -> list[MarkedFigure]:
        return [figure for figure in self.figures if figure.terms]


def items_of(
    content: Mapping[str, Any], writers: Mapping[int, Writer], amounts: Mapping[KeyPath, str]
) -> list[Item]:
    """`amounts` are the everyday terms, by place."""
    items = []
    for index, entry in enumerate(content["document"].get("equipment", [])):
        kind, writer = kind_of(entry), writers.get(index)
        terms = {key: amounts.get(("equipment", index, key), "") for key in kind.asks}
        figures = [*_answers(writer, terms), *_rates(content, writer)] if writer else []
        unused = [kind.asks[key].text for key in writer.unused] if writer else []
        items.append(Item(index, entry["name"], kind, _line(entry, kind), figures, unused))
    return items


def _line(entry: Mapping[str, Any], kind: Kind) -> str:
    parts = [f"{entry['count']} of them"] if entry.get("count", 1) > 1 else []
    for key in filter(entry.__contains__, _IN_THE_LINE):
        question, answer = kind.asks[key], entry[key]
        if key == "gas":
            parts.append(
                question.usual.get(str(answer), "").lower() or gas_words(answer) * (answer != UNKNOWN)
            )
        elif answer == UNKNOWN:
            parts.append(f"{question.words} not known")
        elif answer != "0":
            parts.append(answer if key in ("size", "flow") else f"{question.words} {answer}")
    return capitalised(", ".join(filter(None, parts)))


def _answer_text(figure: Figure) -> str:
    if isinstance(figure.text, bool):
        return "yes" if figure.text else "no"
    return gas_words(figure.text) if isinstance(figure.text, dict) else str(figure.text)


def _answers(writer: Writer, terms: Mapping[str, str]) -> list[MarkedFigure]:
    return [
        MarkedFigure(capitalised(figure.question.words), _answer_text(figure), figure.origin, terms[key])
        for key in writer.entry.kind.asks
        if (figure := writer.figures.get(key)) and figure.text is not None
    ]


def _rates(content: Mapping[str, Any], writer: Writer) -> list[MarkedFigure]:
    """As the stored rows have them."""
    document, library = content["document"], content["library"]

    def marked(words: str, stored: object, rate: Rate) -> MarkedFigure:
        text = str(stored)
        origin = rate.origin if text == rate.key else "this site's" if text in library else "typed"
        return MarkedFigure(f"How often {words}", library.get(text, text), origin)

    rows = {
        identity_of(row): row.get("failure_rate") for row in parts_of(document, "components", writer.name)
    }
    of_rows = (
        marked(each.event.replace(" of {}", "").replace("{}", "it"), stored, each.rate)
        for each in writer.rows
        if each.rate and (stored := rows.get(identity_of(each.row)))
    )
    of_pipes = (
        marked(f"its {barrier['name'].rpartition(': ')[2]} fails", barrier["unavailability"], VENT_FAILS)
        for barrier in parts_of(document, "barriers", writer.name)
    )
    return list(dict.fromkeys([*of_rows, *of_pipes]))
