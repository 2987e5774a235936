"""A section through the room as SVG. Heights are to scale; nothing is known of the room's width.

It is drawn in greys, the darker for the less oxygen, so that it reads on any printer.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import pairwise
from typing import Any
from unicodedata import east_asian_width

from assessments.display.figures import percent_text
from assessments.display.places.words import height_text, needed_sensors
from assessments.display.scale import NOTE_FONT
from odhweb.reading.display import System

Json = Mapping[str, Any]

_INK, _MUTED = "#17222e", "#526070"
_WIDTH, _LEFT_WALL, _RIGHT_WALL = 470, 134, 290
_MARGIN, _LEAST_HEIGHT = 22, 240
_LINE, _PLACE_LABEL = 14, 31
_NAME_EMS = 9
# More than these would make the drawing taller than a page. The text form has them all.
_MOST_SENSOR_LABELS = 30


@dataclass(frozen=True, slots=True)
class _Room:
    height_m: float
    pixels: float

    @property
    def floor(self) -> float:
        return _MARGIN + self.pixels

    def y(self, height_m: float) -> float:
        return self.floor - self.pixels * height_m / self.height_m

    def spread(self, heights_m: Sequence[float], gap: float) -> list[float]:
        """For falling heights: where each one's label goes, as near to it as the others allow."""
        ys: list[float] = []
        for height_m in heights_m:
            ys.append(max(self.y(height_m), ys[-1] + gap if ys else 0))
        return [min(y, self.floor - gap * (len(ys) - 1 - index)) for index, y in enumerate(ys)]


def _text(x: float, y: float, words: str, anchor: str = "start", fill: str = _INK, more: str = "") -> str:
    """`y` is the middle of the line."""
    return (
        f'<text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="{anchor}" fill="{fill}"{more}>{escape(words)}</text>'
    )


def _line(*points: tuple[float, float], more: str = "") -> str:
    listed = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{listed}" fill="none" stroke="{_INK}" stroke-width="0.8"{more}/>'


def _shortened(name: str) -> str:
    """To what fits beside the room. The widths of the letters are roughly those of DejaVu Sans, in ems."""
    name, ems = " ".join(name.split()), 0.0
    for count, letter in enumerate(name):
        is_wide = letter in "MWmw@%" or east_asian_width(letter) in ("W", "F")
        ems += 1 if is_wide else 0.7 if letter.isupper() else 0.36 if letter in " fijlrt" else 0.62
        if ems > _NAME_EMS:
            return f"{name[: count - 1]}…"
    return name


def _grey(oxygen: float) -> str:
    level = round(160 + 80 * min(max((oxygen - 0.09) / 0.12, 0), 1))
    return "#" + f"{level:02x}" * 3


