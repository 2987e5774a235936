"""A recalculation goes from the signed classes to today's in steps, one for each reason."""

from collections.abc import Mapping, Sequence
from typing import Any

# By mode, [class, class without ventilation].
Classes = dict[str, list[int]]
# Each has a `reason`, and the `classes` with that reason and all before it.
Steps = Sequence[Mapping[str, Any]]

CORRECTIONS = "program-corrections"
NEWER_RATES = "newer-rates"
NEIGHBOURS = "neighbours"
REASONS = {
    CORRECTIONS: "corrections to the program or its libraries",
    NEWER_RATES: "newer failure rates",
    NEIGHBOURS: "a neighbour's present φ",
}


def classes_of(result: Mapping[str, Any]) -> Classes:
    return {
        mode["name"]: [mode["with_ventilation"]["class"], mode["without_ventilation"]["class"]]
        for mode in result["modes"]
    }


def classes_in_force(classes: Classes, *, safeguard_out: bool) -> dict[str, int]:
    return {name: max(sides) if safeguard_out else sides[0] for name, sides in classes.items()}


def higher_of(one: Classes, other: Classes) -> Classes:
    return {name: list(map(max, one.get(name, sides), sides)) for name, sides in (one | other).items()}


def rises(signed: Classes, steps: Steps, *, safeguard_out: bool = False) -> tuple[dict[str, int], list[str]]:
    """Today's class of each mode in which it is above the signed one, and the reasons that raised those."""
    first, *later = (
        classes_in_force(classes, safeguard_out=safeguard_out)
        for classes in (signed, *(step["classes"] for step in steps))
    )
    risen = {name: new for name, new in (later[-1] if later else {}).items() if new > first.get(name, -1)}
    reasons = [
        step["reason"]
        for step, before, after in zip(steps, [first, *later], later, strict=False)
        if any(after.get(name, -1) > before.get(name, -1) for name in risen)
    ]
    return risen, reasons


def in_words(reasons: Sequence[str]) -> str:
    return " and ".join(REASONS[reason] for reason in reasons)
