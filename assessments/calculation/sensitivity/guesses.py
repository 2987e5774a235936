"""The assumed figures that a class rests on, each with the value at which the class changes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import sqrt

import numpy as np

from assessments.calculation.checks import prepare
from assessments.calculation.inputs import EquipmentDoubts, Guess, Inputs
from assessments.calculation.phrases import mode_name
from assessments.calculation.result import Finding, ModeResult
from assessments.calculation.risk.classes import class_of
from assessments.calculation.risk.fatality_rate import reweighed, solve
from odhweb.reading.problems import InvalidInput
from odhweb.reading.wording import listed, quoted

ASSUMED_FIGURE = "assumed-figure"
# Ten times as bad; or less, where that cannot exist, as helium cannot boil at 3 barg.
_FACTORS = (10.0, 5.0, 3.0, 2.0)
_HALVINGS = 7  # to within 2 %

# Each mode's class.
_Outcome = list[int]


def equipment_findings(inputs: Inputs, modes: Sequence[ModeResult]) -> Iterator[Finding]:
    doubts = inputs.equipment_doubts()
    yield from _assumed_figures(doubts.guesses, modes)
    yield from _other_rows(doubts, modes)
    if doubts.unused:
        answers = "; ".join(words for _, words in doubts.unused)
        message = f"These answers change no row, because of the entry's other answers. {answers}."
        yield Finding("unused-answer", "note", message, doubts.unused[0][0])


def _outcome(changed: Callable[[], Inputs]) -> _Outcome | None:
    try:
        inputs = changed()
        return [class_of(inputs, risk) for risk in solve(inputs, prepare(inputs).modes)]
    except InvalidInput:
        return None


def _class_if_oftener(mode: ModeResult, rows: Sequence[int], factor: float) -> int:
    events = mode.risk.events
    rates = events.rate_per_hour * np.where(np.isin(events.row, rows), factor, 1)
    return class_of(
        mode.inputs, reweighed(mode.inputs, mode.risk, events=replace(events, rate_per_hour=rates))
    )


def _raised(outcome: _Outcome | None, modes: Sequence[ModeResult]) -> list[ModeResult]:
    return [mode for mode, then in zip(modes, outcome or [], strict=False) if then > mode.odh_class]


def _assumed_figures(guesses: Sequence[Guess], modes: Sequence[ModeResult]) -> Iterator[Finding]:
    found = [(*turn, guess) for guess in guesses if (turn := _turning_point(guess, modes))]
    found.sort(key=lambda each: each[0])
    lines, highest = [], max(mode.odh_class for mode in modes)
    for factor, odh_class, mode, guess in found:
        phis = dict(zip(mode.rows, mode.risk.event_phi.tolist(), strict=True))
        row = max(guess.rows, key=lambda row: phis.get(row, -1), default=0)
        where = f" in {mode_name(mode.risk.mode)}" if odh_class <= highest else ""
        lines.append(f"Class {odh_class}{where} if {guess.words(factor, row)}")
    if found:
        rows = tuple(dict.fromkeys(row for *_, guess in found for row in guess.rows))
        yield Finding(ASSUMED_FIGURE, "warning", "\n".join(lines), found[0][-1].path, rows=rows)


def _turning_point(guess: Guess, modes: Sequence[ModeResult]) -> tuple[float, int, ModeResult] | None:
    """The least factor that raises a class, that class, and its mode."""

    def at(factor: float) -> _Outcome | None:
        if (worse := guess.worse) is None:
            return [_class_if_oftener(mode, guess.rows, factor) for mode in modes]
        return _outcome(lambda: worse(factor))

    high, outcome = next(((factor, found) for factor in _FACTORS if (found := at(factor))), (1.0, []))
    if not _raised(outcome, modes):
        return None
    low = 1.0
    for _ in range(_HALVINGS):
        middle = sqrt(low * high)
        if (between := at(middle)) and _raised(between, modes):
            high, outcome = middle, between
        else:
            low = middle
    first = _raised(outcome, modes)[0]
    return low, outcome[first.index], first


def _other_rows(doubts: EquipmentDoubts, modes: Sequence[ModeResult]) -> Iterator[Finding]:
    if doubts.renewed is None or not (outcome := _outcome(doubts.renewed)):
        return
    then, now = max(outcome), max(mode.odh_class for mode in modes)
    raised = _raised(outcome, modes) if len(outcome) == len(modes) else []
    if raised or then > now:
        then, now = (outcome[raised[0].index], raised[0].odh_class) if raised else (then, now)
        message = (
            f"The rows of {listed((quoted(name) for _, name in doubts.differing), 'and')} are not those "
            f"that the catalogue writes for the answers, with which the class would be {then}, not {now}. "
            "Have them written again, or take them over and say why yours are right."
        )
        yield Finding("equipment-rows-differ", "warning", message, ("equipment", doubts.differing[0][0]))
