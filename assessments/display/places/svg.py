"""What the drawings of a room share. They are in greys, darker for less oxygen, to suit any printer."""

from collections.abc import Iterable
from html import escape
from unicodedata import east_asian_width

from assessments.display.scale import INK, NOTE_FONT

WIDTH = 470
_NAME_EMS = 9


def picture(parts: Iterable[str], height: float, label: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="room-section" viewBox="0 0 {WIDTH} {height}" '
        f'width="{WIDTH}" height="{height}" {NOTE_FONT} font-size="11.5" role="img" '
        f'aria-label="{escape(label)}">{"".join(parts)}</svg>'
    )


def box(x: float, y: float, width: float, height: float, fill: str, more: str = "") -> str:
    return (
        f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" fill="{fill}" '
        f'stroke="{INK}"{more}/>'
    )


def text_at(x: float, y: float, words: str, anchor: str = "start", fill: str = INK, more: str = "") -> str:
    """`y` is the middle of the line."""
    return (
        f'<text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="{anchor}" fill="{fill}"{more}>{escape(words)}</text>'
    )


def line_through(*points: tuple[float, float], more: str = "") -> str:
    listed = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{listed}" fill="none" stroke="{INK}" stroke-width="0.8"{more}/>'


def shortened(name: str) -> str:
    """To what fits beside the room. The widths of the letters are roughly those of DejaVu Sans, in ems."""
    name, ems = " ".join(name.split()), 0.0
    for count, letter in enumerate(name):
        is_wide = letter in "MWmw@%" or east_asian_width(letter) in ("W", "F")
        ems += 1 if is_wide else 0.7 if letter.isupper() else 0.36 if letter in " fijlrt" else 0.62
        if ems > _NAME_EMS:
            return f"{name[: count - 1]}…"
    return name


def grey(oxygen: float) -> str:
    level = round(160 + 80 * min(max((oxygen - 0.09) / 0.12, 0), 1))
    return "#" + f"{level:02x}" * 3
