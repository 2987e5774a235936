"""A long area: the stretch in which gas mixes, and its sensors, in words and as a plan."""

from collections.abc import Iterator, Mapping
from math import ceil, floor
from typing import Any

from assessments.display.figures import share_text
from assessments.display.places.svg import WIDTH, box, line_through, picture, text_at
from assessments.display.places.words import height_text as length_text
from assessments.display.scale import INK, MUTED
from odhweb.reading.display import System, figure, shown

Json = Mapping[str, Any]

_LEFT, _RIGHT, _TOP, _BOTTOM = 8, WIDTH - 8, 28, 58
_MOST_SENSORS_DRAWN = 60


def _sensors(stretch: Json, units: System) -> str:
    spacing_m = stretch["sensor_spacing_m"]
    if spacing_m is None:
        return "no sensors"
    return (
        "one sensor"
        if spacing_m >= stretch["length_m"]
        else f"a sensor every {length_text(spacing_m, units)}"
    )


def stretch_sentences(mode: Json, units: System) -> list[str]:
    stretch = mode["stretch"]
    length, mixing_length = (length_text(stretch[key], units) for key in ("length_m", "mixing_length_m"))
    share = share_text(min(1, stretch["mixing_length_m"] / stretch["length_m"]))
    fans = (
        "all of the fans' flow, which is driven along the area"
        if stretch["through_flow"]
        else "that share of the air flow"
    )
    return [
        f"The area is {length} long. Gas is assumed to mix along only {mixing_length} of it.",
        f"Each event is also solved in such a stretch, with {share} of the volume and {fans}.",
        f"It has {_sensors(stretch, units)}{', so every stretch has one' if stretch['has_sensor'] else ''}.",
    ]


def spacing_advice(stretch: Json, units: System) -> str:
    """Empty unless the area has sensors, and a stretch may have none."""
    if stretch["sensor_spacing_m"] is None or stretch["has_sensor"]:
        return ""
    # Rounded down, so that a spacing which is typed from this advice is close enough.
    most, unit = shown(stretch["mixing_length_m"], "m", units)
    return (
        "Gas can fill a stretch that has no sensor, so the alarm gets no credit there. "
        f"Put sensors at most {figure(floor(round(10 * most, 6)) / 10, 6)}\xa0{unit} apart."
    )


def _sensor_marks(count: int) -> Iterator[str]:
    for index in range(count):
        x, y = _LEFT + (_RIGHT - _LEFT) * (index + 0.5) / count, _BOTTOM
        yield f'<polygon points="{x - 3:.1f},{y + 8} {x:.1f},{y} {x + 3:.1f},{y + 8}" fill="{INK}"/>'


def plan_svg(stretch: Json, units: System) -> str:
    """Lengths are to scale, and the width is not. The stretch is drawn as far from a sensor as it can be."""
    length_m, spacing_m, span = stretch["length_m"], stretch["sensor_spacing_m"], _RIGHT - _LEFT
    count = ceil(round(length_m / spacing_m, 6)) if spacing_m else 0
    width = max(2, span * min(1, stretch["mixing_length_m"] / length_m))
    middle = _LEFT + span * (count // 2 / count if count else 0.5)
    start = min(max(middle - width / 2, _LEFT), _RIGHT - width)
    label_x = min(max(start + width / 2, 70), WIDTH - 70)
    sensors = _sensors(stretch, units).capitalize() + ", too many to draw" * (count > _MOST_SENSORS_DRAWN)
    parts = [
        box(_LEFT, _TOP, span, _BOTTOM - _TOP, "#fff", ' stroke-width="2"'),
        box(start, _TOP, width, _BOTTOM - _TOP, "#a0a0a0"),
        line_through((start + width / 2, _TOP), (start + width / 2, _TOP - 8)),
        text_at(label_x, 10, f"Stretch {length_text(stretch['mixing_length_m'], units)}", "middle"),
        *_sensor_marks(count if count <= _MOST_SENSORS_DRAWN else 0),
        text_at(_LEFT, _BOTTOM + 20, sensors),
        text_at(_RIGHT, _BOTTOM + 20, f"Length {length_text(length_m, units)}", "end", MUTED),
    ]
    if stretch["through_flow"]:
        parts.append(text_at(_RIGHT - 6, (_TOP + _BOTTOM) / 2, "Air flow →", "end"))
    return picture(
        parts, _BOTTOM + 30, "A plan of the area, with one stretch and the sensors. The text says the same."
    )
