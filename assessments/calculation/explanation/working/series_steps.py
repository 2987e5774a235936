"""The worked steps of a planned release that repeats, each time into the air that the last one left."""

from math import exp, inf, isclose

from assessments.calculation.explanation.time_history import Period, TimeHistory
from assessments.calculation.explanation.ways import Way
from assessments.calculation.explanation.working.steps import Sheet, indexed
from assessments.calculation.risk.events import MOST_REPEATS, Events

_FROM_THE_BALANCE = (
    "Solved from V × dC/dt = C₀ × (Q − R) − Q × C. Flows that overlap add, and the alarm stays latched."
)


def mean_flow_steps(sheet: Sheet, event: Events) -> None:
    """For a row that repeats daily or oftener."""
    name, mean = "Mean flow of this row, as one of the planned flows", float(event.planned_scfm[0])
    if event.released_scf[0] == inf:
        sheet.given(name, "Rm", mean, "scfm", "Its release never ends.")
        return
    sheet.given("Releases within 24 h", "N", event.series_length[0])
    sheet.given("Gas in each", "We", event.released_scf[0], "scf")
    sheet.derive(name, "Rm", "{N} × {We} / 1440", mean, "scfm", "It goes on without end.")


def series_steps(sheet: Sheet, history: TimeHistory, way: Way) -> None:
    """To the lowest oxygen of the whole series."""
    event = way.events
    repeats, apart = int(event.series_length[0]), float(event.minutes_apart[0])
    sheet.given(
        "Releases in the series", "N", repeats, note="All that start within 24 h, or as the row says."
    )
    sheet.given("Time from the start of one to the next", "ts", apart, "min")
    during = [each for each in history.periods if not each.release_is_over]
    is_steady = len({(each.exhaust, each.supply, each.growth) for each in during}) == 1
    if is_steady and repeats <= MOST_REPEATS and not (event.blowdown[0] or event.minutes[0] >= apart):
        _by_formula(sheet, history, way, during)
        return
    lows = _lowest_by_repeat(history, repeats, apart) if repeats <= MOST_REPEATS else {}
    shown = {1, 2, 3, 5, 10, 30, 100, 300, repeats, min(lows, key=lows.__getitem__, default=1)}
    for number in sorted(shown & lows.keys()):
        name = f"Lowest oxygen from release {number:,} to the next"
        sheet.given(name, indexed("C", number), lows[number], note=_FROM_THE_BALANCE * (number == 1))
    sheet.given("Lowest oxygen", "C", history.lowest_oxygen, note="Of the whole series.")


def _by_formula(sheet: Sheet, history: TimeHistory, way: Way, during: list[Period]) -> None:
    """With steady ventilation, every release keeps the same part of the deficit, and adds the same."""
    volume, pause = history.volume_ft3, next((each for each in during if not each.spill), during[0])
    sheet.given("Flow through the space between two releases", "Qb", max(pause.exhaust, pause.supply), "cfm")
    if way.events.at_once[0]:
        filled = "{k} × " * (way.ft3_per_scf != 1) + "{W} / {V}"
        first, lasts = during[0].deficit, 0.0
        sheet.derive("Deficit after the first release", "d", f"min(1, {filled})", first)
        formula, kept = "(1 − {d}) × exp(−{Qb} × {ts} / {V})", 1 - first
    else:
        flow, lasts = during[0].exchange, float(way.events.minutes[0])
        sheet.given("Length of each release", "te", lasts, "min")
        sheet.given("Flow through the space during it: the larger of E and S + R", "Qa", flow, "cfm")
        kept = exp(-flow * lasts / volume)
        first = during[0].spill / (flow or 1) * (1 - kept)
        sheet.derive(
            "Deficit after the first release", "d", "{R} / {Qa} × (1 − exp(−{Qa} × {te} / {V}))", first
        )
        formula = "exp(−({Qa} × {te} + {Qb} × ({ts} − {te})) / {V})"
    kept *= exp(-sheet.values["Qb"] * (sheet.values["ts"] - lasts) / volume)
    sheet.derive("Part of a deficit that is left one release later", "y", formula, kept)
    total = "{N}" if isclose(kept, 1) else "(1 − {y}^{N}) / (1 − {y})"
    note = "After the last release. Each starts from the air that the one before has left."
    sheet.derive("Lowest oxygen", "C", f"{{C₀}} × (1 − {{d}} × {total})", history.lowest_oxygen, note=note)


def _lowest_by_repeat(history: TimeHistory, repeats: int, apart: float) -> dict[int, float]:
    deficits: dict[int, float] = {}
    for period in history.periods:
        number = min(int(period.start / apart + 1e-9) + 1, repeats)
        reached = float(period.balance.highest()[0]) if period.spill else period.deficit
        deficits[number] = max(deficits.get(number, 0), reached)
    return {number: history.ambient * (1 - deficit) for number, deficit in deficits.items()}
