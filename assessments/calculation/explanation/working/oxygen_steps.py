"""The worked steps from a release to its lowest oxygen, its times and its fatality factor."""

import re
from itertools import pairwise
from math import exp, inf, isclose, sqrt

import numpy as np

from assessments.calculation.atmosphere import pressure_mmhg
from assessments.calculation.constants import DEFICIENT_OXYGEN
from assessments.calculation.explanation.time_history import Period, TimeHistory
from assessments.calculation.explanation.ways import Way
from assessments.calculation.explanation.working.blowdown_steps import FROM_THE_BALANCE, emptying_steps
from assessments.calculation.explanation.working.co2_steps import background_co2, co2_factor_steps
from assessments.calculation.explanation.working.series_steps import series_steps
from assessments.calculation.explanation.working.steps import Sheet, indexed
from assessments.calculation.inputs import Detection
from assessments.calculation.oxygen.balance import dawson
from assessments.calculation.result import ModeResult

_DAWSON = "Dawson's integral, exp(−x²) × ∫₀ˣ exp(s²) ds, which is about x − 2x³/3 + 4x⁵/15 for small x."


def start_steps(sheet: Sheet, mode: ModeResult, history: TimeHistory) -> None:
    if history.ambient < mode.inputs.area.ambient_oxygen:
        note = "The lowest that the planned flows leave here, with the same safeguards."
        sheet.given("Background oxygen", "C₀", history.ambient, note=note)
    else:
        sheet.given("Ambient oxygen", "C₀", history.ambient)


def spill_steps(sheet: Sheet, mode: ModeResult, way: Way) -> None:
    """It leaves R for a flow, or W for a release at once."""
    events, expands = way.events, way.ft3_per_scf != 1
    if expands:
        sheet.given("Room pressure", "p", pressure_mmhg(mode.inputs.area), "mmHg")
        sheet.derive(f"Room filled by 1 {sheet.unit_of_gas}", "k", "760 / {p}", way.ft3_per_scf, "ft³/scf")
    if not way.events.flows[0]:
        if "W" not in sheet.values:
            sheet.given("Gas released at once", "W", events.at_once_scf[0], "scf")
        return
    scfm, symbol = float(events.scfm.sum()), "Rs"
    if len(events) > 1 or (way.mixing.as_planned_flows and not events.planned_flow[0]):
        symbol = "Rp"
        sheet.add_up("All planned flows of this space", symbol, "Σ Rs", events.scfm.tolist(), scfm, "scfm")
    elif symbol not in sheet.values:
        sheet.given("Flow of the release", symbol, scfm, "scfm")
    sheet.derive(
        "Spill into the space" + ", at first" * bool(events.blowdown.any()),
        "R",
        "{k} × " * expands + f"{{{symbol}}}",
        scfm * way.ft3_per_scf,
        "cfm",
    )


def oxygen_steps(sheet: Sheet, history: TimeHistory, way: Way) -> None:
    """Period by period, for as long as oxygen falls."""
    lowest, count = history.lowest_oxygen, 0
    if way.events.series_length[0] > 1:
        series_steps(sheet, history, way)
    elif not way.events.flows[0]:
        formula = "max(0, {C₀} × (1 − " + "{k} × " * (way.ft3_per_scf != 1) + "{W} / {V}))"
        sheet.derive("Lowest oxygen", "C", formula, lowest, note="The gas pushes out pure air.")
    elif way.events.blowdown.any():
        emptying_steps(sheet, history, way.events)
    else:
        for count, period in enumerate(history.falling, start=1):
            _PeriodSteps(sheet, history, period, count, way.mode.inputs.detection).write()
            if period.minutes_to_peak is not None:
                break
        sheet.derive(
            "Lowest oxygen", "C", f"{{{indexed('C', count)}}}", lowest, note="Oxygen falls no further."
        )


def _alarm_steps(sheet: Sheet, history: TimeHistory, detection: Detection) -> None:
    """It leaves as Ca the oxygen at which the first sensor trips."""
    if isclose(history.alarm_oxygen, detection.threshold or 0):
        sheet.given("Alarm threshold", "Ca", detection.threshold)
        return
    note = "It trips before the oxygen alarm." * bool(detection.threshold)
    sheet.given("CO₂ alarm threshold", "xa", detection.co2_threshold, note=note)
    sheet.given("Share of CO₂ in the gas released", "s", history.co2_share)
    rise = "({xa} − {xb})" if background_co2(sheet, history.ambient_co2) else "{xa}"
    sheet.derive("Oxygen when it trips", "Ca", f"{{C₀}} × (1 − {rise} / {{s}})", history.alarm_oxygen)


