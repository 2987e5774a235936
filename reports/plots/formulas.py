"""The program's own equations, typeset as outlines. Never give this a user's text."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import matplotlib
import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath

from reports.pdf.outlines import Outline
from reports.plots.chart import INK

_POINTS = 11.5
_OPERATORS = {Path.MOVETO: "m", Path.LINETO: "l", Path.CURVE3: "c", Path.CURVE4: "c"}

# matplotlib's settings, fonts and formula parser are shared by all of a process's threads.
_one_at_a_time = threading.Lock()


@contextmanager
def _typesetting() -> Iterator[None]:
    """Starts from matplotlib's defaults, so that no matplotlibrc of the machine changes a formula."""
    with _one_at_a_time, matplotlib.rc_context():
        matplotlib.rcdefaults()
        yield


@cache
def formula_outline(mathtext: str) -> Outline:
    """`mathtext` is between dollar signs."""
    with _typesetting():
        font = FontProperties(family="STIXGeneral", math_fontfamily="stix")
        return _outline(TextPath((0, 0), mathtext, size=_POINTS, prop=font), INK)


@cache
def stamp_outline(word: str, colour: str) -> Outline:
    """As outlines, so that a stamp across a table does not get into the text that is copied from it."""
    with _typesetting():
        return _outline(TextPath((0, 0), word, size=100, prop=FontProperties(weight="bold")), colour)


def _outline(path: Path, colour: str) -> Outline:
    corners = np.asarray(path.vertices)[np.asarray(path.codes) != Path.CLOSEPOLY]
    origin, far_corner = corners.min(axis=0) - 0.5, corners.max(axis=0) + 0.5
    steps, pen = ["{:.4f} {:.4f} {:.4f} rg".format(*to_rgb(colour))], origin
    for vertices, code in path.iter_segments(simplify=False):
        points = vertices.reshape(-1, 2) - origin
        if code == Path.CLOSEPOLY:
            steps.append("h")
            continue
        if code == Path.CURVE3:
            # A PDF has only cubic curves.
            control, end = points
            points = np.array([(pen + 2 * control) / 3, (end + 2 * control) / 3, end])
        steps.append(" ".join([*(f"{number:.2f}" for number in points.flat), _OPERATORS[code]]))
        pen = points[-1]
    width, height = (far_corner - origin).tolist()
    return Outline(width, height, "\n".join([*steps, "f"]).encode())
