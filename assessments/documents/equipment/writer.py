"""A kind of equipment, and what it writes its sources and rows with."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NoReturn

from assessments.calculation.inputs import Amount, Flow, Fluid
from assessments.calculation.releases.mixtures import gas_name
from assessments.documents.equipment.questions import UNKNOWN, Question
from assessments.documents.equipment.rates import ASSUMED_ERROR_FACTOR, MARKS, VENT_FAILS, Origin, Rate
from assessments.documents.values.fluids import find_gas, read_gas
from assessments.documents.values.shapes import capitalised
from odhweb.reading.problems import InvalidInput, Refused
from odhweb.reading.wording import quoted, suggestion

Part = dict[str, Any]
FILLING = "Filling"
_ONCE_A_DAY = 1 / 24


@dataclass(frozen=True, slots=True)
class Remedy:
    """Other answers that may lower the class. In `words`, {} stands for the entry's name."""

    words: str
    answers: Mapping[str, object]


@dataclass(frozen=True)
class Kind:
    """`picture` is an SVG path in a square of 48. `order` is its place among the kinds."""

    name: str
    title: str
    description: str
    picture: str
    order: int
    questions: tuple[Question, ...]
    write: Callable[["Writer"], None]
    remedies: Callable[["Writer"], Iterator[Remedy]] = lambda _: iter(())

    @cached_property
    def asks(self) -> dict[str, Question]:
        return {question.name: question for question in self.questions}


@dataclass(frozen=True, slots=True)
class Entry:
    """One entry of `equipment`, as typed and as read."""

    kind: Kind
    typed: Mapping[str, Any]
    parsed: Mapping[str, Any]

    @property
    def name(self) -> str:
        return str(self.typed["name"])


@dataclass(frozen=True, slots=True)
class Figure:
    question: Question
    text: Any
    value: Any
    origin: Origin


@dataclass(frozen=True, slots=True)
class Written:
    """A row with what it rests on. In `event`, {} stands for the entry's name."""

    row: Part
    event: str
    rate: Rate | None


@dataclass(frozen=True)
class Setting:
    """What an entry's rows depend on outside the entry. `newest` gives a site's replacement of a rate."""

    entries: Mapping[str, Entry]
    other_modes: Sequence[str]
    filling: str
    has_alarm: bool
    newest: Callable[[str], str]


