"""The worked steps from a release to its lowest oxygen, its times and its fatality factor."""

import re
from dataclasses import dataclass
from math import exp, inf, isclose, sqrt

import numpy as np

from assessments.calculation.constants import DEFICIENT_OXYGEN
from assessments.calculation.explanation.blowdown_steps import FROM_THE_BALANCE, emptying_steps
from assessments.calculation.explanation.co2_steps import background_co2, co2_factor_steps
from assessments.calculation.explanation.steps import Sheet, indexed
from assessments.calculation.explanation.stretches import Course, Period
from assessments.calculation.oxygen.balance import dawson
from assessments.calculation.oxygen.lowest import Alarm
from assessments.calculation.oxygen.time_stepping import Releases
from assessments.calculation.result import ModeResult
from assessments.calculation.risk.blocks import Block, pressure_mmhg

_DAWSON = "Dawson's integral, exp(−x²) × ∫₀ˣ exp(s²) ds, which is about x − 2x³/3 + 4x⁵/15 for small x."


def space_steps(sheet: Sheet, mode: ModeResult, block: Block) -> None:
    """What the other steps build on, but for V: C₀, and R for a flow or W for a release at once."""
    events, expands = block.events, block.ft3_per_scf != 1
    if events.ambient_oxygen[0] < mode.inputs.area.ambient_oxygen:
        note = "The lowest that the planned flows leave here with everything working."
        sheet.given("Background oxygen", "C₀", events.ambient_oxygen[0], note=note)
    else:
        sheet.given("Ambient oxygen", "C₀", mode.inputs.area.ambient_oxygen)
    if expands:
        sheet.given("Room pressure", "p", pressure_mmhg(mode.inputs.area), "mmHg")
        sheet.derive(f"Room filled by 1 {sheet.unit_of_gas}", "k", "760 / {p}", block.ft3_per_scf, "ft³/scf")
    if not block.flows:
        if "W" not in sheet.values:
            sheet.given("Gas released at once", "W", events.at_once_scf[0], "scf")
        return
    scfm, symbol = float(events.scfm.sum()), "Rs"
    if len(events) > 1:
        symbol = "Rp"
        sheet.add_up("All planned flows of this space", symbol, "Σ Rs", events.scfm.tolist(), scfm, "scfm")
    elif symbol not in sheet.values:
        sheet.given("Flow of the release", symbol, scfm, "scfm")
    sheet.derive(
        "Spill into the space" + ", at first" * bool(events.blowdown.any()),
        "R",
        "{k} × " * expands + f"{{{symbol}}}",
        scfm * block.ft3_per_scf,
        "cfm",
    )


def oxygen_steps(sheet: Sheet, course: Course, block: Block, lowest: float, levels: Alarm) -> None:
    """Period by period, for as long as oxygen falls."""
    if not block.flows:
        formula = "max(0, {C₀} × (1 − " + "{k} × " * (block.ft3_per_scf != 1) + "{W} / {V}))"
        sheet.derive("Lowest oxygen", "C", formula, lowest, note="The gas pushes out pure air.")
        return
    if block.events.blowdown.any():
        emptying_steps(sheet, course, block.events, lowest)
        return
    count, alarm = 0, _Alarm(levels, block.releases)
    for count, period in enumerate(course.falling, start=1):
        _PeriodSteps(sheet, course, period, count, alarm).write()
        if period.minutes_to_peak is not None:
            break
    sheet.derive("Lowest oxygen", "C", f"{{{indexed('C', count)}}}", lowest, note="Oxygen falls no further.")


@dataclass(frozen=True, slots=True)
class _Alarm:
    levels: Alarm
    release: Releases

    @property
    def oxygen(self) -> float:
        """The level at which the first sensor trips."""
        tripping = float(self.release.ambient_oxygen[0] * (1 - self.levels.deficits(self.release)[0]))
        return self.levels.oxygen if isclose(tripping, self.levels.oxygen) else tripping

    def write(self, sheet: Sheet) -> None:
        if self.oxygen == self.levels.oxygen:
            sheet.given("Alarm threshold", "Ca", self.oxygen)
            return
        sheet.given("CO₂ alarm threshold", "xa", self.levels.co2, note="It trips before the oxygen alarm.")
        sheet.given("Share of CO₂ in the gas released", "s", float(self.release.co2_share[0]))
        rise = "({xa} − {xb})" if background_co2(sheet, float(self.release.ambient_co2[0])) else "{xa}"
        sheet.derive("Oxygen when it trips", "Ca", f"{{C₀}} × (1 − {rise} / {{s}})", self.oxygen)


