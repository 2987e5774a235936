"""The worked calculation of an event, and of one of its branches."""

from math import inf, isnan

import numpy as np

from assessments.calculation.explanation.branch_tree import release_branches, rows_in_release
from assessments.calculation.explanation.time_history import TimeHistory
from assessments.calculation.explanation.ways import (
    Way,
    volume_steps,
    way_of_branches,
    ways_of_event,
    with_least_oxygen,
)
from assessments.calculation.explanation.working.amount_steps import inventory_steps
from assessments.calculation.explanation.working.branch_steps import branch_sum_steps, probability_steps
from assessments.calculation.explanation.working.co2_steps import co2_steps
from assessments.calculation.explanation.working.oxygen_steps import (
    factor_steps,
    fall_steps,
    oxygen_steps,
    recovery_steps,
    spill_steps,
    start_steps,
)
from assessments.calculation.explanation.working.release_steps import leak_steps, rate_steps
from assessments.calculation.explanation.working.series_steps import mean_flow_steps
from assessments.calculation.explanation.working.steps import Section, Sheet, indexed
from assessments.calculation.result import ModeResult
from assessments.calculation.risk.outcomes import ALL_WORKING, BRANCHES, IDLE
from assessments.calculation.safeguards.responses import Responses
from odhweb.reading.display import System

_SIDES = (
    (ALL_WORKING, "", "with everything working", "Fw"),
    (IDLE, "-without", "without ventilation", "Fn"),
)
_HELD = "Its barrier holds, so nothing is released."


def event_working(mode: ModeResult, row: int, system: System = "us") -> list[Section]:
    """For a planned flow: its own flow, and then the outcome and the φ of the release that it is part of."""
    risk, position, component = mode.risk, mode.position(row), mode.inputs.components[row]
    sources = {each.name: each for each in risk.mode.sources}
    source, event = sources.get(component.source or ""), risk.events.take(np.array([position]))
    sheet, rows = Sheet(system), rows_in_release(mode, position)
    air = _AirSteps(sheet, mode)
    rate_steps(sheet, component, float(event.rate_per_hour[0]) * rows)
    drawn_on = [source] if source else [sources[name] for name in component.sources]
    inventory_steps(sheet, drawn_on, float(event.inventory_scf[0]))
    leak_steps(sheet, component, source, event)
    is_daily = bool(event.in_planned_flows[0] and not event.planned_flow[0])
    if is_daily:
        mean_flow_steps(sheet, event)
        sheet.given("Its rate as one of the planned flows", "Pp", event.planned_rate[0], "/h")
    # A row that repeats daily is solved in two forms, whose symbols differ by this mark.
    marks = {False: ""} if event.alone[0] else {}
    marks |= {True: "p" * is_daily} if event.in_planned_flows[0] else {}
    for line, suffix, case, symbol in _SIDES:
        ways = ways_of_event(mode, position, line)
        for as_flow, mark in marks.items():
            own = [way for way in ways if way.mixing.as_planned_flows == as_flow]
            key, title = suffix + "-mean" * bool(mark), case + ", as a mean flow" * bool(mark)
            air.side(own, line, key, title, symbol + mark, ways if as_flow == max(marks) else [])
    sheet.begin("branches", "Branches")
    chosen = way_of_branches(mode, position)
    _choice_of_way(sheet, mode, position, chosen, marks)
    branch_sum_steps(
        sheet, mode, mode.branches(row), chosen.factor(BRANCHES), "Fm" + marks[chosen.mixing.as_planned_flows]
    )
    sheet.begin("phi", "Fatality rate")
    for name, symbol, factor, line in (
        ("with ventilation", "φ", "Fm", BRANCHES),
        ("with everything working", "φw", "Fw", ALL_WORKING),
        ("without ventilation", "φn", "Fn", IDLE),
    ):
        terms = [f"{{P{mark}}} × {{{factor}{mark}}}" for mark in marks.values()]
        formula = f"max({', '.join(terms)})" if terms[1:] else terms[0]
        sheet.derive(f"φ {name}", symbol, formula, risk.exposure.phi[line, position] * rows, "/h")
    if mode.phi:
        sheet.given("φ of the whole mode", "φm", mode.phi, "/h")
        sheet.derive(
            "This event's share", "share", "100 × {φ} / {φm}", 100 * sheet.values["φ"] / mode.phi, "%"
        )
    return sheet.sections


