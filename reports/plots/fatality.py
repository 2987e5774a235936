"""A standard's fatality factor against the lowest oxygen."""

from functools import lru_cache
from math import log10

from matplotlib.axes import Axes

from assessments.calculation.standards.definitions import Standard
from assessments.display.figures import power_of_ten
from reports.plots.figure import BLUE, MUTED, plot_svg

# F = 0 has no logarithm, and is drawn on a line of its own below the scale.
_ZERO = -12


@lru_cache(maxsize=64)
def fatality_svg(standard: Standard, pressure_mmhg: float) -> str:
    points = standard.curve_points(pressure_mmhg)

    def draw(axes: Axes) -> None:
        heights = [max(log10(factor), _ZERO + 1) if factor else _ZERO for _, factor in points]
        axes.plot([oxygen * 100 for oxygen, _ in points], heights, color=BLUE, linewidth=1.6)
        for limit in standard.oxygen_limits:
            axes.axvline(limit.below * 100, color=MUTED, linewidth=0.8, linestyle="--")
            label = f"class {limit.odh_class} "
            axes.text(limit.below * 100, 0, label, color=MUTED, rotation=90, ha="right", va="top", size=7)
        decades = range(0, _ZERO, -2)
        axes.set_yticks([*decades, _ZERO], [*(power_of_ten(n) if n else "1" for n in decades), "0"])
        axes.set_xticks(range(0, 22, 3))
        axes.set(xlim=(0, 21), ylim=(_ZERO - 0.4, 0.4))
        axes.set(xlabel="Lowest oxygen, %", ylabel="Fatality factor F")

    return plot_svg(draw, (3.7, 2.2), (0.16, 0.17, 0.81, 0.8))
