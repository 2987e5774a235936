"""The spaces next to an area: where each is, what follows from its class, and a sketch of them all."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from assessments.display.figures import percent_text
from assessments.display.places.svg import WIDTH, box, grey, picture, shortened, text_at
from assessments.display.scale import MUTED

Json = Mapping[str, Any]

_SIDES = ("with_ventilation", "without_ventilation")
_WHERE = {"above": "above", "same": "beside", "below": "below"}
_BOX_WIDTH, _BOX_HEIGHT, _AREA_HEIGHT, _GAP = 116, 56, 84, 2
# The table has them all.
_MOST_DRAWN = {"above": 3, "same": 2, "below": 3}


def where_it_is(space: Json) -> str:
    return _WHERE[space["level"]] + (", no entry" if space["no_entry"] else "")


def worst_spaces(result: Json) -> list[Json]:
    """Each space once, with the figures of its worst mode on each side."""

    def worst(in_each_mode: Sequence[Json], side: str) -> Json:
        sides: list[Json] = [space[side] for space in in_each_mode]
        return max(sides, key=lambda each: (each["class"], each["phi"]))

    by_space = zip(*(mode.get("spaces", []) for mode in result["modes"]), strict=True)
    return [same[0] | {side: worst(same, side) for side in _SIDES} for same in by_space]


def spaces_advice(mode: Json) -> list[str]:
    sentences = ["A space has its own class and sign. It does not set the class of the area."]
    for space in mode["spaces"]:
        own, unaided = (space[side]["class"] for side in _SIDES)
        if space["no_entry"]:
            sentences.append(f"Nobody may enter “{space['name']}”.")
        elif unaided > own:
            sentences.append(
                f"“{space['name']}” relies on the safeguards: without them it is class {unaided}."
            )
    return sentences


def _room(x: float, y: float, width: float, height: float, name: str, figures: Json) -> Iterator[str]:
    side, middle = figures["with_ventilation"], (x + width / 2, y + height / 2)
    yield box(x, y, width, height, grey(side["min_oxygen"]), ' stroke-width="2"')
    heading = f"Class {side['class']}" + ", no entry" * figures.get("no_entry", False)
    yield text_at(middle[0], middle[1] - 15, shortened(name), "middle")
    yield text_at(*middle, heading, "middle", more=' font-weight="bold" font-size="10.5"')
    yield text_at(middle[0], middle[1] + 15, f"{percent_text(side['min_oxygen'], 1)} O₂", "middle")


def _opening(*ends: tuple[float, float]) -> str:
    """A gap in the wall, through which the gas passes."""
    (x1, y1), (x2, y2) = ends
    return f'<path d="M{x1} {y1}L{x2} {y2}" stroke="#fff" stroke-width="3"/>'


def spaces_svg(mode: Json) -> str:
    """A sketch from the side, not to scale: lofts above the area, pits below it, and the others beside it."""
    drawn = {
        level: [space for space in mode["spaces"] if space["level"] == level][:most]
        for level, most in _MOST_DRAWN.items()
    }
    left = _GAP + _BOX_WIDTH * (len(drawn["same"]) > 1)
    right = WIDTH - _GAP - _BOX_WIDTH * bool(drawn["same"])
    top = _GAP + _BOX_HEIGHT * bool(drawn["above"])
    floor = top + _AREA_HEIGHT
    parts, openings = list(_room(left, top, right - left, _AREA_HEIGHT, "The area", mode)), []
    for x, wall, space in zip((right, _GAP), (right, left), drawn["same"], strict=False):
        parts += _room(x, floor - _BOX_HEIGHT, _BOX_WIDTH, _BOX_HEIGHT, space["name"], space)
        openings.append(_opening((wall, floor - 22), (wall, floor - 4)))
    for level, y, wall in (("above", _GAP, top), ("below", floor, floor)):
        first = (left + right - _BOX_WIDTH * len(drawn[level])) / 2
        for index, space in enumerate(drawn[level]):
            start = first + index * _BOX_WIDTH
            parts += _room(start, y, _BOX_WIDTH, _BOX_HEIGHT, space["name"], space)
            middle = min(max(start + _BOX_WIDTH / 2, left + 20), right - 20)
            openings.append(_opening((middle - 14, wall), (middle + 14, wall)))
    height = floor + _GAP + _BOX_HEIGHT * bool(drawn["below"])
    if undrawn := len(mode["spaces"]) - sum(map(len, drawn.values())):
        parts.append(text_at(WIDTH / 2, height + 9, f"The table has {undrawn} more.", "middle", MUTED))
        height += 18
    return picture(
        parts + openings, height, "The area and its spaces, seen from the side. The table lists them."
    )