class _AirSteps:
    """Writes what is solved in a way, and its volume, start and spill whenever they differ from the last."""

    def __init__(self, sheet: Sheet, mode: ModeResult) -> None:
        self.sheet, self.mode = sheet, mode
        self._volume, self._start, self._spill = "", -1.0, tuple[object, ...]()

    def _enter(self, way: Way, history: TimeHistory) -> None:
        spill = way.mixing.as_planned_flows, *way.events.row.tolist()
        if way.name != self._volume:
            volume_steps(self.sheet, self.mode.inputs, way)
        if history.ambient != self._start:
            start_steps(self.sheet, self.mode, history)
        if spill != self._spill:
            spill_steps(self.sheet, self.mode, way)
        self._volume, self._start, self._spill = way.name, history.ambient, spill

    def side(self, ways: list[Way], line: int, key: str, title: str, symbol: str, timed: list[Way]) -> None:
        """To the F of these ways on one side. `timed` are the ways that the event's times are taken from."""
        sheet, events, by_way = self.sheet, ways[0].events, self.mode.risk.by_way
        if line == ALL_WORKING and events.barrier[0] >= 0:
            sheet.begin("factor" + key, f"Fatality factor {title}")
            sheet.given("Fatality factor", symbol, 0, note=_HELD)
            return
        has_co2 = not np.isnan(by_way.co2[line, [way.index for way in ways]]).all()
        if events.has_leak[0]:
            sheet.begin("oxygen" + key, f"Lowest oxygen {title}")
            self.oxygen(lowest := with_least_oxygen(ways, line), lowest.response(line))
            if has_co2:
                sheet.begin("co2" + key, f"Highest CO₂ {title}")
                most = max(ways, key=lambda way: np.nan_to_num(by_way.co2[line, way.index]))
                self.co2(most, most.response(line))
            if timed:
                sheet.begin("times" + key.removesuffix("-mean"), f"Times {title.partition(',')[0]}")
                self._times(timed, line)
        sheet.begin("factor" + key, f"Fatality factor {title}")
        factor, is_fixed = max(way.factor(line) for way in ways), not isnan(events.fixed_factor[0])
        factor_steps(sheet, self.mode, symbol, factor, is_fixed, has_co2)

    def oxygen(self, way: Way, response: Responses) -> None:
        history = way.history(response)
        self._enter(way, history)
        oxygen_steps(self.sheet, history, way)

    def co2(self, way: Way, response: Responses) -> None:
        co2_steps(self.sheet, way, way.co2_history(response))

    def _times(self, ways: list[Way], line: int) -> None:
        """As `event_times` chooses them. A tie goes to the way with the least oxygen."""
        in_order = sorted(ways, key=lambda way: way.oxygen(line))
        followed = [(way, way.history(way.response(line))) for way in in_order]
        way, history = min(followed, key=lambda each: _or_never(each[1].minutes_to_18))
        self._enter(way, history)
        fall_steps(self.sheet, history, way)
        mixed = with_least_oxygen([way for way in ways if not way.volume.layer], line)
        recovering = [each for each in followed if each[0] is mixed or each[0].volume.layer]
        way, history = max(recovering, key=lambda each: _or_never(each[1].recovery_minutes))
        self._enter(way, history)
        recovery_steps(self.sheet, history)


def _or_never(minutes: float | None) -> float:
    return inf if minutes is None else minutes


def _choice_of_way(
    sheet: Sheet, mode: ModeResult, position: int, chosen: Way, marks: dict[bool, str]
) -> None:
    ways, form = ways_of_event(mode, position, ALL_WORKING), chosen.mixing.as_planned_flows
    alike = [way for way in ways if way.mixing.as_planned_flows == form]
    for count, way in enumerate(alike if alike[1:] else [], start=1):
        note = "None is larger, so the branches below are of this space." * (way.index == chosen.index)
        sheet.given(
            f"F over all branches, in {way.name}", indexed("Fs", count), way.factor(BRANCHES), note=note
        )
    if others := [way.factor(BRANCHES) for way in ways if way not in alike]:
        name = f"F over all branches, as {'a series' if form else 'a mean flow'}"
        note = "The other form gives no less φ, so the branches below are of that."
        sheet.given(name, "Fm" + marks[not form], max(others), note=note)


def branch_working(mode: ModeResult, row: int, branch_index: int, system: System = "us") -> list[Section]:
    """For `release_branches(mode, row)[branch_index]`."""
    position, sheet = mode.position(row), Sheet(system)
    branch, way = release_branches(mode, row)[branch_index], way_of_branches(mode, position)
    sheet.begin("probability", "Probability of the branch")
    probability_steps(sheet, mode, branch, "pb", {})
    if branch.index is None:
        sheet.begin("factor", "Fatality factor")
        sheet.given("Fatality factor", "F", 0, note=_HELD)
    else:
        air, response = (
            _AirSteps(sheet, mode),
            mode.event_branches.block_of(position)[0].responses.take([branch.index]),
        )
        if branch.min_oxygen is not None:
            sheet.begin("oxygen", "Lowest oxygen")
            air.oxygen(way, response)
        if branch.max_co2 is not None:
            sheet.begin("co2", "Highest CO₂")
            air.co2(way, response)
        sheet.begin("factor", "Fatality factor")
        is_fixed = mode.inputs.components[row].fatality_factor is not None
        factor_steps(sheet, mode, "F", branch.fatality_factor, is_fixed, branch.max_co2 is not None)
    sheet.begin("phi", "Fatality rate")
    events = mode.risk.events
    rate = (events.planned_rate if way.mixing.as_planned_flows else events.rate_per_hour)[position]
    sheet.given("Event rate", "P", rate * rows_in_release(mode, position), "/h")
    sheet.derive("φ of the branch", "φ", "{P} × {pb} × {F}", branch.phi, "/h")
    return sheet.sections
