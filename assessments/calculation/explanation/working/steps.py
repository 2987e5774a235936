"""Worked steps: a formula, the same with its values put in, and the result."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from odhweb.reading.display import System, show

_SYMBOL = re.compile(r"\{([^{}]+)\}")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_MOST_TERMS = 12
_M3_PER_FT3 = 0.3048**3
# Every volume takes the same factor, and gas keeps its temperature, so that each formula holds in SI too.
_IN_SI = {
    "ft³": (_M3_PER_FT3, "m³"),
    "cfm": (_M3_PER_FT3, "m³/min"),
    "cfm/min": (_M3_PER_FT3, "m³/min²"),
    "scf": (_M3_PER_FT3, "m³ gas"),
    "scfm": (_M3_PER_FT3, "m³/min gas"),
    "kg/scf": (1 / _M3_PER_FT3, "kg"),
    "ft³/scf": (1.0, "m³"),
}
# The name of a step that is per scf says so.
_IN_US = {"kg/scf": (1.0, "kg"), "ft³/scf": (1.0, "ft³")}
_OTHERWISE_IN_TABLES = ("scf", "scfm", "mmHg")


def number(value: float, digits: int = 7) -> str:
    """As it is keyed into a calculator.

    >>> number(1.2e-7), number(560000), number(-0.5)
    ('1.2e−7', '560000', '−0.5')
    """
    mantissa, _, exponent = f"{value:.{digits}g}".partition("e")
    return (f"{mantissa}e{int(exponent)}" if exponent else mantissa).replace("-", "−")


def indexed(symbol: str, index: int) -> str:
    return symbol + str(index).translate(_LOWERED)


@dataclass(frozen=True, slots=True)
class Step:
    """`formula` and `substituted` are empty for a value that is given or looked up. None is "never"."""

    name: str
    symbol: str
    formula: str
    substituted: str
    value: float | None
    unit: str = ""
    note: str = ""

    @property
    def shown(self) -> str:
        return "never" if self.value is None else f"{number(self.value)} {self.unit}".rstrip()


@dataclass(frozen=True, slots=True)
class Section:
    key: str
    title: str
    steps: list[Step]


class Sheet:
    """Remembers each symbol's value, so that a formula is written once: `{R} / {V}`.

    It takes and keeps values in the calculation's units, and writes its steps in those of `system`.
    """

    def __init__(self, system: System = "us") -> None:
        self.system: System = system
        self.unit_of_gas = "m³" if system == "si" else "scf"
        self._scales: dict[str, float] = {}
        self._sections: list[Section] = []
        self.values: dict[str, float] = {}

    @property
    def sections(self) -> list[Section]:
        return [section for section in self._sections if section.steps]

    def begin(self, key: str, title: str) -> None:
        self._sections.append(Section(key, title, []))

    def given(self, name: str, symbol: str, value: float | None, unit: str = "", note: str = "") -> None:
        self.derive(name, symbol, "", value, unit, note)

    def derive(
        self, name: str, symbol: str, formula: str, value: float | None, unit: str = "", note: str = ""
    ) -> None:
        if same := _SYMBOL.fullmatch(formula):
            formula, note = "", f"The same as {same[1]}. {note}".rstrip()
        substituted = _SYMBOL.sub(lambda match: self._put_in(match[1]), formula)
        value = None if value is None else float(value)
        self._write(Step(name, symbol, _SYMBOL.sub(r"\1", formula), substituted, value, unit, note))

    def add_up(
        self, name: str, symbol: str, formula: str, terms: Sequence[float], value: float, unit: str
    ) -> None:
        """A long sum shows its largest terms, and the rest as one."""
        ranked = sorted((term for term in terms if term), reverse=True)
        rest, note = ranked[_MOST_TERMS:], "Largest first; terms of 0 are left out."
        if rest:
            ranked[_MOST_TERMS:] = [sum(rest)]
            note += f" The last term is the sum of the {len(rest):,} smallest." * (len(rest) > 1)
        substituted = " + ".join(number(term * self._written_in(unit)[0]) for term in ranked) or "0"
        self._write(Step(name, symbol, formula, substituted, value, unit, note))

    def _written_in(self, unit: str) -> tuple[float, str]:
        return (_IN_SI if self.system == "si" else _IN_US).get(unit, (1.0, unit))

    def _write(self, step: Step) -> None:
        if step.value is not None:
            scale, unit = self._written_in(step.unit)
            self.values[step.symbol], self._scales[step.symbol], note = step.value, scale, step.note
            if self.system == "si" and step.unit in _OTHERWISE_IN_TABLES:
                note = f"{note} That is {show(step.value, step.unit, 'si')}.".lstrip()
            step = replace(step, value=step.value * scale, unit=unit, note=note)
        self._sections[-1].steps.append(step)

    def _put_in(self, symbol: str) -> str:
        value = self.values[symbol] * self._scales.get(symbol, 1)
        return f"({number(value)})" if value < 0 else number(value)
