"""What a form asks at once about a text that can be read two ways, with both readings in figures."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from assessments.calculation.inputs import Amount, Flow
from assessments.calculation.result import Finding
from assessments.documents.as_read import source_at
from assessments.documents.checking import Walk
from assessments.documents.doubts.ambiguities import ambiguities
from assessments.documents.doubts.fluid_texts import size_text
from assessments.documents.equipment.listing import answer_behind
from assessments.documents.values.amounts import LiquidOrGas, as_vessel, read_amount, read_flow
from assessments.documents.values.phrases import split_phrase, with_phase
from odhweb.reading.display import System
from odhweb.reading.numbers import Decimals, reads_either_way
from odhweb.reading.problems import Choice, InvalidInput, KeyPath, Refused
from odhweb.reading.two_readings import WHICH_NUMBER, number_choices
from odhweb.reading.wording import quoted

_READERS: dict[str, Callable[[str, Decimals], Amount | Flow]] = {
    "inventory": read_amount,
    "amount": read_amount,
    "max_flow": read_flow,
    "leak": read_flow,
}
_PLAIN_PSI = re.compile(r"(.*\d) ?psi", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Doubt:
    path: KeyPath
    question: str
    choices: tuple[Choice, ...]


def doubts_of(walked: Walk, system: System = "us", findings: Iterable[Finding] = ()) -> list[Doubt]:
    """One for each place at most: of texts refused for having two readings, and of those read one way.

    Readings that differ only slightly, as `200 bar` does from `200 barg`, are asked about once they are
    among the document's `findings`.
    """
    try:
        found = ambiguities(walked.whole, walked.reading, walked.inputs, system)
    except InvalidInput:
        return []
    raised = {finding.code for finding in findings}
    asked = (
        Doubt(each.path, each.readings.asked_of(each.text), each.readings.choices)
        for each in found
        if not each.readings.is_slight or each.code in raised
    )
    by_path: dict[KeyPath, Doubt] = {}
    for doubt in (*_of_refused_texts(walked, system), *asked):
        path = answer_behind(walked.document, doubt.path)
        by_path.setdefault(path, replace(doubt, path=path))
    return list(by_path.values())


def new_doubts(before: Walk, after: Walk, system: System = "us") -> list[Doubt]:
    """What a change to a document leaves in doubt, apart from what was so already."""
    findings: Iterable[Finding] = ()
    with suppress(InvalidInput):
        findings = after.calculated().findings
    known = {(doubt.path, doubt.question) for doubt in doubts_of(before, system, findings)}
    return [
        doubt for doubt in doubts_of(after, system, findings) if (doubt.path, doubt.question) not in known
    ]


def _of_refused_texts(walked: Walk, system: System) -> Iterator[Doubt]:
    decimals, texts = walked.reading.decimals, walked.reading.quantities
    for path in (problem.path for problem in walked.reading.problems if problem.path in texts):
        text = texts[path]
        if reads_either_way(text) and (
            decimals is Decimals.MIXED or (decimals is Decimals.COMMA and "." in text)
        ):
            yield Doubt(path, WHICH_NUMBER.format(quoted(text)), number_choices(text))
        # With only one possible reading, the refusal says all that there is to say.
        with suppress(Refused):
            yield from _which_psi(path, text)
            yield from _which_phase(walked, path, text, system)


def _which_psi(path: KeyPath, text: str) -> Iterator[Doubt]:
    phrase = split_phrase(text) if path[-1] in _READERS else None
    is_of_a_fluid = path[0] != "area" and (phrase or path[-1] == "pressure")
    if is_of_a_fluid and (found := _PLAIN_PSI.fullmatch(phrase.pressure if phrase else text)):
        pressures = {"On a gauge": f"{found[1]} psig", "Absolute": f"{found[1]} psia"}
        choices = (
            Choice(f"{label}: {each}", str(replace(phrase, pressure=each)) if phrase else each)
            for label, each in pressures.items()
        )
        yield Doubt(path, f"Is {quoted(found[0])} absolute, or read on a gauge?", tuple(choices))


def _which_phase(walked: Walk, path: KeyPath, text: str, system: System) -> Iterator[Doubt]:
    decimals = walked.reading.decimals
    if not (read := _READERS.get(str(path[-1]))) or not (source := source_at(walked, path)):
        return
    try:
        read(text, decimals)
    except LiquidOrGas:
        typed = {"Liquid": with_phase(text, "liquid"), "Gas at 1 atm": with_phase(text, "gas")}
        pressure = walked.reading.quantities.get((*path[:-1], "pressure"))
        if path[-1] == "inventory" and pressure and (vessel := as_vessel(text, pressure, decimals)):
            typed[f"Gas at {pressure}"] = vessel
        choices = []
        for label, each in typed.items():
            with suppress(Refused):
                choices.append(Choice(f"{label}: {size_text(read(each, decimals), source, system)}", each))
        if choices[1:]:
            yield Doubt(path, f"Is {quoted(text)} liquid or gas?", tuple(choices))
