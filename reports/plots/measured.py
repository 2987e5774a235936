"""Measured helium against what perfect mixing and the bound of a place give."""

from collections.abc import Sequence
from math import log10

from reports.plots.chart import BLUE, INK, ORANGE, Axes, Chart, Pen, Shape
from reports.validation.measured_helium import Reading

# Both scales are logarithms of a percentage.
_MOST = log10(130)
_EQUAL = Pen(INK, 0.8)


def measured_svg(readings: Sequence[Reading]) -> str:
    chart = Chart(446, 245)
    axes = Axes(chart, 40, 5, 437, 213, (log10(0.03), _MOST), (0, _MOST))
    diagonal = [axes.at(0, 0), axes.at(_MOST, _MOST)]
    chart.lines([[*diagonal, axes.at(_MOST, 0)]], Pen("none", 0), fill="#f3f4f5")
    ticks: dict[float, str] = {0: "1", 1: "10", 2: "100"}
    axes.frame({-1: "0.1", **ticks}, ticks, "Helium measured, %", "Helium calculated, %")
    chart.lines([diagonal, [(48, 16), (64, 16)]], _EQUAL)
    chart.text((70, 16), "Equal to the reading")
    series: list[tuple[str, Shape, str, list[float]]] = [
        ("Our bound", "ring", BLUE, [each.bound for each in readings]),
        ("Perfect mixing", "cross", ORANGE, [each.mixed for each in readings]),
    ]
    for y, (label, shape, colour, levels) in zip((28, 40), series, strict=True):
        pairs = zip(readings, levels, strict=True)
        points = [axes.at(log10(each.measured), log10(level)) for each, level in pairs]
        chart.marks([*points, (56, y)], shape, Pen(colour, 1))
        chart.text((70, y), label)
    chart.text((420, 189), "Below the line, the calculation", anchor="end")
    chart.text((420, 199), "gives too little helium", anchor="end")
    return chart.svg()
