"""A standard's fatality factor against the lowest oxygen."""

from math import log10

from assessments.calculation.standards.definitions import Standard
from assessments.display.figures import power_of_ten
from reports.plots.chart import BLUE, MUTED, Axes, Chart, Pen

# F = 0 has no logarithm, and is drawn on a line of its own below the scale.
_ZERO = -12


def fatality_svg(standard: Standard, pressure_mmhg: float) -> str:
    points = standard.curve_points(pressure_mmhg)
    chart = Chart(266, 158)
    axes = Axes(chart, 42, 5, 258, 131, (0, 21), (_ZERO - 0.4, 0.4))
    axes.frame(
        {percent: str(percent) for percent in range(0, 22, 3)},
        {0: "1", **{power: power_of_ten(power) for power in range(-2, _ZERO, -2)}, _ZERO: "0"},
        "Lowest oxygen, %",
        "Fatality factor F",
    )
    for limit in standard.oxygen_limits:
        x, y = axes.at(limit.below * 100, 0)
        chart.lines([[(x, axes.top), (x, axes.bottom)]], Pen(MUTED, 0.8, "3 1.3"))
        chart.text((x - 4.5, y + 2), f"class {limit.odh_class}", MUTED, "end", size=7, is_turned=True)
    heights = [max(log10(factor), _ZERO + 1) if factor else _ZERO for _, factor in points]
    axes.curve([oxygen * 100 for oxygen, _ in points], heights, Pen(BLUE, 1.6))
    return chart.svg()
