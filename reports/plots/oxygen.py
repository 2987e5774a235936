"""Oxygen, and any CO₂, against time for one event, with everything working and without ventilation."""

from dataclasses import dataclass
from math import floor, inf

import numpy as np

from assessments.calculation.constants import DEFICIENT_OXYGEN, HAZARDOUS_OXYGEN
from assessments.calculation.explanation import History, Trace
from assessments.calculation.standards.carbon_dioxide import SHORT_TERM_LIMIT
from assessments.display.figures import minutes_text
from reports.plots.chart import BLUE, INK, MUTED, ORANGE, RED, Axes, Chart, Pen, Point, Shape, round_ticks

_WIDTH, _HEIGHT, _HEIGHT_WITH_CO2 = 504, 180, 266
_LEFT, _RIGHT = 38, 469
_VENTED, _UNVENTED = Pen(BLUE, 1.6), Pen(ORANGE, 1.6, "6 2.5")
# The legend's rows, and where its columns begin.
_ROWS, _COLUMNS = (8, 20), (_LEFT, 196, 358)
# The greatest span in minutes for each unit of the time axis, and the unit's length in minutes.
_TIME_UNITS = ((2, "seconds", 1 / 60), (300, "minutes", 1), (7200, "hours", 60), (inf, "days", 1440))


@dataclass(frozen=True, slots=True)
class _Time:
    until_minutes: float
    unit: str
    minutes_each: float

    @property
    def span(self) -> tuple[float, float]:
        return 0, self.until_minutes / self.minutes_each


def oxygen_svg(history: History) -> str:
    """The plot holds none of a user's text."""
    vented, unvented, until = history.with_ventilation, history.without_ventilation, history.until_minutes
    time = next(_Time(until, unit, size) for most, unit, size in _TIME_UNITS if until <= most)
    has_co2 = vented.co2 is not None
    chart = Chart(_WIDTH, _HEIGHT_WITH_CO2 if has_co2 else _HEIGHT)
    levels = [100 * level for level in (*vented.oxygen, *unvented.oxygen)]
    lowest, highest = min(17, max(0, floor(min(levels) - 0.3))), max(21, *levels)
    span = lowest, highest + (highest - lowest) / 30
    axes = Axes(chart, _LEFT, 30, _RIGHT, 137 if has_co2 else 152, time.span, span)
    _frame(axes, "Oxygen, %", None if has_co2 else time)
    _limit_line(axes, DEFICIENT_OXYGEN, MUTED, 1)
    _limit_line(axes, HAZARDOUS_OXYGEN, RED, -1)
    for trace, pen in ((vented, _VENTED), (unvented, _UNVENTED)):
        axes.curve(np.divide(trace.minutes, time.minutes_each), np.multiply(trace.oxygen, 100), pen)
    _name_curves(chart, history)
    _mark_moments(axes, history, time)
    if has_co2:
        _draw_co2(chart, history, time)
    return chart.svg()


def message_svg(lines: list[str]) -> str:
    """Stands in a plot's place, for a page that can only show a picture there."""
    chart = Chart(_WIDTH, _HEIGHT)
    for index, line in enumerate(lines):
        chart.text(
            (_WIDTH / 2, _HEIGHT / 2 + 15 * (index - (len(lines) - 1) / 2)), line, INK, "middle", size=10
        )
    return chart.svg()


def _frame(axes: Axes, title: str, time: _Time | None) -> None:
    below = f"Time from the start of the release, {time.unit}" if time else ""
    axes.frame(round_ticks(*axes.x_span, 9), round_ticks(*axes.y_span, 7, finest=1), below, title)


def _limit_line(axes: Axes, limit: float, colour: str, points_up: int) -> None:
    _, y = axes.at(0, 100 * limit)
    axes.chart.lines([[(axes.left, y), (axes.right, y)]], Pen(colour, 0.8, "0.8 1.3"))
    axes.chart.text((axes.right + 3, y - points_up), f"{100 * limit:g} %", colour)


def _draw_co2(chart: Chart, history: History, time: _Time) -> None:
    traces = (history.with_ventilation, _VENTED), (history.without_ventilation, _UNVENTED)
    curves = [(*trace.co2, pen) for trace, pen in traces if trace.co2]
    top = 110 * max(SHORT_TERM_LIMIT, *(max(levels) for _, levels, _ in curves))
    axes = Axes(chart, _LEFT, 150, _RIGHT, 238, time.span, (0, top))
    _frame(axes, "CO₂, %", time)
    _limit_line(axes, SHORT_TERM_LIMIT, RED, 0)
    for minutes, levels, pen in curves:
        axes.curve(np.divide(minutes, time.minutes_each), np.multiply(levels, 100), pen)


def _name_curves(chart: Chart, history: History) -> None:
    vented, unvented = history.with_ventilation, history.without_ventilation
    working = f"All working, layer {vented.layer}" if vented.layer else "With ventilation, all working"
    idle = f"Unventilated, layer {unvented.layer}" if unvented.layer else "Without ventilation"
    for y, label, pen in zip(_ROWS, (working, idle), (_VENTED, _UNVENTED), strict=True):
        chart.lines([[(_LEFT, y), (_LEFT + 16, y)]], pen)
        chart.text((_LEFT + 22, y), label)


def _mark_moments(axes: Axes, history: History, time: _Time) -> None:
    """In the legend, each curve stands in one row with the end of its own release."""
    vented, unvented, chart = history.with_ventilation, history.without_ventilation, axes.chart

    def mark(trace: Trace, minutes: float, what: str, shape: Shape, colour: str, key: Point) -> None:
        label = f"{what} after {minutes_text(minutes)}" if minutes else f"{what} at once"
        if minutes > time.until_minutes:
            chart.text((key[0] + 12, key[1]), f"{label}, off the plot", size=7)
            return
        level = float(np.interp(minutes, trace.minutes, trace.oxygen))
        points = [axes.at(minutes / time.minutes_each, 100 * level), (key[0] + 3, key[1])]
        chart.marks(points, shape, Pen(colour, 1.3), fill="#fff")
        chart.text((key[0] + 12, key[1]), label)

    for y, trace, colour in zip(_ROWS, (vented, unvented), (BLUE, ORANGE), strict=True):
        if trace.end_minutes is not None:
            mark(trace, trace.end_minutes, "Release ends", "square", colour, (_COLUMNS[1], y))
        else:
            chart.text((_COLUMNS[1] + 12, y), "Release never ends")
    if vented.alarm_minutes is not None:
        mark(vented, vented.alarm_minutes, "Alarm", "triangle", INK, (_COLUMNS[2], _ROWS[0]))
