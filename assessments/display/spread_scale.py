"""φ's range on the class scale, with the probability of each class, as SVG that fills any width."""

from collections.abc import Mapping
from itertools import pairwise
from math import log10
from typing import Any

from assessments.display.figures import phi_text
from assessments.display.firmness import probability_text, spread_of
from assessments.display.scale import FILLS, INK, MUTED, NOTE_FONT, across, class_edges, tick_text


def _text(x: str, y: int, words: str, colour: str = MUTED, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def _line(x1: str, x2: str, y1: int, y2: int, width: float) -> str:
    return f'<line x1="{x1}" x2="{x2}" y1="{y1}" y2="{y2}" stroke="{INK}" stroke-width="{width}"/>'


def _dot(x: str, y: int) -> str:
    return f'<circle cx="{x}" cy="{y}" r="4.5" fill="{INK}" stroke="#fff"/>'


def _diamond(x: str, y: int) -> str:
    shape = f'<path d="M6 1l5 5-5 5-5-5z" fill="#fff" stroke="{INK}" stroke-width="1.5"/>'
    return f'<g transform="translate(-6 {y - 6})"><svg x="{x}" width="12" height="12">{shape}</svg></g>'


def spread_scale_svg(mode: Mapping[str, Any]) -> str:
    """For a mode with `sensitivity`. The drawing holds none of a user's text."""
    if not (spread := spread_of(mode)):
        return ""
    cases, edges = mode["sensitivity"]["cases"], class_edges(mode)

    def x_of(phi: float) -> str:
        return across(log10(phi) if phi else edges[0], edges)

    parts, chances = [], [probability_text(each) for each in spread["class_probabilities"]]
    for odh_class, (low, high) in enumerate(pairwise(edges)):
        middle, colour = across((low + high) / 2, edges), "#fff" if odh_class > 2 else INK
        width = f"{98 * (high - low) / (edges[-1] - edges[0]):.2f}%"
        chance = chances[odh_class].replace("under ", "&lt;").replace("over ", "&gt;")
        parts += [
            f'<rect x="{across(low, edges)}" y="30" width="{width}" height="36" fill="{FILLS[odh_class]}"/>',
            _text(middle, 44, f"Class {odh_class}", colour),
            _text(middle, 60, chance, colour),
        ]
    parts += [_text(across(limit, edges), 80, tick_text(limit)) for limit in edges[1:-1]]
    low_x, high_x = x_of(spread["p05"]), x_of(spread["p95"])
    parts += [_line(low_x, high_x, 21, 21, 3), *(_line(x, x, 15, 27, 1.5) for x in (low_x, high_x))]
    parts += [_dot(x_of(mode["with_ventilation"]["phi"]), 21), *(_diamond(x_of(c["phi"]), 7) for c in cases)]
    parts += [
        _text("99%", 80, "φ /h", anchor="end"),
        _dot("10", 95),
        _text("20", 99, "as typed", anchor="start"),
    ]
    parts += [_line("88", "108", 95, 95, 3), _text("114", 99, "9 in 10 samples", anchor="start")]
    parts += [_diamond("232", 95), _text("242", 99, "a case", anchor="start")] if cases else []
    label = (
        f"In nine of ten samples φ is from {phi_text(spread['p05'], 2)} to {phi_text(spread['p95'], 2)} per "
        f"hour. {', '.join(f'Class {odh_class}: {chance}' for odh_class, chance in enumerate(chances))}."
    )
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" class="class-scale spread" width="100%" height="104" '
        f'{NOTE_FONT} font-size="12" role="img" aria-label="{label}">{"".join(parts)}</svg>'
    )