class _PeriodSteps:
    """In a formula here, `{Qᵢ}` is this period's Q, and `{Cₚ}` is the oxygen at its start."""

    def __init__(
        self, sheet: Sheet, history: TimeHistory, period: Period, index: int, detection: Detection | None
    ) -> None:
        self.sheet, self.history, self.period, self.index = sheet, history, period, index
        self.detection = detection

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
        period, history = self.period, self.history
        level, settled = f"{{C₀}} × (1 − {spill} / {{Qᵢ}})", history.oxygen(period, inf)
        if period.minutes == inf:
            self.step("oxygen in the end", "Cᵢ", level, settled, note="The release never ends.")
            return
        self.step("level that oxygen tends to", "Lᵢ", level, settled)
        if self.detection and history.ends_with_the_alarm(period) and self._reaches_threshold():
            _alarm_steps(self.sheet, history, self.detection)
            formula = "{V} / {Qᵢ} × ln(({Cₚ} − {Lᵢ}) / ({Ca} − {Lᵢ}))"
            self.step("time to the alarm", "tᵢ", formula, period.minutes, "min")
        else:
            self.step("length", "tᵢ", "", period.minutes, "min", self._why_it_ends())
        formula = "{Lᵢ} + ({Cₚ} − {Lᵢ}) × exp(−{Qᵢ} × {tᵢ} / {V})"
        self.step("oxygen at its end", "Cᵢ", formula, history.oxygen(period, period.minutes))

    def _reaches_threshold(self) -> bool:
        return isclose(self.history.oxygen(self.period, self.period.minutes), self.history.alarm_oxygen)

    def _why_it_ends(self) -> str:
        following = next(later for each, later in pairwise(self.history.periods) if each is self.period)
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
        period, volume, peak = self.period, self.history.volume_ft3, self.period.minutes_to_peak
        minutes = period.minutes if peak is None else peak
        self.step("growth of that flow as fans speed up", "bᵢ", "", period.growth, "cfm/min")
        if peak is not None:
            note = "Solved from the balance: the moment at which fresh air makes up for the spill."
            self.step("time until oxygen turns upward", "tᵢ", "", peak, "min", note)
            formula = f"{{C₀}} × (1 − {spill} / ({{Qᵢ}} + {{bᵢ}} × {{tᵢ}}))"
            self.step("oxygen at that time", "Cᵢ", formula, self.history.oxygen(period, peak))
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
        self.step("oxygen at its end", "Cᵢ", formula, self.history.oxygen(period, minutes))


def _period_at(history: TimeHistory, minutes: float) -> Period:
    return next(period for period in history.periods if period.end >= minutes * (1 - 1e-12))


def _start_of(
    sheet: Sheet, history: TimeHistory, period: Period, what: str, since: float, origin: str
) -> None:
    sheet.given(f"Start of the period in which oxygen {what}", "ta", period.start - since, "min", origin)
    sheet.given("Oxygen at that time", "Cs", history.oxygen(period, 0))
    sheet.given("Flow through the space at that time", "Q", period.exchange, "cfm")


def fall_steps(sheet: Sheet, history: TimeHistory, way: Way) -> None:
    name, to_18 = "Time to 18 %", history.minutes_to_18
    if not to_18:
        sheet.given(name, "t18", to_18, "min", "At once." if to_18 == 0 else "Oxygen does not reach 18 %.")
    elif way.events.at_once[0]:
        sheet.given(name, "t18", to_18, "min", "With the release of the series that starts then.")
    elif way.events.blowdown.any():
        sheet.given(name, "t18", to_18, "min", FROM_THE_BALANCE)
    elif (period := _period_at(history, to_18)).growth:
        sheet.given(
            name, "t18", to_18, "min", "It lies inside a fan's ramp, and is solved from that balance."
        )
    else:
        _start_of(sheet, history, period, "passes 18 %", 0, "From the start of the release.")
        sheet.given("Level that oxygen tends to", "L", history.oxygen(period, inf))
        sheet.derive(name, "t18", "{ta} + {V} / {Q} × ln(({Cs} − {L}) / (0.18 − {L}))", to_18, "min")


def recovery_steps(sheet: Sheet, history: TimeHistory) -> None:
    recovery = history.recovery_minutes
    name, end = "Recovery to 19.5 %, from the end of the release", history.end_minutes
    if end is None or not recovery:
        why = (
            "Oxygen is not below 19.5 % when the release ends."
            if recovery == 0
            else "The air that the event starts from is itself no higher."
            if history.ambient <= DEFICIENT_OXYGEN
            else "No fresh air restores it."
        )
        sheet.given(name, "tr", recovery, "min", "The release never ends." if end is None else why)
        return
    period = next(p for p in history.periods if p.release_is_over and p.end >= (end + recovery) * (1 - 1e-12))
    _start_of(sheet, history, period, "recovers", end, "From the end of the release.")
    changes = np.log(period.deficit / (1 - DEFICIENT_OXYGEN / history.ambient))
    sheet.derive("Air changes needed", "a", "ln(({C₀} − {Cs}) / ({C₀} − 0.195))", changes)
    formula = "{ta} + {a} × {V} / {Q}"
    if period.growth:
        sheet.given("Growth of that flow as fans speed up", "b", period.growth, "cfm/min")
        formula = "{ta} + 2 × {a} × {V} / ({Q} + √({Q}^2 + 2 × {b} × {a} × {V}))"
    sheet.derive(name, "tr", formula, recovery, "min")


def factor_steps(
    sheet: Sheet, mode: ModeResult, symbol: str, factor: float, fixed: bool, has_co2: bool
) -> None:
    """After the steps to the lowest oxygen, and to the highest CO₂ where there is any."""
    if fixed:
        sheet.given("Fatality factor", symbol, factor, note="Fixed on the row, for every branch.")
    elif not has_co2:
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
