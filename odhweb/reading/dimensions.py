"""A volume given by its sides: `4 x 3 x 3 m`, `30 ft × 20 ft × 10 ft`, `20 m² x 3 m`."""

import math
import re
from dataclasses import replace
from typing import NamedTuple

from odhweb.reading.numbers import LONGEST_TEXT, Decimals, plain_signs, split_number
from odhweb.reading.problems import Refused
from odhweb.reading.quantities import LENGTH, Kind, Quantity, read_quantity
from odhweb.reading.wording import quoted

METRES_PER_FOOT = 0.3048
# `x 10^3` and `x 10-3` belong to the number before them.
_TIMES = re.compile(r" ?(?:x|(?<!\*)\*|\bby) ?(?=[.,]?\d)(?!10 ?(?:\^|\*\*)|10-\d)", re.IGNORECASE)
_SIDES = Kind("a set of lengths", LENGTH.units)
_CUBED = re.compile(r"(?<=[a-z])\^?3$", re.IGNORECASE)
_LABELLED = re.compile(
    r"""(?P<side>.*?(?:[\d'"]|(?= )|(?=\())) ?\(?"""
    r"(?:(?P<high>h|high|height|tall)|l|long|length|w|wide|width|d|deep|depth)\)?",
    re.IGNORECASE,
)
# The last side is the height, but in `5 x 4 x 600 m` it may as well be the length.
_TALLEST = 3


class Box(NamedTuple):
    """The longest side and the height are None where the text does not tell them."""

    cubic_feet: float
    length_m: float | None
    height_m: float | None


def cubic_feet_of_sides(text: str, decimals: Decimals) -> float | None:
    box = box_of_sides(text, decimals)
    return box.cubic_feet if box else None


def _unlabelled(text: str, parts: list[str]) -> tuple[list[str], bool]:
    """The sides of `20' L x 10' H x 15' W`, with the height last, and whether one is marked as that."""
    labels = [_LABELLED.fullmatch(part) for part in parts]
    sides = [label["side"] if label else part for label, part in zip(labels, parts, strict=True)]
    high = [index for index, label in enumerate(labels) if label and label["high"]]
    if high[1:]:
        raise Refused(f"{quoted(text)} gives more than one height.")
    if high:
        sides.append(sides.pop(high[0]))
    return sides, bool(high)


def box_of_sides(text: str, decimals: Decimals) -> Box | None:
    """None where the text is no product."""
    parts = _TIMES.split(plain_signs(text)) if len(text) <= LONGEST_TEXT else []
    if len(parts) < 2:
        return None
    parts, says_height = _unlabelled(text, parts)
    sides = [split_number(part, decimals) for part in parts]
    numbers, units = [number for number, _ in sides], [unit for _, unit in sides]
    if min(numbers) <= 0:
        raise Refused(f"Each side in {quoted(text)} must be more than zero.")
    measured = []
    if len(sides) == 3 and not any(units[:2]):
        units = [_CUBED.sub("", units[2])] * 3
        measured = [Quantity(text, number, units[2], _SIDES) for number in numbers]
    if all(units):
        if not measured:
            measured = [replace(read_quantity(part, _SIDES, decimals), text=text) for part in parts]
        if len(measured) == 3:
            feet = [side.to("ft") for side in measured]
            metres = [side.to("m") for side in measured]
            is_upright = says_height or metres[2] <= _TALLEST * max(metres[:2])
            return Box(math.prod(feet), max(metres), metres[2] if is_upright else None)
        if len(measured) == 2:
            for floor, height in (measured, measured[::-1]):
                if square_feet := floor.converted("ft^2"):
                    return Box(square_feet * height.to("ft"), None, height.to("m"))
    raise Refused(
        f"{quoted(text)} is not a volume. Give three sides, with a unit on the last or on each, "
        "as in 4 x 3 x 3 m, or an area and a height, as in 12 m^2 x 3 m."
    )