def _bands(room: _Room, layers: Sequence[Json]) -> Iterator[str]:
    """Layers lie one inside another, so each height shows the thinnest that holds it."""
    sides = sorted({layer["side"] for layer in layers})
    for column, side in enumerate(sides):
        own = [layer for layer in layers if layer["side"] == side]
        width = (_RIGHT_WALL - _LEFT_WALL) / len(sides)
        left = _LEFT_WALL + column * width
        edges = sorted({layer[edge] for layer in own for edge in ("bottom_m", "top_m")})
        for bottom, top in pairwise(edges):
            holding = (each for each in own if each["bottom_m"] <= bottom and top <= each["top_m"])
            layer = min(holding, key=lambda each: (each["top_m"] - each["bottom_m"], each["min_oxygen"]))
            y, pixels = room.y(top), room.y(bottom) - room.y(top)
            yield (
                f'<rect x="{left:.1f}" y="{y:.1f}" width="{width:.1f}" height="{pixels:.1f}" '
                f'fill="{_grey(layer["min_oxygen"])}"/>'
            )
            lines = [f"{percent_text(layer['min_oxygen'], 1)} O₂"]
            if layer["min_oxygen_without_ventilation"] != layer["min_oxygen"]:
                lines.append(f"({percent_text(layer['min_oxygen_without_ventilation'], 1)})")
            lines = lines[: int(pixels // _LINE)]
            for index, words in enumerate(lines):
                middle = y + pixels / 2 + _LINE * (index - (len(lines) - 1) / 2)
                yield _text(left + width / 2, middle, words, "middle")
        if sides[1:]:
            case = "if it rises" if side == "above" else "if it sinks"
            yield _text(left + width / 2, room.floor + 12, case, "middle", _MUTED)


def _places(room: _Room, mode: Json, units: System) -> Iterator[str]:
    section, places = mode["section"], sorted(mode["places"], key=lambda place: -place["height_m"])
    label_ys = room.spread([place["height_m"] for place in places], _PLACE_LABEL)
    for place, label_y in zip(places, label_ys, strict=True):
        y, x = room.y(place["height_m"]), _RIGHT_WALL + 20
        yield _line((_LEFT_WALL, y), (_RIGHT_WALL, y), more=' stroke-dasharray="4 3"')
        yield _line((_RIGHT_WALL, y), (x - 6, label_y), (x - 3, label_y))
        yield f'<circle cx="{_RIGHT_WALL}" cy="{y:.1f}" r="3" fill="{_INK}"/>'
        yield _text(x, label_y - 7, f"Class {place['with_ventilation']['class']}", more=' font-weight="bold"')
        yield _text(x + 52, label_y - 7, _shortened(place["name"]))
        details = height_text(place["height_m"], units)
        if section["mixed"]:
            airs = [section["mixed"], *(each for each in section["layers"] if each["place"] == place["name"])]
            details += f" · {percent_text(min(air['min_oxygen'] for air in airs), 1)} O₂"
        yield _text(x, label_y + 7, details, fill=_MUTED)


def _sensor_labels(mode: Json, units: System) -> list[tuple[float, str, bool]]:
    """By falling height: that, the label, and whether the sensor is there already."""
    heights_m = sorted(set(mode["section"]["sensors_m"]))
    every = 1 + (len(heights_m) - 1) // _MOST_SENSOR_LABELS
    there = [
        (height_m, "" if index % every else f"Sensor {height_text(height_m, units)}", True)
        for index, height_m in enumerate(heights_m)
    ]
    needed = [(height_m, f"Needed {text}", False) for height_m, text, _ in needed_sensors(mode, units)]
    return sorted([*there, *needed], reverse=True)


def _sensors(room: _Room, sensors: Sequence[tuple[float, str, bool]]) -> Iterator[str]:
    label_ys = iter(room.spread([height_m for height_m, label, _ in sensors if label], _LINE))
    for height_m, label, is_there in sensors:
        y, x = room.y(height_m), _LEFT_WALL - 10
        yield (
            f'<polygon points="{x},{y - 5:.1f} {x + 10},{y:.1f} {x},{y + 5:.1f}" '
            f'fill="{_INK if is_there else "#fff"}" stroke="{_INK}"/>'
        )
        if label:
            label_y = next(label_ys)
            yield _line((x, y), (x - 8, label_y))
            yield _text(x - 10, label_y, label, "end", more="" if is_there else ' font-weight="bold"')


def section_svg(mode: Json, units: System) -> str:
    """`mode` is one of a result's modes, with places. Their names are escaped here."""
    section, sensors = mode["section"], _sensor_labels(mode, units)
    labelled = sum(bool(label) for _, label, _ in sensors)
    room = _Room(
        section["height_m"], max(_LEAST_HEIGHT, _PLACE_LABEL * len(mode["places"]), _LINE * labelled)
    )
    parts = [
        *_bands(room, section["layers"]),
        f'<rect x="{_LEFT_WALL}" y="{_MARGIN}" width="{_RIGHT_WALL - _LEFT_WALL}" height="{room.pixels}" '
        f'fill="none" stroke="{_INK}" stroke-width="2"/>',
        _text(
            (_LEFT_WALL + _RIGHT_WALL) / 2,
            10,
            f"Ceiling {height_text(room.height_m, units)}",
            "middle",
            _MUTED,
        ),
        *_places(room, mode, units),
        *_sensors(room, sensors),
    ]
    height = room.floor + _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="room-section" viewBox="0 0 {_WIDTH} {height}" '
        f'width="{_WIDTH}" height="{height}" {NOTE_FONT} font-size="11.5" role="img" '
        f'aria-label="A section through the room. Its places, layers and sensors follow as text.">'
        f"{''.join(parts)}</svg>"
    )