class _PeriodSteps:
    """In a formula here, `{Qᵢ}` is this period's Q, and `{Cₚ}` is the oxygen at its start."""

    def __init__(self, sheet: Sheet, course: Course, period: Period, index: int, alarm: _Alarm) -> None:
        self.sheet, self.course, self.period, self.index, self.alarm = sheet, course, period, index, alarm

    def step(
        self, name: str, symbol: str, formula: str, value: float, unit: str = "", note: str = ""
    ) -> None:
        def numbered(text: str) -> str:
            return text.replace("ᵢ", indexed("", self.index)).replace("ₚ", indexed("", self.index - 1))

        self.sheet.derive(
            f"Period {self.index}: {name}", numbered(symbol), numbered(formula), value, unit, note
        )

    def write(self) -> None:
        period, spill = self.period, "{R}"
        if not isclose(period.spill, self.sheet.values["R"]):
            self.step("spill of the flows that have not ended", "Rᵢ", "", period.spill, "cfm")
            spill = "{Rᵢ}"
        note = "The larger of the natural flow and the running exhaust fans, times the space's share."
        self.step("exhaust", "Eᵢ", "", period.exhaust, "cfm", note if self.index == 1 else "")
        if period.supply:
            self.step("running supply fans", "Sᵢ", "", period.supply, "cfm")
        inflow = "{Sᵢ} + " * bool(period.supply) + spill
        self.step("flow through the space", "Qᵢ", f"max({{Eᵢ}}, {inflow})", period.exchange, "cfm")
        if period.growth:
            self._ramp(spill)
        else:
            self._steady(spill)

    def _steady(self, spill: str) -> None:
        period, course = self.period, self.course
        level, settled = f"{{C₀}} × (1 − {spill} / {{Qᵢ}})", course.oxygen(period, inf)
        if period.minutes == inf:
            self.step("oxygen in the end", "Cᵢ", level, settled, note="The release never ends.")
            return
        self.step("level that oxygen tends to", "Lᵢ", level, settled)
        if period.awaits_alarm and period.end == course.alarm_minutes and self._reaches_threshold():
            self.alarm.write(self.sheet)
            formula = "{V} / {Qᵢ} × ln(({Cₚ} − {Lᵢ}) / ({Ca} − {Lᵢ}))"
            self.step("time to the alarm", "tᵢ", formula, period.minutes, "min")
        else:
            self.step("length", "tᵢ", "", period.minutes, "min", self._why_it_ends())
        formula = "{Lᵢ} + ({Cₚ} − {Lᵢ}) × exp(−{Qᵢ} × {tᵢ} / {V})"
        self.step("oxygen at its end", "Cᵢ", formula, course.oxygen(period, period.minutes))

    def _reaches_threshold(self) -> bool:
        return isclose(self.course.oxygen(self.period, self.period.minutes), self.alarm.oxygen)

    def _why_it_ends(self) -> str:
        following = next(p for p in self.course.periods if p.minutes and p.start >= self.period.end)
        if following.release_is_over:
            return "Until the release ends or its valve closes."
        if following.spill < self.period.spill:
            return "Until one of the planned flows ends."
        if self.period.growth:
            return "Until a fan starts or reaches full flow."
        if following.growth:
            return "Until fans that are speeding up begin to raise this flow."
        return "Until power returns or a fan starts."

    def _ramp(self, spill: str) -> None:
        period, volume, peak = self.period, self.course.volume_ft3, self.period.minutes_to_peak
        minutes = period.minutes if peak is None else peak
        self.step("growth of that flow as fans speed up", "bᵢ", "", period.growth, "cfm/min")
        if peak is not None:
            note = "Solved from the balance: the moment at which fresh air makes up for the spill."
            self.step("time until oxygen turns upward", "tᵢ", "", peak, "min", note)
            formula = f"{{C₀}} × (1 − {spill} / ({{Qᵢ}} + {{bᵢ}} × {{tᵢ}}))"
            self.step("oxygen at that time", "Cᵢ", formula, self.course.oxygen(period, peak))
            return
        self.step("length", "tᵢ", "", minutes, "min", self._why_it_ends())
        scale, final = sqrt(2 * period.growth * volume), period.exchange + period.growth * minutes
        self.step("scale of the ramp", "sᵢ", "√(2 × {bᵢ} × {V})", scale, "cfm")
        for end, symbol, flow, cfm in (
            ("start", "a", "{Qᵢ}", period.exchange),
            ("end", "b", "({Qᵢ} + {bᵢ} × {tᵢ})", final),
        ):
            self.step(f"x at its {end}", f"x{symbol}ᵢ", flow + " / {sᵢ}", cfm / scale)
            self.step(
                f"D(x) at its {end}", f"D{symbol}ᵢ", "", dawson(np.array([cfm / scale]))[0], note=_DAWSON
            )
        decay = exp(-(period.exchange + final) / 2 * minutes / volume)
        self.step("part of the air that stays", "yᵢ", "exp(−({Qᵢ} + {bᵢ} × {tᵢ} / 2) × {tᵢ} / {V})", decay)
        formula = "{C₀} − ({C₀} − {Cₚ}) × {yᵢ} − 2 × {C₀} × " + spill + " / {sᵢ} × ({Dbᵢ} − {yᵢ} × {Daᵢ})"
        self.step("oxygen at its end", "Cᵢ", formula, self.course.oxygen(period, minutes))


