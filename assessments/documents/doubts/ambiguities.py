"""Texts that have a second reading, tenfold or more away from the one that is taken."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from assessments.calculation.inputs import Amount, Flow, Inputs, Mixture, Source
from assessments.calculation.releases import gases, vessels
from assessments.calculation.releases.leaks import is_liquid
from assessments.documents.values.amounts import with_phase
from assessments.documents.values.shapes import Reading
from odhweb.reading.display import System, show
from odhweb.reading.numbers import Decimals, decimal_marks, plain_signs, reads_either_way
from odhweb.reading.problems import KeyPath, Refused

_DEWARS_END_AT_PA = 40e5
# Above this critical temperature a gas is liquid in its cylinder, as CO₂ is at 57 bar.
_LIQUID_IN_CYLINDERS_KELVIN = 273.15
_EITHER_WAY = re.compile(r"(?<![\d.,^])([1-9]\d{0,2})([.,])(\d{3})(?![\d.,]| ?[eE][+-]?\d| ?[xX*] ?10\^)")
_SCIENTIFIC = re.compile(r"[\d.,]+ ?(?:[eE] ?[+-]?\d|[xX*] ?10(?: ?\^|-\d))")
_METRIC = re.compile(
    r"[^a-zμ]*(?:x[^a-zμ]*)*(?:cubic |cu )?"
    r"(?:[ncdkmsuμ]?m(?![a-z])|[nsm]?l(?![b-z])|lt|lit|lp|[sn]lp?[mh]|met|s?cc|cbm|cmh|k?gr?a?m?s?(?![a-z])|kilo"
    r"|t(?![a-z])|tonne|m?bar|[hkm]?pa|k?w(?![a-z])|watt|k(?![a-z])|normal)",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Meaning:
    """`typed` can be read one way only, and `figure` says what it comes to."""

    typed: str
    figure: str


@dataclass(frozen=True, slots=True)
class Ambiguity:
    code: Literal["liquid-or-gas", "decimal-mark"]
    path: KeyPath
    text: str
    taken: Meaning
    other: Meaning


def ambiguities(reading: Reading, inputs: Inputs, system: System = "us") -> list[Ambiguity]:
    return [*_liquid_or_gas(reading, inputs, system), *_decimal_marks(reading)]


def size_text(given: Amount | Flow, source: Source, system: System) -> str:
    if isinstance(given, Flow):
        return show(vessels.drawn_scfm(given, source), "scfm", system)
    return show(vessels.drawn_scf(given, source), "scf", system)


def _bare_volumes(reading: Reading, inputs: Inputs) -> Iterator[tuple[KeyPath, Amount | Flow, Source]]:
    """Each `V at p` whose source says nothing of its state, in each mode."""
    of_rows = [
        (("components", index, key), row, given)
        for index, row in enumerate(inputs.components)
        if row.amount or getattr(row.leak, "pressure_pa", None)
        for key, given in (("leak", row.leak), ("amount", row.amount))
        if isinstance(given, (Amount, Flow)) and given.pressure_pa and vessels.leaves_state_unsaid(given)
    ]
    for index, mode in enumerate(inputs.modes):
        for position, source in enumerate(mode.sources):
            for key, own in (("inventory", source.inventory), ("max_flow", source.max_flow)):
                if own and vessels.leaves_state_unsaid(own):
                    changed = ("modes", index, "sources", source.name, key)
                    yield (
                        changed if changed in reading.quantities else ("sources", position, key),
                        own,
                        source,
                    )
        by_name = {source.name: source for source in mode.sources}
        for path, row, given in of_rows:
            drawn_on = by_name.get(row.source or "") if row.modes is None or mode.name in row.modes else None
            if drawn_on and vessels.in_source(given, drawn_on) is given:  # type: ignore[type-var]
                yield path, given, drawn_on


def _liquid_or_gas(reading: Reading, inputs: Inputs, system: System) -> Iterator[Ambiguity]:
    found: set[KeyPath] = set()
    for path, given, source in _bare_volumes(reading, inputs):
        if path not in found:
            # Where there can be no liquid, there is no doubt.
            with suppress(Refused):
                text = reading.quantities[path]
                if liquid := _as_liquid(text, given, source, system):
                    gas = Meaning(with_phase(text, "gas"), size_text(given, source, system))
                    found.add(path)
                    yield Ambiguity("liquid-or-gas", path, text, gas, liquid)


def _as_liquid(text: str, given: Amount | Flow, source: Source, system: System) -> Meaning | None:
    if isinstance(source.gas, Mixture) or source.named_phase == "gas" or not given.pressure_pa:
        return None
    if source.temperature and not is_liquid(replace(source, pressure_pa=given.pressure_pa)):
        return None
    limits, typed = gases.valid_range(source.gas), with_phase(text, "liquid")
    if given.pressure_pa < limits.critical_pa:
        if given.pressure_pa >= _DEWARS_END_AT_PA and limits.critical_kelvin < _LIQUID_IN_CYLINDERS_KELVIN:
            return None
        return Meaning(typed, size_text(replace(given, temperature="saturated liquid"), source, system))
    if given.pressure_pa >= _DEWARS_END_AT_PA:
        return None
    # Above its critical pressure it can still be as cold, and as dense, as its liquid.
    kelvin = round(gases.boiling(source.gas).kelvin, 1)
    measure, over, time = text.partition(" over ")
    return Meaning(
        f"{measure} and {kelvin:g} K{over}{time}",
        size_text(replace(given, temperature=kelvin), source, system),
    )


def as_thousands(text: str) -> str:
    return _EITHER_WAY.sub(r"\1\3", plain_signs(text))


def as_decimals(text: str, mark: str = "") -> str:
    """With `mark` in place of the one that was typed.

    >>> as_decimals("1.000 L liquid"), as_decimals("153,600 m3"), as_decimals("1,125 m", ".")
    ('1 L liquid', '153,6 m3', '1.1250 m')
    """

    def respell(number: re.Match[str]) -> str:
        decimals = number[3].rstrip("0")
        return f"{number[1]}{(mark or number[2]) if decimals else ''}{decimals}{'0' * (len(decimals) == 3)}"

    return _EITHER_WAY.sub(respell, plain_signs(text))


@lru_cache(maxsize=16_384)
def _doubtful_mark(text: str) -> str | None:
    found = _EITHER_WAY.search(plain_signs(text)) if reads_either_way(text) else None
    return found[2] if found and _METRIC.match(found.string, found.end()) else None


def _decimal_marks(reading: Reading) -> Iterator[Ambiguity]:
    """`1.000 L` and `153,600 m3`, where no other quantity shows which mark the author uses."""
    if reading.decimals is not Decimals.POINT:
        return
    texts = set(reading.quantities.values())
    doubtful = {text: _doubtful_mark(text) for text in filter(_doubtful_mark, texts)}
    # Rates are copied from handbooks, so the point of 1.2e-6 says nothing of their author.
    if not doubtful or decimal_marks(_SCIENTIFIC.sub("", plain_signs(text)) for text in texts):
        return
    for path, text in reading.quantities.items():
        if text in doubtful:
            small, large = (
                Meaning(as_decimals(text), as_decimals(text, ".")),
                Meaning(*[as_thousands(text)] * 2),
            )
            taken, other = (small, large) if doubtful[text] == "." else (large, small)
            yield Ambiguity("decimal-mark", path, text, taken, other)
