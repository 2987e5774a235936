"""The look of every plot. Its SVG has few elements and points, since each costs WeasyPrint time."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from math import ceil, floor, log10
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

INK, MUTED, GRID, BLUE, ORANGE, RED = "#17222e", "#526070", "#e3e8ee", "#155e9c", "#b45309", "#a3201a"

Point = tuple[float, float]
Ticks = Mapping[float, str]
Shape = Literal["square", "triangle", "ring", "cross"]

# The first is the note's own. WeasyPrint takes a space after a comma for part of a name.
_FONTS = "Note Sans,DejaVu Sans,Verdana,sans-serif"
# From the baseline up to the middle of a figure, as a share of the font's size.
_HALF_HEIGHT = 0.36
_UNSEEN_POINTS = 0.03
_SHAPES: dict[Shape, str] = {
    "square": "m-3 -3h6v6h-6z",
    "triangle": "m0 -3.5l3.3 6.3h-6.6z",
    "ring": "m-2 0a2 2 0 0 0 4 0a2 2 0 0 0 -4 0z",
    "cross": "m-1.8 -1.8l3.6 3.6m0 -3.6l-3.6 3.6",
}


@dataclass(frozen=True, slots=True)
class Pen:
    colour: str
    width: float
    dashes: str = "none"


class Chart:
    """A white sheet, measured in points from its top left corner."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._elements = [f'<rect width="{width}" height="{height}" fill="#fff"/>']

    def lines(self, lines: Iterable[Iterable[Point]], pen: Pen, fill: str = "none") -> None:
        self._path("".join("M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in line) for line in lines), pen, fill)

    def marks(self, points: Iterable[Point], shape: Shape, pen: Pen, fill: str = "none") -> None:
        self._path("".join(f"M{x:.2f} {y:.2f}{_SHAPES[shape]}" for x, y in points), pen, fill)

    def text(
        self,
        point: Point,
        words: str,
        colour: str = INK,
        anchor: Literal["start", "middle", "end"] = "start",
        *,
        size: float = 8,
        is_turned: bool = False,
    ) -> None:
        """`point` is halfway up the letters. Turned text reads upwards."""
        x, y = point
        turn = f' transform="rotate(-90 {x:.2f} {y:.2f})"' if is_turned else ""
        self._elements.append(
            f'<text x="{x:.2f}" y="{y + _HALF_HEIGHT * size:.2f}" font-size="{size}" fill="{colour}" '
            f'text-anchor="{anchor}"{turn}>{escape(words)}</text>'
        )

    def svg(self) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.width}pt" height="{self.height}pt" '
            f'viewBox="0 0 {self.width} {self.height}" font-family="{_FONTS}">{"".join(self._elements)}</svg>'
        )

    def _path(self, steps: str, pen: Pen, fill: str) -> None:
        self._elements.append(
            f'<path d="{steps}" fill="{fill}" stroke="{pen.colour}" stroke-width="{pen.width}" '
            f'stroke-dasharray="{pen.dashes}" stroke-linejoin="round"/>'
        )


@dataclass(frozen=True, slots=True)
class Axes:
    """A rectangle of a chart, and the values at its edges."""

    chart: Chart
    left: float
    top: float
    right: float
    bottom: float
    x_span: tuple[float, float]
    y_span: tuple[float, float]

    def at(self, x: float, y: float) -> Point:
        (x_from, x_to), (y_from, y_to) = self.x_span, self.y_span
        return (
            self.left + (self.right - self.left) * (x - x_from) / (x_to - x_from),
            self.bottom + (self.top - self.bottom) * (y - y_from) / (y_to - y_from),
        )

    def frame(self, x_ticks: Ticks, y_ticks: Ticks, x_title: str, y_title: str) -> None:
        """With no `x_title`, the axes below this one number their common scale."""
        chart, left, top, right, bottom = self.chart, self.left, self.top, self.right, self.bottom
        across = {self.at(x, 0)[0]: label for x, label in x_ticks.items()}
        down = {self.at(0, y)[1]: label for y, label in y_ticks.items()}
        grid = [[(x, top), (x, bottom)] for x in across] + [[(left, y), (right, y)] for y in down]
        chart.lines(grid, Pen(GRID, 0.5))
        chart.lines([[(left, top), (left, bottom), (right, bottom)]], Pen(MUTED, 0.6))
        for y, label in down.items():
            chart.text((left - 3.5, y), label, MUTED, "end")
        chart.text((left - 31, (top + bottom) / 2), y_title, MUTED, "middle", is_turned=True)
        if x_title:
            for x, label in across.items():
                chart.text((x, bottom + 7.5), label, MUTED, "middle")
            chart.text(((left + right) / 2, bottom + 19), x_title, MUTED, "middle")

    def curve(self, xs: ArrayLike, ys: ArrayLike, pen: Pen) -> None:
        points = np.array([self.at(x, y) for x, y in np.column_stack((xs, ys)).tolist()])
        self.chart.lines([_thinned(points)], pen)


def round_ticks(least: float, most: float, at_most: int, finest: float = 0) -> Ticks:
    """Multiples of 1, 2 or 5 times a power of ten, in `at_most` steps of at least `finest`."""
    shortest = max((most - least) / at_most, finest)
    steps = (times * 10.0 ** floor(log10(shortest)) for times in (1, 2, 5, 10))
    step = next(step for step in steps if step >= shortest)
    counts = range(ceil(least / step - 1e-9), floor(most / step + 1e-9) + 1)
    return {count * step: f"{count * step:,g}" for count in counts}


def _thinned(points: NDArray[np.float64]) -> Sequence[Point]:
    """Without the points that lie, for any printer, on the straight piece between two that are kept."""
    spots = points[:, 0] + 1j * points[:, 1]
    kept, pieces = {0, len(spots) - 1}, [(0, len(spots) - 1)]
    while pieces:
        first, last = pieces.pop()
        offsets, chord = spots[first : last + 1] - spots[first], spots[last] - spots[first]
        nearest = chord * np.clip((offsets / chord).real, 0, 1) if chord else 0
        distances = np.abs(offsets - nearest)
        if distances.max() > _UNSEEN_POINTS:
            farthest = first + int(distances.argmax())
            kept.add(farthest)
            pieces += [(first, farthest), (farthest, last)]
    return [(spots[index].real, spots[index].imag) for index in sorted(kept)]
