"""The look of every plot, and the one safe way to draw with matplotlib in a server."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import StringIO
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

INK, MUTED, GRID, BLUE, ORANGE, RED = "#17222e", "#526070", "#e3e8ee", "#155e9c", "#b45309", "#a3201a"

_STYLE: dict[Any, Any] = {
    "font.family": ["DejaVu Sans", "sans-serif"],
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "font.size": 8,
    # Text stays text: it can be searched and read aloud, and a dollar sign is never the start of a formula.
    "svg.fonttype": "none",
    "text.parse_math": False,
    "svg.hashsalt": "odhweb",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.linewidth": 0.6,
    "grid.color": GRID,
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    **dict.fromkeys(["axes.edgecolor", "axes.labelcolor", "xtick.color", "ytick.color"], MUTED),
    "text.color": INK,
}
_NO_METADATA = dict.fromkeys(["Creator", "Date", "Format", "Type"])

# matplotlib's settings, fonts and formula parser are shared by all of a process's threads.
_one_at_a_time = threading.Lock()


@contextmanager
def drawing() -> Iterator[None]:
    """Starts from matplotlib's defaults, so that no matplotlibrc of the machine changes a plot."""
    with _one_at_a_time, matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        yield


def plot_svg(
    draw: Callable[[Axes], object], inches: tuple[float, float], box: tuple[float, float, float, float]
) -> str:
    """`box` is the axes' left, bottom, width and height, as fractions. Fitting it would double the time."""
    with drawing():
        figure = Figure(figsize=inches)
        draw(figure.add_axes(box))
        svg = StringIO()
        figure.savefig(svg, format="svg", metadata=_NO_METADATA)
    return svg.getvalue()
