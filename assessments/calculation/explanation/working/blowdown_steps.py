"""The worked steps of a vessel that empties. They give its law, and not the staircase that solves it."""

from itertools import groupby
from math import exp, isclose

from assessments.calculation.explanation.time_history import TimeHistory
from assessments.calculation.explanation.working.steps import Sheet, indexed
from assessments.calculation.risk.events import Events

FROM_THE_BALANCE = "Solved numerically from V × dC/dt = C₀ × (Q − R) − Q × C, as the spill R falls."


def blowdown_ends(sheet: Sheet, event: Events, amount: str) -> list[str]:
    """After the steps to the flow. It leaves τ, and gives the formulas of the times at which it ends."""
    note = "The flow falls as Rs × exp(−t / τ), and ends at the latest at a thousandth of Rs."
    sheet.derive("Time constant of the vessel", "τ", "{I} / {Rs}", event.tau_minutes[0], "min", note)
    is_cut_short = event.amount_scf[0] < event.inventory_scf[0]
    return ["{τ} × ln(1000)", *[f"−{{τ}} × ln(1 − {amount} / {{I}})"] * bool(is_cut_short)]


def emptying_steps(sheet: Sheet, history: TimeHistory, events: Events) -> None:
    """To the lowest oxygen, with a period for each change of the fans. `events` are those of the release."""
    lowest, falling, tau = history.lowest_oxygen, history.falling, float(events.tau_minutes[0])
    if len(events) == 1 and "τ" not in sheet.values:
        sheet.given("Time constant of the vessel", "τ", tau, "min", "The spill falls as R × exp(−t / τ).")
    is_sealed = not any(period.exhaust or period.supply or period.growth for period in falling)
    if len(events) == 1 and falling and is_sealed and isclose(falling[-1].end, events.minutes[0]):
        sheet.given("Length of the release", "te", falling[-1].end, "min")
        formula = "{C₀} × exp(−{R} × {τ} × (1 − exp(−{te} / {τ})) / {V})"
        sheet.derive("Lowest oxygen", "C", formula, lowest, note="No air flows but what the gas pushes out.")
        return
    count = 0
    for count, (_, run) in enumerate(groupby(falling, lambda period: period.stage), start=1):
        periods = list(run)
        first, last, name = periods[0], periods[-1], f"Period {count}"
        minutes = last.minutes if last.minutes_to_peak is None else last.minutes_to_peak
        sheet.given(f"{name}: exhaust", indexed("E", count), first.exhaust, "cfm")
        if first.supply:
            sheet.given(f"{name}: running supply fans", indexed("S", count), first.supply, "cfm")
        why = "Fans speed up in it. " * any(period.growth for period in periods)
        why += "The alarm sounds." * history.ends_with_the_alarm(last)
        end, time = last.start + minutes, indexed("te", count)
        sheet.given(f"{name}: its end, from the start of the release", time, end, "min", why.strip())
        if len(events) == 1:
            formula, spill = f"{{R}} × exp(−{{{time}}} / {{τ}})", sheet.values["R"] * exp(-end / tau)
            sheet.derive(f"{name}: spill at its end", indexed("R", count), formula, spill, "cfm")
        level = history.oxygen(last, minutes)
        sheet.given(
            f"{name}: oxygen at its end", indexed("C", count), level, note=FROM_THE_BALANCE * (count == 1)
        )
        if last.minutes_to_peak is not None:
            break
    sheet.derive("Lowest oxygen", "C", f"{{{indexed('C', count)}}}", lowest, note="Oxygen falls no further.")