def _period_at(course: Course, minutes: float) -> Period:
    return next(period for period in course.periods if period.minutes and period.end >= minutes)


def _start_of(sheet: Sheet, course: Course, period: Period, what: str, since: float, origin: str) -> None:
    sheet.given(f"Start of the period in which oxygen {what}", "ta", period.start - since, "min", origin)
    sheet.given("Oxygen at that time", "Cs", course.oxygen(period, 0))
    sheet.given("Flow through the space at that time", "Q", period.exchange, "cfm")


def fall_steps(sheet: Sheet, course: Course, block: Block, to_18: float | None) -> None:
    name = "Time to 18 %"
    if not to_18:
        sheet.given(name, "t18", to_18, "min", "At once." if to_18 == 0 else "Oxygen does not reach 18 %.")
    elif block.events.blowdown.any():
        sheet.given(name, "t18", to_18, "min", FROM_THE_BALANCE)
    elif (period := _period_at(course, to_18)).growth:
        sheet.given(
            name, "t18", to_18, "min", "It lies inside a fan's ramp, and is solved from that balance."
        )
    else:
        _start_of(sheet, course, period, "passes 18 %", 0, "From the start of the release.")
        sheet.given("Level that oxygen tends to", "L", course.oxygen(period, inf))
        sheet.derive(name, "t18", "{ta} + {V} / {Q} × ln(({Cs} − {L}) / (0.18 − {L}))", to_18, "min")


def recovery_steps(sheet: Sheet, course: Course, recovery: float | None) -> None:
    name, end = "Recovery to 19.5 %, from the end of the release", course.end_minutes
    if end is None or not recovery:
        why = (
            "Oxygen is not below 19.5 % when the release ends."
            if recovery == 0
            else "The air that the event starts from is itself no higher."
            if course.ambient <= DEFICIENT_OXYGEN
            else "No fresh air restores it."
        )
        sheet.given(name, "tr", recovery, "min", "The release never ends." if end is None else why)
        return
    period = next(p for p in course.periods if p.release_is_over and p.minutes and p.end - end >= recovery)
    _start_of(sheet, course, period, "recovers", end, "From the end of the release.")
    changes = np.log(period.stretch.deficit[0] / (1 - DEFICIENT_OXYGEN / course.ambient))
    sheet.derive("Air changes needed", "a", "ln(({C₀} − {Cs}) / ({C₀} − 0.195))", changes)
    formula = "{ta} + {a} × {V} / {Q}"
    if period.growth:
        sheet.given("Growth of that flow as fans speed up", "b", period.growth, "cfm/min")
        formula = "{ta} + 2 × {a} × {V} / ({Q} + √({Q}^2 + 2 × {b} × {a} × {V}))"
    sheet.derive(name, "tr", formula, recovery, "min")


def factor_steps(sheet: Sheet, mode: ModeResult, symbol: str, factor: float, fixed: bool) -> None:
    """After the steps to the lowest oxygen, and to the highest CO₂ where there is any."""
    if fixed:
        sheet.given("Fatality factor", symbol, factor, note="Fixed on the row, for every branch.")
    elif "xc" not in sheet.values:
        _curve_step(sheet, mode, "Fatality factor", symbol, factor)
    else:
        of_oxygen = mode.standard.fatality_factors(
            np.array([sheet.values["C"]]), pressure_mmhg(mode.inputs.area)
        )
        _curve_step(sheet, mode, "Fatality factor of the oxygen", "Fo", float(of_oxygen[0]))
        co2_factor_steps(sheet, sheet.values["xc"])
        sheet.derive("Fatality factor", symbol, "max({Fo}, {Fc})", factor)


def _curve_step(sheet: Sheet, mode: ModeResult, name: str, symbol: str, factor: float) -> None:
    standard = mode.standard
    if standard.curve.uses_pressure and "p" not in sheet.values:
        sheet.given("Room pressure", "p", pressure_mmhg(mode.inputs.area), "mmHg")
    formula = (
        "" if factor in (0, 1) else standard.formula_at(sheet.values["C"], pressure_mmhg(mode.inputs.area))
    )
    formula = re.sub(r"\b[Cp]\b", r"{\g<0>}", formula)
    sheet.derive(name, symbol, formula, factor, note=f"{standard.title}: {standard.bounds}")
