"""The program's own equations, typeset as outlines. Never give this a user's text."""

from functools import cache

import matplotlib
import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath

from reports.plots.figure import INK, drawing

_POINTS = 11.5
_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}


@cache
def formula_svg(mathtext: str) -> str:
    """`mathtext` is between dollar signs."""
    with drawing():
        matplotlib.rcParams["text.parse_math"] = True
        font = FontProperties(family="STIXGeneral", math_fontfamily="stix")
        return _outline_svg(TextPath((0, 0), mathtext, size=_POINTS, prop=font), INK)


@cache
def stamp_svg(word: str, colour: str) -> str:
    """As outlines, so that a stamp across a table does not get into the text that is copied from it."""
    with drawing():
        return _outline_svg(TextPath((0, 0), word, size=100, prop=FontProperties(weight="bold")), colour)


def _outline_svg(outline: Path, colour: str) -> str:
    steps = []
    for points, code in outline.iter_segments(simplify=False):
        pairs = " ".join(f"{x:.2f} {-y:.2f}" for x, y in points.reshape(-1, 2))
        steps.append("Z" if code == Path.CLOSEPOLY else _COMMANDS[code] + pairs)
    corners = np.asarray(outline.vertices)[np.asarray(outline.codes) != Path.CLOSEPOLY]
    (left, bottom), (right, top) = corners.min(axis=0) - 0.5, corners.max(axis=0) + 0.5
    width, height = f"{right - left:.2f}", f"{top - bottom:.2f}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
        f'viewBox="{left:.2f} {-top:.2f} {width} {height}"><path fill="{colour}" d="{"".join(steps)}"/></svg>'
    )