class Writer:
    """Writes one entry. Raises `InvalidInput`, with the key as its path, for answers that cannot be."""

    def __init__(self, entry: Entry, setting: Setting) -> None:
        self.entry, self.setting, self.name = entry, setting, entry.name
        self.sources: list[Part] = []
        self.barriers: list[Part] = []
        self.rows: list[Written] = []
        self.conditions: list[str] = []
        self.outlet: Part | None = None  # the leak at an open outlet, for what this feeds
        self.figures: dict[str, Figure] = {}
        self._looked_at = {"name", "kind", "written_for"}
        try:
            entry.kind.write(self)
        except Refused as refusal:
            raise InvalidInput.at((), str(refusal)) from None
        idle = (key for key in entry.typed if key not in self._looked_at)
        self.unused = [key for key in idle if self.given(key) and entry.parsed[key] is not False]
        self._check_named_gases()

    def given(self, key: str) -> bool:
        return self.entry.parsed.get(key, UNKNOWN) is not UNKNOWN

    def is_unknown(self, key: str) -> bool:
        return self.entry.parsed.get(key) is UNKNOWN

    def figure(self, key: str, default: str | bool | None = None) -> Figure:
        """`default` takes the place of the question's, where it depends on other answers."""
        question = self.entry.kind.asks[key]
        self._looked_at.add(key)
        if self.given(key):
            self.figures[key] = Figure(question, self.entry.typed[key], self.entry.parsed[key], "typed")
        elif key not in self.figures:
            text, origin = question.default if default is None else default, question.origin
            if self.is_unknown(key) and question.if_unknown is not None:
                text, origin = question.if_unknown, "assumed"
            value = None if text is None else question.value_of(text)
            self.figures[key] = Figure(question, text, value, origin)
        return self.figures[key]

    def __getitem__(self, key: str) -> Any:
        return self.figure(key).value

    def text(self, key: str) -> Any:
        return self.figure(key).text

    @property
    def gas(self) -> Fluid:
        named = self["gas"] if "gas" in self.entry.kind.asks else None
        return named.fluid if named else read_gas(self.sources[0]["gas"]).fluid

    def refuse(self, key: str, message: str) -> NoReturn:
        raise InvalidInput.at((key,), message)

    def supply(self) -> "Writer":
        kinds = self.entry.kind.asks["supply"].fed_by
        name, entries = self["supply"], self.setting.entries
        if name not in entries:
            advice = suggestion(name, list(entries)) or " Add it first."
            self.refuse("supply", f"No equipment in this room is named {quoted(name)}.{advice}")
        if entries[name].kind.name not in kinds:
            self.refuse("supply", f"{quoted(name)} cannot feed this. Choose a {' or a '.join(kinds)}.")
        try:
            return Writer(entries[name], self.setting)
        except InvalidInput:
            self.refuse("supply", f"Correct {quoted(name)} first.")

    def source(self, part: str = "", **keys: Any) -> str:
        name = f"{self.name}: {part}" if part else self.name
        if all(source["name"] != name for source in self.sources):
            self.sources.append(self._marked({"name": name, **keys}))
        return name

    def vent(self, part: str) -> str:
        """A pipe to the outside, as a barrier."""
        name = f"{self.name}: {part}"
        self.barriers = [self._marked({"name": name, "unavailability": self.setting.newest(VENT_FAILS.key)})]
        return name

    def row(self, title: str, event: str, rate: Rate | None, uses: str = "", **keys: Any) -> None:
        """With no rate it is planned. `uses` names the answers that it rests on, with spaces between."""
        row = {"name": self.name, "failure_mode": title, **keys}
        basis = [self._basis(self.figure(key)) for key in uses.split() if self.text(key) is not None]
        if rate is None:
            row["planned"] = True
        else:
            row["failure_rate"] = key = self.setting.newest(rate.key)
            basis.insert(0, f"Rate: {MARKS[rate.origin] if key == rate.key else 'this site’s own'}.")
            if rate.origin == "assumed" and key == rate.key:
                row["error_factor"] = ASSUMED_ERROR_FACTOR
        row |= {"basis": " ".join(filter(None, [*basis, keys.get("basis")]))}
        if row.get("count") == 1:
            del row["count"]
        self.rows.append(Written(self._marked(row), event, rate))

    @property
    def while_filling(self) -> Part:
        return {"modes": [self.setting.filling]}

    @property
    def per_fill(self) -> Part:
        """The mode stands for a day with a fill in it."""
        return self.while_filling | {
            "demands": self.text("fills") if self["fills"] > _ONCE_A_DAY else "1 /day"
        }

    def row_after_fills(self, title: str, event: str, rate: Rate, uses: str, **keys: Any) -> None:
        """A mistake in a fill meets whoever comes later too."""
        self.row(title, event, rate, f"fills {uses}", **keys, **self.per_fill)
        if modes := list(self.setting.other_modes):
            later = {"demands": self.text("fills"), "modes": modes}
            self.row(f"{title}, found later", event, rate, f"fills {uses}", **keys, **later)

    def _marked(self, part: Part) -> Part:
        return {key: value for key, value in part.items() if value not in (None, "")} | {
            "equipment": self.name
        }

    @staticmethod
    def _basis(figure: Figure) -> str:
        return f"{capitalised(figure.question.words)}: {figure.text}, {MARKS[figure.origin]}."

    def _check_named_gases(self) -> None:
        """`160 L LAr` for a dewar of nitrogen. A key that is named for a gas holds that one."""
        for key, figure in self.figures.items():
            if isinstance(figure.value, Amount | Flow) and (named := figure.value.gas):
                own = find_gas(key.partition("_")[0])
                if named != (own.fluid if own else self.gas):
                    self.refuse(key, f"{quoted(figure.text)} is {gas_name(named)}, which this does not hold.")
