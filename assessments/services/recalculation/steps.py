"""A recalculation goes from the signed classes to today's in steps, one for each reason.

A stored step has its `reason`, and by mode the `classes`, `outages` and `spaces` with that reason and all
before it.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from assessments.status.ratings import assessed_outages, part_ratings
from assessments.status.snapshot import ModeRating, Step

# By mode, [class, class without ventilation].
Classes = dict[str, list[int]]

_PARTS = ("outages", "spaces")
# No mode has this name.
_OF_PARTS = ""


def classes_of(result: Mapping[str, Any]) -> Classes:
    return {
        mode["name"]: [mode["with_ventilation"]["class"], mode["without_ventilation"]["class"]]
        for mode in result["modes"]
    }


def higher_of(one: Classes, other: Classes) -> Classes:
    return {name: list(map(max, one.get(name, sides), sides)) for name, sides in (one | other).items()}


def step_of(reason: str, result: Mapping[str, Any]) -> dict[str, Any]:
    step: dict[str, Any] = {"reason": reason, "classes": classes_of(result)}
    for key in _PARTS:
        if by_mode := {mode["name"]: mode[key] for mode in result["modes"] if mode.get(key)}:
            step[key] = by_mode
    return step


def kept_of(step: Mapping[str, Any]) -> dict[str, Any]:
    """For a submission that goes back to draft: the step's classes by mode, and any outages and spaces."""
    parts = {key: step[key] for key in _PARTS if key in step}
    return dict(step["classes"]) | ({_OF_PARTS: parts} if parts else {})


def ratings_kept(kept: Mapping[str, Any], recorded: Classes) -> list[ModeRating]:
    """Of the modes that may differ from the record's."""
    parts = kept.get(_OF_PARTS, {})
    moved = {
        name: kept[name] for name in recorded if name in kept and (parts or kept[name] != recorded[name])
    }
    return ratings_in({"classes": moved, **parts})


def rated(steps: Iterable[Mapping[str, Any]]) -> list[Step]:
    return [Step(reason=step["reason"], modes=ratings_in(step)) for step in steps]


def ratings_in(step: Mapping[str, Any]) -> list[ModeRating]:
    """By name, since a database may give a step's modes in any order."""
    return [
        ModeRating(
            name=name,
            odh_class=own,
            odh_class_without_ventilation=unaided,
            phi=None,
            phi_without_ventilation=None,
            outages=assessed_outages(step.get("outages", {}).get(name, ())),
            spaces=part_ratings(step.get("spaces", {}).get(name, ())),
        )
        for name, (own, unaided) in sorted(step["classes"].items())
    ]
