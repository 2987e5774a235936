"""Oxygen and CO₂ against time for one event, as points to plot."""

from dataclasses import dataclass
from math import inf, isnan

import numpy as np

from assessments.calculation.explanation.spaces import spaces_of, with_least_oxygen
from assessments.calculation.explanation.stretches import Course, Period, follow, follow_planned_co2
from assessments.calculation.result import ModeResult
from assessments.calculation.risk.blocks import Block
from assessments.calculation.risk.fatality_rate import ALL_WORKING, IDLE

_POINTS = 160
_POINTS_IN_A_BEND = 24
# So many periods are the steps of a vessel that empties, which need no points of their own.
_MOST_BENDS = 20
# The end of a release is left off the plot if showing it would squeeze the fall of oxygen this much.
_MOST_SQUEEZE = 10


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


def oxygen_history(mode: ModeResult, row: int, until_minutes: float | None = None) -> History | None:
    """None for a row with no leak. By default it spans the fall of oxygen and, if that fits, the recovery."""
    position = mode.position(row)
    if isnan(mode.risk.oxygen[ALL_WORKING, position]):
        return None
    spaces = {line: with_least_oxygen(spaces_of(mode, position, line), line) for line in (ALL_WORKING, IDLE)}
    blocks = {line: space.block for line, space in spaces.items()}
    # The alarm is shown even where no fan or valve waits for it.
    safeguards = blocks[ALL_WORKING].safeguards
    working = safeguards.all_working._replace(detects=safeguards.detection_q is not None)
    responses = {ALL_WORKING: working, IDLE: blocks[IDLE].safeguards.idle}
    courses = {line: follow(mode, blocks[line], response) for line, response in responses.items()}
    until = until_minutes or _span(mode, position, courses)
    with_ventilation, without_ventilation = (
        Trace(
            *_points(course, until),
            float(mode.risk.oxygen[line, position]),
            course.alarm_minutes,
            course.end_minutes,
            *times_of(mode, position, line),
            co2=_co2_points(
                blocks[line], follow_planned_co2(mode, blocks[line], responses[line]) or course, until
            ),
            layer=layer.side if (layer := spaces[line].layer) else None,
        )
        for line, course in courses.items()
    )
    return History(until, with_ventilation, without_ventilation)


def _falls_until(course: Course) -> float:
    """When oxygen has come within a few per cent of its lowest level."""
    if not course.falling:
        return 0.0
    last = course.falling[-1]
    return last.start + min(last.minutes, 4 * course.volume_ft3 / last.exchange)


def _span(mode: ModeResult, position: int, courses: dict[int, Course]) -> float:
    marks = [times_of(mode, position, line)[0] or 0 for line in courses]
    fall = max(*marks, *map(_falls_until, courses.values()), courses[ALL_WORKING].alarm_minutes or 0)
    end, recovery = courses[ALL_WORKING].end_minutes, times_of(mode, position, ALL_WORKING)[1] or 0
    fitting = [] if end is None else [t for t in (end, end + recovery) if t <= _MOST_SQUEEZE * (fall or inf)]
    return 1.2 * max([fall, *fitting]) or 60.0


def _points(course: Course, until: float) -> tuple[list[float], list[float]]:
    # A release at once is a step down from ambient air.
    minutes, oxygen = ([0.0], [course.ambient]) if course.periods[0].stretch.deficit[0] else ([], [])
    for period in course.periods:
        if period.minutes and period.start < until:
            inside = _sample(course, period, min(period.minutes, until - period.start), until)
            minutes += [min(period.start + offset, period.end, until) for offset in inside]
            oxygen += course.levels(period, inside)
    return minutes, oxygen


def _co2_points(block: Block, course: Course, until: float) -> tuple[list[float], list[float]] | None:
    share = 1.0 if block.planned_co2 else float(block.events.co2_share[0])
    background = float(block.events.ambient_co2[0])
    if not share and not background:
        return None
    minutes, oxygen = _points(course, until)
    return minutes, [min(1, background + share * (1 - level / course.ambient)) for level in oxygen]


def _sample(course: Course, period: Period, length: float, until: float) -> list[float]:
    """Even steps, more where the curve bends just after a change, and the lowest point itself."""
    even = np.linspace(0, length, 2 + int(_POINTS * length / until))
    bend = min(length, 5 * course.volume_ft3 / period.exchange) if period.exchange else length
    peak = period.minutes_to_peak
    extra = [peak] if peak is not None and peak < length else []
    is_a_step = period.spill and len(course.periods) > _MOST_BENDS
    in_bend = np.linspace(0, bend, 2 if is_a_step else _POINTS_IN_A_BEND)
    offsets: list[float] = np.unique([*even, *in_bend, *extra]).tolist()
    return offsets
