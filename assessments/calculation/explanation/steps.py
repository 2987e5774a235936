"""Worked steps: a formula, the same with its values put in, and the result."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

_SYMBOL = re.compile(r"\{([^{}]+)\}")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_MOST_TERMS = 12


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
    """Remembers each symbol's value, so that a formula is written once: `{R} / {V}`."""

    def __init__(self) -> None:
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
        step = Step(name, symbol, _SYMBOL.sub(r"\1", formula), substituted, value, unit, note)
        self._sections[-1].steps.append(step)
        if value is not None:
            self.values[symbol] = value

    def add_up(
        self, name: str, symbol: str, formula: str, terms: Sequence[float], value: float, unit: str
    ) -> None:
        """A long sum shows its largest terms, and the rest as one."""
        ranked = sorted((term for term in terms if term), reverse=True)
        rest, note = ranked[_MOST_TERMS:], "Largest first; terms of 0 are left out."
        if rest:
            ranked[_MOST_TERMS:] = [sum(rest)]
            note += f" The last term is the sum of the {len(rest):,} smallest." * (len(rest) > 1)
        substituted = " + ".join(map(number, ranked)) or "0"
        self._sections[-1].steps.append(Step(name, symbol, formula, substituted, value, unit, note))
        self.values[symbol] = value

    def _put_in(self, symbol: str) -> str:
        value = self.values[symbol]
        return f"({number(value)})" if value < 0 else number(value)
