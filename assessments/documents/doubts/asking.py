"""What to ask at once about a text that can be read two ways, with both readings in figures."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from assessments.calculation.inputs import Amount, Flow, Phase
from assessments.documents.as_read import source_at
from assessments.documents.checking import Walk
from assessments.documents.doubts.ambiguities import (
    Ambiguity,
    ambiguities,
    as_decimals,
    as_thousands,
    size_text,
)
from assessments.documents.values.amounts import LiquidOrGas, read_amount, read_flow, with_phase
from odhweb.reading.display import System
from odhweb.reading.numbers import Decimals, reads_either_way
from odhweb.reading.problems import InvalidInput, KeyPath, Refused
from odhweb.reading.wording import quoted

_READERS: dict[str, Callable[[str, Decimals], Amount | Flow]] = {
    "inventory": read_amount,
    "amount": read_amount,
    "max_flow": read_flow,
    "leak": read_flow,
}


@dataclass(frozen=True, slots=True)
class Choice:
    """`typed` is the text that says it beyond doubt."""

    label: str
    typed: str


@dataclass(frozen=True, slots=True)
class Doubt:
    path: KeyPath
    question: str
    choices: tuple[Choice, ...]


def doubts_of(walked: Walk, system: System = "us") -> list[Doubt]:
    """One for each place at most: of texts that were read one way, and of those refused for having two."""
    try:
        found = ambiguities(walked.reading, walked.inputs, system)
    except InvalidInput:
        return []
    # The number is asked about last in this list, so that it is settled before its phase is.
    doubts = [*_refused_phases(walked, system), *map(_asked, found), *_refused_numbers(walked)]
    return list({doubt.path: doubt for doubt in doubts}.values())


def _which_phase(text: str) -> str:
    return f"Is {quoted(text)} liquid or gas?"


def _which_number(text: str) -> str:
    return f"Does {quoted(text)} have decimals, or thousands?"


def _asked(found: Ambiguity) -> Doubt:
    taken, other = found.taken, found.other
    if found.code == "decimal-mark":
        choices = Choice(taken.figure, taken.typed), Choice(other.figure, other.typed)
        return Doubt(found.path, _which_number(found.text), choices)
    choices = Choice(f"Liquid: {other.figure}", other.typed), Choice(f"Warm gas: {taken.figure}", taken.typed)
    return Doubt(found.path, _which_phase(found.text), choices)


def _refused_texts(walked: Walk) -> Iterator[tuple[KeyPath, str]]:
    texts = walked.reading.quantities
    return (
        (problem.path, texts[problem.path]) for problem in walked.reading.problems if problem.path in texts
    )


def _refused_numbers(walked: Walk) -> Iterator[Doubt]:
    if walked.reading.decimals is Decimals.POINT:
        return
    for path, text in _refused_texts(walked):
        if reads_either_way(text) and (walked.reading.decimals is Decimals.MIXED or "." in text):
            small, large = Choice(as_decimals(text, "."), as_decimals(text)), as_thousands(text)
            yield Doubt(path, _which_number(text), (small, Choice(large, large)))


def _refused_phases(walked: Walk, system: System) -> Iterator[Doubt]:
    decimals = walked.reading.decimals
    labels: dict[Phase, str] = {"liquid": "Liquid", "gas": "Gas at 1 atm"}
    for path, text in _refused_texts(walked):
        if not (read := _READERS.get(str(path[-1]))) or not (source := source_at(walked, path)):
            continue
        # With only one possible reading, the refusal says all that there is to say.
        with suppress(Refused):
            try:
                read(text, decimals)
            except LiquidOrGas:
                typed = {label: with_phase(text, phase) for phase, label in labels.items()}
                sizes = {
                    label: size_text(read(each, decimals), source, system) for label, each in typed.items()
                }
                choices = tuple(Choice(f"{label}: {sizes[label]}", each) for label, each in typed.items())
                yield Doubt(path, _which_phase(text), choices)
