"""Oxygen and CO₂ against time for one event, as points to plot."""

from dataclasses import dataclass, replace
from math import inf, isnan

import numpy as np

from assessments.calculation.explanation.time_history import Period, TimeHistory
from assessments.calculation.explanation.ways import Way, ways_of_event, with_least_oxygen
from assessments.calculation.result import ModeResult
from assessments.calculation.risk.outcomes import ALL_WORKING, IDLE
from assessments.calculation.safeguards.responses import Responses

_POINTS = 160
_POINTS_IN_A_BEND = 24
# So many periods are the steps of a blowdown or of a series, which need no points of their own.
_MOST_BENDS = 20
# The end of a release is left off the plot if showing it would squeeze the fall of oxygen this much.
_MOST_SQUEEZE = 10
_CLEARLY_WORSE = 0.005


@dataclass(frozen=True, slots=True)
class Trace:
    """Recovery runs from the end of the release, the other times from its start. None is "never"."""

    minutes: list[float]
    oxygen: list[float]
    min_oxygen: float
    alarm_minutes: float | None
    end_minutes: float | None
    minutes_to_18: float | None
    recovery_minutes: float | None
    # Minutes and levels, where any is released.
    co2: tuple[list[float], list[float]] | None = None
    # “above” or “below” the worst place, where a layer there has less oxygen than perfect mixing.
    layer: str | None = None


@dataclass(frozen=True, slots=True)
class History:
    until_minutes: float
    with_ventilation: Trace  # everything working
    without_ventilation: Trace


def times_of(mode: ModeResult, position: int, line: int) -> tuple[float | None, float | None]:
    to_18, recovery = (None if isnan(time) else time for time in mode.times[:, line, position].tolist())
    return to_18, recovery


def oxygen_history(mode: ModeResult, row: int) -> History | None:
    """None for a row with no leak. It spans the fall of oxygen and, if that fits, the recovery."""
    position = mode.position(row)
    if not mode.risk.events.has_leak[position]:
        return None
    ways = {line: _way_to_show(mode, position, line) for line in (ALL_WORKING, IDLE)}
    responses = {line: _response(way, line) for line, way in ways.items()}
    histories = {line: way.history(responses[line]) for line, way in ways.items()}
    is_held = mode.risk.events.barrier[position] >= 0
    until = _span([histories[IDLE]] if is_held else list(histories.values()))
    traces = {
        line: Trace(
            *_points(history, until),
            history.lowest_oxygen,
            history.alarm_minutes,
            history.end_minutes,
            *times_of(mode, position, line),
            co2=_co2_points(ways[line].co2_history(responses[line]), until),
            layer=layer.side if (layer := ways[line].volume.layer) else None,
        )
        for line, history in histories.items()
    }
    ambient = mode.inputs.area.ambient_oxygen
    held = Trace([0.0, until], [ambient] * 2, ambient, None, None, None, 0.0)
    return History(until, held if is_held else traces[ALL_WORKING], traces[IDLE])


def _way_to_show(mode: ModeResult, position: int, line: int) -> Way:
    """A series of repeats, unless its mean flow is clearly worse."""
    ways = ways_of_event(mode, position, line)
    worst, own = with_least_oxygen(ways, line), [way for way in ways if not way.mixing.as_planned_flows]
    series = with_least_oxygen(own or ways, line)
    return series if series.oxygen(line) < worst.oxygen(line) + _CLEARLY_WORSE else worst


def _response(way: Way, line: int) -> Responses:
    """The alarm is shown even where no fan or valve waits for it."""
    detects = line == ALL_WORKING and way.safeguards.detection_q is not None
    return replace(way.response(line), detects=np.array([detects]))


def _falls_until(history: TimeHistory) -> float:
    """When oxygen has come within a few per cent of its lowest level, or a series at once has ended."""
    if not history.falling:
        return 0.0 if any(each.spill for each in history.periods) else history.end_minutes or 0.0
    last = history.falling[-1]
    return last.start + min(last.minutes, 4 * history.volume_ft3 / last.exchange)


def _span(histories: list[TimeHistory]) -> float:
    """The first is the one whose recovery is of interest."""
    first, marks = histories[0], [each.minutes_to_18 or 0 for each in histories]
    fall = max(*marks, *map(_falls_until, histories), first.alarm_minutes or 0)
    end, recovery = first.end_minutes, first.recovery_minutes or 0
    fitting = [] if end is None else [t for t in (end, end + recovery) if t <= _MOST_SQUEEZE * (fall or inf)]
    return 1.2 * max([fall, *fitting]) or 60.0


def _points(history: TimeHistory, until: float) -> tuple[list[float], list[float]]:
    # A release at once is a step down from ambient air.
    minutes, oxygen = ([0.0], [history.ambient]) if history.periods[0].deficit else ([], [])
    for period in history.periods:
        if period.start < until:
            inside = _sample(history, period, min(period.minutes, until - period.start), until)
            earliest = max([period.start, *minutes[-1:]])
            minutes += [min(max(period.start + offset, earliest), until) for offset in inside]
            oxygen += history.levels(period, inside)
    return minutes, oxygen


def _co2_points(history: TimeHistory, until: float) -> tuple[list[float], list[float]] | None:
    share, background = history.co2_share, history.ambient_co2
    if not share and not background:
        return None
    minutes, oxygen = _points(history, until)
    return minutes, [min(1, background + share * (1 - level / history.ambient)) for level in oxygen]


def _sample(history: TimeHistory, period: Period, length: float, until: float) -> list[float]:
    """Even steps, more where the curve bends just after a change, and the lowest point itself."""
    even = np.linspace(0, length, 2 + int(_POINTS * length / until))
    bend = min(length, 5 * history.volume_ft3 / period.exchange) if period.exchange else length
    peak = period.minutes_to_peak
    extra = [peak] if peak is not None and peak < length else []
    is_a_step = not period.release_is_over and len(history.periods) > _MOST_BENDS
    in_bend = np.linspace(0, bend, 2 if is_a_step else _POINTS_IN_A_BEND)
    offsets: list[float] = np.unique([*even, *in_bend, *extra]).tolist()
    return offsets
