"""Measured helium against what perfect mixing and the bound of a place give."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from reports.plots.figure import BLUE, INK, ORANGE, plot_svg
from reports.validation.measured_helium import Reading

_LIMITS = 0.03, 130
_TICKS = [0.1, 1, 10, 100]


def measured_svg(readings: Sequence[Reading]) -> str:
    measured = [each.measured for each in readings]

    def draw(axes: Axes) -> None:
        axes.loglog(_LIMITS, _LIMITS, color=INK, linewidth=0.8, label="Equal to the reading")
        axes.fill_between(_LIMITS, _LIMITS, _LIMITS[0], color=INK, alpha=0.05, linewidth=0)
        bounds, mixed = [each.bound for each in readings], [each.mixed for each in readings]
        axes.plot(measured, bounds, "o", color=BLUE, fillstyle="none", markersize=4, label="Our bound")
        axes.plot(measured, mixed, "x", color=ORANGE, markersize=3.5, label="Perfect mixing")
        axes.text(90, 1.3, "Below the line, the calculation\ngives too little helium", ha="right")
        axes.set_xticks(_TICKS, map("{:g}".format, _TICKS))
        axes.set_yticks(_TICKS, map("{:g}".format, _TICKS))
        axes.minorticks_off()
        axes.set(
            xlim=_LIMITS, ylim=(1, _LIMITS[1]), xlabel="Helium measured, %", ylabel="Helium calculated, %"
        )
        axes.legend(loc="upper left")

    return plot_svg(draw, (6.2, 3.4), (0.09, 0.13, 0.89, 0.85))
