"""Each line of a list as a source of the document."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from assessments.calculation.constants import ATMOSPHERE_PA
from assessments.calculation.releases.gases import is_superfluid
from assessments.calculation.result import Finding
from assessments.documents.checking import Walk
from assessments.documents.doubts.asking import doubts_of
from assessments.documents.part_lists.questions import Question
from assessments.documents.schema import Document
from assessments.documents.values.fluids import NamedGas, gas_words, read_gas, read_temperature
from odhweb.reading.numbers import Decimals, decimals_of
from odhweb.reading.problems import Problem, Refused
from odhweb.reading.quantities import read_fluid_pressure
from odhweb.reading.wording import listed, quoted

_T = TypeVar("_T")
_STATE = ("gas", "pressure", "temperature")
_EXAMPLES = {"gas": "helium", "pressure": "4 bara", "temperature": "4.5 K or saturated liquid"}


@dataclass(frozen=True)
class Feed:
    """What a line's rows take from it. `remark` goes into their basis."""

    source: str
    model: str | None
    remark: str


class Sources:
    """The document's sources, changed by one line after another. Faults are added to `problems`.

    Those `of_other_rows` keep the state that they have, since their rows know nothing of this list.
    """

    def __init__(
        self, existing: Iterable[Document], of_other_rows: set[str], problems: list[Problem]
    ) -> None:
        self._of_other_rows = of_other_rows
        self.by_name = {source["name"]: source for source in existing}
        self.line_of: dict[str, Question] = {}
        self._problems = problems
        self._taken: dict[str, tuple[object, ...]] = {}

    def feed(self, line: Question) -> Feed | None:
        name, part = line.answer["source"], line.parts[0]
        own = self.by_name.get(name, {})
        typed = {key: line.answer.get(key) or getattr(part, key) or own.get(key, "") for key in _STATE}
        gas = self._read(line, "gas", typed["gas"], lambda text, _: read_gas(gas_words(text)))
        pascal = self._read(line, "pressure", typed["pressure"], read_fluid_pressure)
        temperature = self._read(line, "temperature", typed["temperature"], read_temperature)
        if not (gas and pascal and temperature and self._is_high_enough(line, typed["pressure"], pascal)):
            return None
        if not self._may_take(line, own, gas, (pascal, temperature)):
            return None
        inventory = {"inventory": line.answer["inventory"]} if "inventory" in line.answer else {}
        self.by_name[name] = {"name": name} | own | typed | {"gas": own.get("gas", typed["gas"])} | inventory
        model = line.answer.get("model")
        remarks = [
            f"The list gives its {key} as {getattr(part, key)}, and the engineer chose {line.answer[key]}."
            for key in _STATE
            if key in line.answer and getattr(part, key)
        ]
        if model is None and is_superfluid(gas.fluid, temperature):  # type: ignore[arg-type]
            model = "frozen"
            remarks.append("Below the λ point the flow is taken as frozen, which gives the most.")
        return Feed(name, model, " ".join(remarks))

    def _refuse(self, line: Question, key: str, message: str) -> None:
        self._problems.append(Problem(("lines", line.name, key), message))

    def _read(self, line: Question, key: str, text: str, read: Callable[[str, Decimals], _T]) -> _T | None:
        advice = f"Give it, such as {_EXAMPLES[key]}, or say why the line is left out."
        try:
            if not text:
                raise Refused(f"The list gives this line no {key}.")
            return read(text, decimals_of([str(text)]))
        except Refused as refusal:
            self._refuse(line, key, f"{refusal} {advice}")
            return None

    def _is_high_enough(self, line: Question, typed: str, pascal: float) -> bool:
        if pascal <= ATMOSPHERE_PA * (1 + 1e-9):
            self._refuse(
                line,
                "pressure",
                f"At {typed} this line is not above atmospheric pressure, so nothing would flow out. "
                "Give the pressure at which it fails, such as the set pressure of its relief.",
            )
            return False
        try:
            is_lower = pascal < read_fluid_pressure(line.parts[0].pressure) * (1 - 1e-9)
        except Refused:
            is_lower = False
        if is_lower:
            self._refuse(line, "pressure", f"This is below the list's {line.parts[0].pressure}. Empty it.")
        return not is_lower

    def _may_take(self, line: Question, own: Document, gas: NamedGas, state: tuple[object, ...]) -> bool:
        name = line.answer["source"]
        first = self.line_of.setdefault(name, line)
        if own and read_gas(gas_words(own["gas"])).fluid != gas.fluid:
            why = f"{quoted(name)} holds {gas_words(own['gas'])}, which is not this line's gas."
        elif name in self._of_other_rows and _has_other_state(own, state):
            why = f"{quoted(name)} feeds other rows at another pressure or temperature."
        elif self._taken.setdefault(name, state) != state:
            why = f"{quoted(name)} has the pressure and temperature of the line {quoted(first.name)}."
        elif "inventory" in first.answer and line.answer.get("inventory") not in (
            None,
            first.answer["inventory"],
        ):
            why = f"The line {quoted(first.name)} gives {quoted(name)} another inventory."
        else:
            return True
        self._refuse(line, "source", f"{why} Give this line a source of its own.")
        return False


def _has_other_state(source: Document, state: tuple[object, ...]) -> bool:
    readers = {"pressure": read_fluid_pressure, "temperature": read_temperature}
    return any(
        key in source and read(source[key], decimals_of([source[key]])) != value
        for (key, read), value in zip(readers.items(), state, strict=True)
    )


def open_readings(
    before: Document, after: Walk, lines: Iterable[Question], findings: Iterable[Finding]
) -> Iterator[Problem]:
    """What a line has put into its source that can be read in two ways."""
    line_of = {line.answer["source"]: line for line in lines if "left_out" not in line.answer}
    earlier = {source["name"]: source for source in before.get("sources", [])}
    for doubt in doubts_of(after, findings=findings):
        match doubt.path:
            case ("sources", int(index), str(key)):
                source = after.document["sources"][index]
                line = line_of.get(source["name"])
                if line and source[key] != earlier.get(source["name"], {}).get(key):
                    advice = f"Write {listed(quoted(choice.typed) for choice in doubt.choices)}"
                    advice += "." if key in line.answer else ", or correct the unit of the list's column."
                    yield Problem(("lines", line.name, key), f"{doubt.question} {advice}")
