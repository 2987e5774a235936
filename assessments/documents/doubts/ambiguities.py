"""Every text of a document that has a second ordinary reading. Findings and forms take them from here."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from assessments.calculation.inputs import Inputs
from assessments.documents.doubts.fluid_readings import FLUID_READINGS
from assessments.documents.doubts.fluid_texts import fluid_texts
from assessments.documents.values.shapes import Parsed, Reading
from odhweb.reading.display import System
from odhweb.reading.numbers import Decimals
from odhweb.reading.problems import KeyPath, Refused
from odhweb.reading.two_readings import TwoReadings, decimal_readings, shows_a_decimal_mark


@dataclass(frozen=True, slots=True)
class Ambiguity:
    code: str
    path: KeyPath
    text: str
    readings: TwoReadings


def ambiguities(whole: Parsed, reading: Reading, inputs: Inputs, system: System = "us") -> list[Ambiguity]:
    """In the order in which to ask: a number is settled before what it measures."""
    found: dict[tuple[str, KeyPath], Ambiguity] = {}
    texts = list(fluid_texts(whole, reading, inputs))
    for code, other_reading in FLUID_READINGS.items():
        for typed in texts:
            known = found.get((code, typed.path))
            # Nobody can have meant what cannot exist.
            with suppress(Refused):
                if (known is None or known.readings.is_slight) and (both := other_reading(typed, system)):
                    found[code, typed.path] = Ambiguity(code, typed.path, typed.text, both)
    return [*_decimal_marks(reading), *found.values()]


def _decimal_marks(reading: Reading) -> Iterator[Ambiguity]:
    """`1.000 L` and `153,600 m3`, where no other quantity shows which mark the author uses."""
    if reading.decimals is not Decimals.POINT:
        return
    texts = set(reading.quantities.values())
    doubtful = {text: both for text in texts if (both := decimal_readings(text))}
    if doubtful and not shows_a_decimal_mark(texts):
        for path, text in reading.quantities.items():
            if text in doubtful:
                yield Ambiguity("decimal-mark", path, text, doubtful[text])
