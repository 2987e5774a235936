"""A published figure beside ours, and the verdict on the two."""

from dataclasses import dataclass, replace
from decimal import Decimal
from math import floor, log10
from typing import Literal

Verdict = Literal["agrees", "differs", "miss"]

CLASS = "class"
# A value that lies exactly between two printed ones may have been rounded either way.
_TIE = 1 + 1e-9


@dataclass(frozen=True, slots=True)
class Wider:
    """A relative tolerance in place of the usual one. There is no way to give it without its reason."""

    fraction: float
    reason: str


@dataclass(frozen=True, slots=True)
class Figure:
    """`published` and `by_hand` are text, because their last digit sets the tolerance.

    Where the publication cannot be followed, ours is held to `by_hand`, so that it can still miss.
    """

    label: str
    published: str
    ours: float
    unit: str = ""
    wider: Wider | None = None
    by_hand: str | None = None

    def held_to(self, by_hand: str, wider: Wider | None = None) -> "Figure":
        return replace(self, by_hand=by_hand, wider=wider)

    @property
    def _reference(self) -> Decimal:
        return Decimal((self.by_hand or self.published).replace(",", ""))

    @property
    def _has_exponent(self) -> bool:
        return "e" in (self.by_hand or self.published).lower()

    @property
    def _half_a_digit(self) -> float:
        return 0.5 * 10.0 ** int(self._reference.as_tuple().exponent)

    @property
    def _is_exact(self) -> bool:
        """Half a digit would let a fatality factor of 0.4 pass for 0."""
        return self.unit == CLASS or (self.unit != "%" and self._reference == 0)

    @property
    def _is_widened(self) -> bool:
        return self.wider is not None and self.wider.fraction * float(self._reference) > self._half_a_digit

    @property
    def tolerance(self) -> float:
        if self.wider and self._is_widened:
            return self.wider.fraction * float(self._reference)
        return 0 if self._is_exact else self._half_a_digit

    @property
    def verdict(self) -> Verdict:
        if abs(self.ours - float(self._reference)) <= self.tolerance * _TIE:
            return "differs" if self.by_hand else "agrees"
        return "miss"

    @property
    def ours_text(self) -> str:
        """With one digit more than the tolerance can tell."""
        if self._is_exact or not self.ours:
            return f"{self.ours:g}"
        place = floor(log10(self.tolerance))
        if self._has_exponent:
            return _short_exponent(f"{self.ours:.{max(2, self._reference.adjusted() - place)}e}")
        return f"{self.ours:,.{max(1, -place)}f}"

    @property
    def tolerance_text(self) -> str:
        if self.wider and self._is_widened:
            return f"±{Decimal(f'{self.wider.fraction * 100:g}'):f} %*"
        if self._is_exact:
            return "exact"
        if self._has_exponent or self.tolerance < 1e-4:
            return "±" + _short_exponent(f"{self.tolerance:.0e}")
        return f"±{self.tolerance:g}"


def _short_exponent(text: str) -> str:
    mantissa, _, exponent = text.partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else text


@dataclass(frozen=True, slots=True)
class Table:
    """`remark` names each fitted or chosen input. For a disagreement, it gives the cause."""

    title: str
    figures: list[Figure]
    remark: str = ""

    @property
    def has_hand_values(self) -> bool:
        return any(figure.by_hand for figure in self.figures)

    @property
    def misses(self) -> int:
        return sum(figure.verdict == "miss" for figure in self.figures)

    @property
    def wider_reasons(self) -> list[str]:
        widened = (figure.wider for figure in self.figures if figure.tolerance_text.endswith("*"))
        return list(dict.fromkeys(wider.reason for wider in widened if wider))


@dataclass(frozen=True, slots=True)
class Comparison:
    """All that was checked against one publication."""

    tables: list[Table]
    disagreements: list[Table]
    not_reproduced: list[str]
