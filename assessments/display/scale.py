"""φ on the logarithmic class scale, as SVG that fills any width."""

from collections.abc import Mapping
from itertools import pairwise
from math import floor, log10
from typing import Any

from assessments.display.figures import phi_text, power_of_ten

_USUAL_LIMITS = (1e-7, 1e-5, 1e-3, 1e-1)
FILLS = ("#cdebd6", "#ffe37a", "#ffb366", "#c62f26", "#5c1248")
INK, MUTED = "#17222e", "#526070"
# WeasyPrint hands no font down to an SVG, and would take the machine's. A page's stylesheet overrides this.
NOTE_FONT = 'font-family="Note Sans"'


def class_edges(mode: Mapping[str, Any]) -> list[float]:
    """The edges of its standard's classes, as powers of ten. The outer two only end the drawing."""
    limits = [round(log10(limit), 9) for limit in mode.get("class_limits", _USUAL_LIMITS)]
    return [limits[0] - 4, *limits, limits[-1] + 2]


def tick_text(exponent: float) -> str:
    whole = floor(exponent)
    return ("" if whole == exponent else f"{10 ** (exponent - whole):.3g}×") + power_of_ten(whole)


def across(exponent: float, edges: list[float]) -> str:
    held = min(max(exponent, edges[0]), edges[-1])
    return f"{1 + 98 * (held - edges[0]) / (edges[-1] - edges[0]):.2f}%"


def _bands(edges: list[float]) -> str:
    parts = []
    for odh_class, (low, high) in enumerate(pairwise(edges)):
        width = 98 * (high - low) / (edges[-1] - edges[0])
        colour = "#fff" if odh_class > 2 else INK
        parts.append(
            f'<rect x="{across(low, edges)}" y="20" width="{width:.2f}%" height="22" '
            f'fill="{FILLS[odh_class]}"/>'
            f'<text x="{across((low + high) / 2, edges)}" y="35" text-anchor="middle" fill="{colour}">'
            f"Class {odh_class}</text>"
        )
    for exponent in (floor(edges[1]) - 2, *edges[1:-1]):
        x = across(exponent, edges)
        parts.append(
            f'<line x1="{x}" x2="{x}" y1="42" y2="46" stroke="{MUTED}"/>'
            f'<text x="{x}" y="59" text-anchor="middle" fill="{MUTED}">{tick_text(exponent)}</text>'
        )
    parts.append(f'<text x="99%" y="59" text-anchor="end" fill="{MUTED}">φ /h</text>')
    return "".join(parts)


def _dot(x: str, y: int, *, filled: bool) -> str:
    radius, fill = (4, INK) if filled else (6, "#fff")
    return f'<circle cx="{x}" cy="{y}" r="{radius}" fill="{fill}" stroke="{INK}" stroke-width="1.5"/>'


def _marker(phi: float, edges: list[float], *, filled: bool) -> str:
    x = across(log10(phi) if phi > 0 else edges[0], edges)
    return f'<line x1="{x}" x2="{x}" y1="14" y2="24" stroke="{INK}" stroke-width="1.5"/>' + _dot(
        x, 9, filled=filled
    )


def _oxygen_remark(*sides: Mapping[str, Any]) -> str:
    """A marker then stands in a lower class than the mode's."""
    if not any("oxygen_limit" in side for side in sides):
        return ""
    return f'<text x="99%" y="78" text-anchor="end" fill="{INK}">O₂ sets class</text>'


def class_scale_svg(mode: Mapping[str, Any]) -> str:
    """`mode` is one of a result's modes. The drawing holds none of a user's text."""
    vented, unvented = mode["with_ventilation"], mode["without_ventilation"]
    edges = class_edges(mode)
    label = (
        f"φ is {phi_text(vented['phi'])} per hour with ventilation, class {vented['class']:d}, "
        f"and {phi_text(unvented['phi'])} without, class {unvented['class']:d}."
    )
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" class="class-scale" width="100%" height="82" font-size="12" '
        f'{NOTE_FONT} role="img" aria-label="{label}">{_bands(edges)}'
        f"{_marker(unvented['phi'], edges, filled=False)}{_marker(vented['phi'], edges, filled=True)}"
        f'{_dot("10", 74, filled=True)}<text x="20" y="78" fill="{MUTED}">with ventilation</text>'
        f'{_dot("140", 74, filled=False)}<text x="152" y="78" fill="{MUTED}">without</text>'
        f"{_oxygen_remark(vented, unvented)}</svg>"
    )
