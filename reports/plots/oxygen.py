"""Oxygen, and any CO₂, against time for one event, with everything working and without ventilation."""

from math import floor

import numpy as np
from matplotlib.axes import Axes

from assessments.calculation.constants import DEFICIENT_OXYGEN, HAZARDOUS_OXYGEN
from assessments.calculation.explanation import History, Trace
from assessments.calculation.standards.carbon_dioxide import SHORT_TERM_LIMIT
from assessments.display.figures import minutes_text
from reports.plots.figure import BLUE, INK, MUTED, ORANGE, RED, plot_svg

INCHES = (7.0, 2.5)
# The greatest span in minutes for each unit of the time axis, and the unit's length in minutes.
_TIME_UNITS = ((2, "seconds", 1 / 60), (300, "minutes", 1), (7200, "hours", 60), (np.inf, "days", 1440))


def oxygen_svg(history: History) -> str:
    """The plot holds none of a user's text."""
    if history.with_ventilation.co2 is None:
        return plot_svg(lambda axes: _draw(axes, history), INCHES, (0.075, 0.155, 0.855, 0.68))

    def draw_both(axes: Axes) -> None:
        _draw(axes, history)
        below = axes.inset_axes((0, -0.94, 1, 0.82), sharex=axes, xlabel=axes.get_xlabel())
        axes.set_xlabel("")
        axes.tick_params(labelbottom=False)
        _draw_co2(below, history)

    return plot_svg(draw_both, (INCHES[0], 3.7), (0.075, 0.485, 0.855, 0.405))


def message_svg(lines: list[str]) -> str:
    """Stands in a plot's place, for a page that can only show a picture there."""

    def draw(axes: Axes) -> None:
        axes.set_axis_off()
        axes.text(0.5, 0.5, "\n".join(lines), ha="center", va="center", fontsize=10, linespacing=1.5)

    return plot_svg(draw, INCHES, (0, 0, 1, 1))


def _time_unit(until_minutes: float) -> tuple[str, float]:
    return next((name, size) for most, name, size in _TIME_UNITS if until_minutes <= most)


def _draw_co2(axes: Axes, history: History) -> None:
    minutes_each, top = _time_unit(history.until_minutes)[1], 100 * SHORT_TERM_LIMIT
    for trace, colour, style in (
        (history.with_ventilation, BLUE, "-"),
        (history.without_ventilation, ORANGE, "--"),
    ):
        minutes, levels = trace.co2 or ([], [])
        points = np.divide(minutes, minutes_each), np.multiply(levels, 100)
        axes.plot(*points, style, color=colour, linewidth=1.6, clip_on=False, zorder=3)
        top = max(top, 100 * max(levels, default=0))
    axes.set(ylim=(0, 1.1 * top), ylabel="CO₂, %")
    axes.locator_params(axis="y", nbins=5, integer=True)
    _limit_line(axes, SHORT_TERM_LIMIT, RED, 0)


def _limit_line(axes: Axes, limit: float, colour: str, points_up: int) -> None:
    axes.axhline(100 * limit, color=colour, linewidth=0.8, linestyle=":")
    beside = {"xycoords": ("axes fraction", "data"), "xytext": (3, points_up), "textcoords": "offset points"}
    axes.annotate(f"{100 * limit:g} %", (1, 100 * limit), color=colour, va="center", **beside)  # type: ignore[arg-type]


def _draw(axes: Axes, history: History) -> None:
    vented, unvented, until = history.with_ventilation, history.without_ventilation, history.until_minutes
    unit, minutes_each = _time_unit(until)

    def line(trace: Trace, label: str, colour: str, style: str) -> None:
        times, levels = np.divide(trace.minutes, minutes_each), np.multiply(trace.oxygen, 100)
        axes.plot(times, levels, style, color=colour, linewidth=1.6, label=label, clip_on=False, zorder=3)

    def mark(trace: Trace, minutes: float | None, label: str, shape: str, colour: str) -> None:
        """A moment that is off the plot, or never comes, is still named in the legend."""
        if minutes is None or minutes > until:
            axes.plot([], [], " ", label=label + (", off the plot" if minutes else ""))
            return
        point = minutes / minutes_each, 100 * np.interp(minutes, trace.minutes, trace.oxygen)
        axes.plot(
            *point, shape, color=colour, mfc="white", mew=1.3, ms=6, label=label, clip_on=False, zorder=4
        )

    working = f"All working, layer {vented.layer}" if vented.layer else "With ventilation, all working"
    idle = f"Unventilated, layer {unvented.layer}" if unvented.layer else "Without ventilation"
    line(vented, working, BLUE, "-")
    line(unvented, idle, ORANGE, "--")
    for trace, colour in ((vented, BLUE), (unvented, ORANGE)):
        mark(trace, trace.end_minutes, _ending(trace), "s", colour)
    if vented.alarm_minutes is not None:
        mark(vented, vented.alarm_minutes, f"Alarm {_after(vented.alarm_minutes)}", "^", INK)
    _frame(axes, [*vented.oxygen, *unvented.oxygen])
    axes.set(xlim=(0, until / minutes_each), xlabel=f"Time from the start of the release, {unit}")


def _after(minutes: float) -> str:
    return f"after {minutes_text(minutes)}" if minutes else "at once"


def _ending(trace: Trace) -> str:
    return "Release never ends" if trace.end_minutes is None else f"Release ends {_after(trace.end_minutes)}"


def _frame(axes: Axes, levels: list[float]) -> None:
    lowest, highest = min(17, max(0, floor(100 * min(levels) - 0.3))), max(21, 100 * max(levels))
    axes.set(ylim=(lowest, highest + (highest - lowest) / 30), ylabel="Oxygen, %")
    axes.locator_params(axis="y", nbins=7, integer=True)
    axes.ticklabel_format(useOffset=False, style="plain")
    _limit_line(axes, DEFICIENT_OXYGEN, MUTED, 1)
    _limit_line(axes, HAZARDOUS_OXYGEN, RED, -1)
    # Each trace stands in one row with the end of its own release.
    axes.legend(loc=(0, 1.02), ncols=3 if len(axes.get_legend_handles_labels()[1]) > 4 else 2, borderpad=0)
