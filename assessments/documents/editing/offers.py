"""What the editor proposes while an area is typed, each with the change that one press makes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from assessments.calculation.constants import M_PER_FT
from assessments.calculation.inputs import Inputs
from assessments.calculation.sensitivity.cases import assumed_mixing_length_ft
from assessments.documents.checking import Walk
from assessments.documents.schema import Document
from assessments.documents.values.shapes import BAD
from odhweb.reading.problems import KeyPath
from odhweb.reading.units import names_metric_unit
from odhweb.reading.wording import counted, quoted

_SIZES = ("volume", "length", "mixing_length")


@dataclass(frozen=True, slots=True)
class Offer:
    """`place` is its subject. `changes` pair a path with its new value; with none, it only tells."""

    place: str
    text: str
    button: str = ""
    changes: list[tuple[KeyPath, Any]] = field(default_factory=list)


def offers_of(walked: Walk) -> list[Offer]:
    """The rest of the document need not be valid."""
    area = walked.whole["area"]
    if area is BAD or BAD in (area.get(key) for key in _SIZES):
        return []
    offers = list(_long_area(walked.document["area"], walked.inputs))
    if not walked.reading.problems:
        offers += _unused_zones(walked.document)
    return offers


def _long_area(typed: Document, inputs: Inputs) -> Iterator[Offer]:
    area = inputs.area
    if mixed_ft := assumed_mixing_length_ft(inputs):
        is_metric = names_metric_unit(str(typed.get("length", typed["volume"])).split()[-1])
        unit, per_foot = ("m", M_PER_FT) if is_metric else ("ft", 1.0)
        whole = max(1, math.floor(mixed_ft * per_foot))
        yield Offer(
            "area.mixing_length",
            "This area is long, and gas will not mix along all of it. We propose that it mixes along "
            f"{whole} {unit}, which is five widths. That is an assumption: no measurement stands behind it. "
            + _sensors(inputs, f"{whole} {unit}", whole / per_foot),
            f"Use a mixing length of {whole} {unit}",
            [(("area", "mixing_length"), f"{whole} {unit}")],
        )
    elif area.mixing_length_ft and area.mixing_length_ft < (area.length_ft or 0):
        sensors = _sensors(inputs, typed["mixing_length"], area.mixing_length_ft)
        yield Offer("area.mixing_length", f"The mixing length is an assumption. {sensors}")


def _sensors(inputs: Inputs, mixed: str, mixed_ft: float) -> str:
    length_ft, detection = inputs.area.length_ft or 0, inputs.detection
    needed = counted(math.ceil(round(length_ft / mixed_ft, 9)), "sensor")
    text = f"Oxygen sensors may be at most {mixed} apart, which takes {needed}."
    if detection and (detection.spacing_ft or length_ft) > mixed_ft * (1 + 1e-9):
        text += " The alarm does not count until the distance between sensors, under Ventilation, says so."
    return text


def _unused_zones(document: Document) -> Iterator[Offer]:
    zones, spaces = document.get("zones", []), document.get("spaces", [])
    used = {row.get("zone") for row in document.get("components", [])} if zones else set()
    for index, zone in enumerate(zones):
        if zone["name"] not in used and all(space["name"] != zone["name"] for space in spaces):
            name = quoted(zone["name"])
            for level, words in {
                "below": "below the area",
                "same": "on its level",
                "above": "above it",
            }.items():
                space = {"name": zone["name"], "volume": zone["volume"], "level": level}
                yield Offer(
                    f"zones[{index}]",
                    f"No row is in the zone {name}, so it has no effect. "
                    "As a space it takes gas from every row, and has its own class.",
                    f"Make it a space {words}",
                    [
                        (("zones",), [each for each in zones if each is not zone]),
                        (("spaces",), [*spaces, space]),
                    ],
                )
