"""A word to stamp across a page. It is drawn, so that it stays out of text that is copied from there."""

from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path as Outline
from matplotlib.textpath import TextPath

_FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans-Bold.ttf")
_COMMANDS = {Outline.MOVETO: "M", Outline.LINETO: "L", Outline.CURVE3: "Q", Outline.CURVE4: "C"}


@cache
def stamp_svg(word: str, colour: str) -> str:
    """Never give this a user's text."""
    outline = TextPath((0, 0), word, size=100, prop=FontProperties(fname=_FONT))
    left, bottom, width, height = outline.get_extents().bounds
    steps = "".join(
        _COMMANDS[code] + " ".join(f"{number:.1f}" for number in points) if code in _COMMANDS else "Z"
        for points, code in outline.iter_segments(simplify=False)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
        f'viewBox="{left} {-bottom - height} {width} {height}">'
        f'<path transform="scale(1 -1)" fill="{colour}" d="{steps}"/></svg>'
    )
