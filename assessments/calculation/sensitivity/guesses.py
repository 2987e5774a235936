"""The assumed figures that a class rests on, each with the value at which the class changes."""

from collections.abc import Callable, Iterator, Sequence
from math import sqrt

from assessments.calculation.checks import prepare
from assessments.calculation.inputs import EquipmentDoubts, Guess, Inputs
from assessments.calculation.phrases import mode_name
from assessments.calculation.result import Finding, ModeResult
from assessments.calculation.risk.classes import class_of
from assessments.calculation.risk.fatality_rate import solve
from odhweb.reading.problems import InvalidInput
from odhweb.reading.wording import listed, quoted

ASSUMED_FIGURE = "assumed-figure"
# Ten times as bad; or less, where that cannot exist, as helium cannot boil at 3 barg.
_FACTORS = (10.0, 5.0, 3.0, 2.0)
_HALVINGS = 6  # to within 4 %

# Each mode's class and φ.
_Outcome = list[tuple[int, float]]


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
        return [(class_of(inputs, risk), risk.phi) for risk in solve(inputs, prepare(inputs).modes)]
    except InvalidInput:
        return None


def _raised(outcome: _Outcome | None, modes: Sequence[ModeResult]) -> list[ModeResult]:
    return [mode for mode, (then, _) in zip(modes, outcome or [], strict=False) if then > mode.odh_class]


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
        return _outcome(lambda: guess.worse(factor))

    high, outcome = next(((factor, found) for factor in _FACTORS if (found := at(factor))), (1.0, []))
    if not (raised := _raised(outcome, modes)):
        return None
    limits = [mode.standard.class_limits[mode.odh_class] for mode in raised]
    if guess.is_linear and all(
        outcome[mode.index][1] >= limit for mode, limit in zip(raised, limits, strict=True)
    ):
        # Where the worst place changes on the way, this errs early.
        shares = [
            (limit - mode.phi) / (outcome[mode.index][1] - mode.phi)
            for mode, limit in zip(raised, limits, strict=True)
        ]
        first = raised[shares.index(min(shares))]
        return 1 + (high - 1) * min(shares), first.odh_class + 1, first
    low = 1.0
    for _ in range(_HALVINGS):
        middle = sqrt(low * high)
        if (between := at(middle)) and _raised(between, modes):
            high, outcome = middle, between
        else:
            low = middle
    first = _raised(outcome, modes)[0]
    return low, outcome[first.index][0], first


def _other_rows(doubts: EquipmentDoubts, modes: Sequence[ModeResult]) -> Iterator[Finding]:
    if doubts.renewed is None or not (outcome := _outcome(doubts.renewed)):
        return
    then, now = max(odh_class for odh_class, _ in outcome), max(mode.odh_class for mode in modes)
    raised = _raised(outcome, modes) if len(outcome) == len(modes) else []
    if raised or then > now:
        then, now = (outcome[raised[0].index][0], raised[0].odh_class) if raised else (then, now)
        message = (
            f"The rows of {listed((quoted(name) for _, name in doubts.differing), 'and')} are not those "
            f"that the catalogue writes for the answers, with which the class would be {then}, not {now}. "
            "Have them written again, or take them over and say why yours are right."
        )
        yield Finding("equipment-rows-differ", "warning", message, ("equipment", doubts.differing[0][0]))
