"""A section through the room as SVG. Heights are to scale; nothing is known of the room's width."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from assessments.display.figures import percent_text
from assessments.display.places.svg import grey, line_through, picture, shortened, text_at
from assessments.display.places.words import height_text, needed_sensors
from assessments.display.scale import INK, MUTED
from odhweb.reading.display import System

Json = Mapping[str, Any]

_LEFT_WALL, _RIGHT_WALL = 134, 290
_MARGIN, _LEAST_HEIGHT = 22, 240
_LINE, _PLACE_LABEL = 14, 31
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
                f'fill="{grey(layer["min_oxygen"])}"/>'
            )
            lines = [f"{percent_text(layer['min_oxygen'], 1)} O₂"]
            if layer["min_oxygen_without_ventilation"] != layer["min_oxygen"]:
                lines.append(f"({percent_text(layer['min_oxygen_without_ventilation'], 1)})")
            lines = lines[: int(pixels // _LINE)]
            for index, words in enumerate(lines):
                middle = y + pixels / 2 + _LINE * (index - (len(lines) - 1) / 2)
                yield text_at(left + width / 2, middle, words, "middle")
        if sides[1:]:
            case = "if it rises" if side == "above" else "if it sinks"
            yield text_at(left + width / 2, room.floor + 12, case, "middle", MUTED)


def _places(room: _Room, mode: Json, units: System) -> Iterator[str]:
    section, places = mode["section"], sorted(mode["places"], key=lambda place: -place["height_m"])
    label_ys = room.spread([place["height_m"] for place in places], _PLACE_LABEL)
    for place, label_y in zip(places, label_ys, strict=True):
        y, x = room.y(place["height_m"]), _RIGHT_WALL + 20
        yield line_through((_LEFT_WALL, y), (_RIGHT_WALL, y), more=' stroke-dasharray="4 3"')
        yield line_through((_RIGHT_WALL, y), (x - 6, label_y), (x - 3, label_y))
        yield f'<circle cx="{_RIGHT_WALL}" cy="{y:.1f}" r="3" fill="{INK}"/>'
        yield text_at(
            x, label_y - 7, f"Class {place['with_ventilation']['class']}", more=' font-weight="bold"'
        )
        yield text_at(x + 52, label_y - 7, shortened(place["name"]))
        details = height_text(place["height_m"], units)
        if section["mixed"]:
            airs = [section["mixed"], *(each for each in section["layers"] if each["place"] == place["name"])]
            details += f" · {percent_text(min(air['min_oxygen'] for air in airs), 1)} O₂"
        yield text_at(x, label_y + 7, details, fill=MUTED)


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
            f'fill="{INK if is_there else "#fff"}" stroke="{INK}"/>'
        )
        if label:
            label_y = next(label_ys)
            yield line_through((x, y), (x - 8, label_y))
            yield text_at(x - 10, label_y, label, "end", more="" if is_there else ' font-weight="bold"')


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
        f'fill="none" stroke="{INK}" stroke-width="2"/>',
        text_at(
            (_LEFT_WALL + _RIGHT_WALL) / 2,
            10,
            f"Ceiling {height_text(room.height_m, units)}",
            "middle",
            MUTED,
        ),
        *_places(room, mode, units),
        *_sensors(room, sensors),
    ]
    label = "A section through the room. Its places, layers and sensors follow as text."
    return picture(parts, room.floor + _MARGIN, label)
