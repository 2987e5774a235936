"""A design and its alternatives side by side, for the page, the record and the note."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from assessments.display.firmness import firmness_sentence

Json = Mapping[str, Any]


def mode_figures(result: Json) -> list[dict[str, Any]]:
    return [
        {
            "name": mode["name"],
            "phi": mode["with_ventilation"]["phi"],
            "odh_class": mode["with_ventilation"]["class"],
            "odh_class_without_ventilation": mode["without_ventilation"]["class"],
            "min_oxygen": mode["with_ventilation"]["min_oxygen"],
            "firmness": firmness_sentence(mode),
        }
        for mode in result["modes"]
    ]


@dataclass(frozen=True, slots=True)
class Line:
    """One design in one mode. It has no figures if it has faults, or lacks the mode."""

    design: Json
    figures: Json | None


def side_by_side(assessed: Json, alternatives: Sequence[Json]) -> list[tuple[str, list[Line]]]:
    """By mode, with the assessed design first."""
    designs = [{"name": "As assessed", **assessed}, *alternatives]
    by_name = [{mode["name"]: mode for mode in design["modes"]} for design in designs]
    return [
        (name, [Line(design, modes.get(name)) for design, modes in zip(designs, by_name, strict=True)])
        for name in dict.fromkeys(name for modes in by_name for name in modes)
    ]
