"""The limits of the method as they bear on one assessment, with what it could have counted and does not."""

from collections.abc import Iterator, Mapping
from typing import Any

Json = Mapping[str, Any]


def method_limits(document: Json, result: Json) -> list[str]:
    """From the record alone, so that they hold for one that is no longer reproduced."""
    events = [event for mode in result["modes"] for event in mode["events"]]
    empties = any("blowdown_minutes" in event for event in events)
    has_co2 = any("max_co2" in mode["with_ventilation"] for mode in result["modes"])
    return [
        *_earlier_method(result),
        *_mixing(document),
        *_beyond_the_room(document, result),
        "A release flows at a constant rate until it ends"
        + (", but for a vessel that empties." if empties else "."),
        _background(document, has_planned_flows=any(_is_planned_flow(event) for event in events)),
        *_safeguards(document),
        "Cold gas, plumes and any rise in room pressure are not modelled. Next to a leak, oxygen can be far "
        "lower than is calculated here.",
        "No credit is taken for what a person does after an alarm.",
        f"No toxic effect is counted{' but death from CO₂' * has_co2}, and no fire.",
    ]


def _earlier_method(result: Json) -> Iterator[str]:
    if not any("standing_phi" in mode for mode in result["modes"]):
        yield (
            "This record is older than the method above in its treatment of zones, repeats, background, "
            "common causes and air that is always short of oxygen. It can be too low where it has any."
        )


def _is_planned_flow(event: Json) -> bool:
    return bool(event["planned"] and event["leak_scfm"])


def _mixing(document: Json) -> Iterator[str]:
    zone = ", or of its zone" if document.get("zones") else ""
    if not document.get("places"):
        yield (
            f"The gas mixes perfectly and at once with the air of the area{zone}. Layers are left out, since "
            "no place is given: a light gas can leave less oxygen under the ceiling, and a dense or cold gas "
            "near the floor."
        )
        return
    yield f"The gas mixes perfectly and at once with the air of the area{zone}, or of a layer."
    yield (
        "A layer is a bound, and no prediction. It has been checked against measurements of helium, and "
        "against none of a dense gas. Planned releases form no layer."
    )


def _beyond_the_room(document: Json, result: Json) -> Iterator[str]:
    if any("stretch" in mode for mode in result["modes"]):
        yield "The length along which gas mixes is assumed. No measurement in a tunnel stands behind it."
    else:
        yield "No stretch is given, so gas mixes along the whole area. In a long one it can be far richer."
    if document.get("spaces"):
        yield "The share of the gas that a space takes is assumed. No measurement stands behind a space."
    else:
        yield "No space is given, so gas that passes to a pit, corridor or other room is left out."


def _background(document: Json, *, has_planned_flows: bool) -> str:
    if not has_planned_flows:
        return "Events are independent of one another, and each starts from ambient air."
    if document.get("planned_background"):
        return (
            "Events are independent of one another. Each starts from the air that the planned flows leave "
            "in the same branch."
        )
    return (
        "Events are independent of one another, and each starts from ambient air. The planned background is "
        "left out: the planned releases may have lowered the oxygen before another event begins."
    )


def _safeguards(document: Json) -> Iterator[str]:
    if document.get("common_causes"):
        yield "Safeguards fail together only through power, detection or the common causes that are given."
    elif document.get("fans"):
        yield (
            "Safeguards fail together only through power or detection. Common causes are left out, such as "
            "one louver or controller that serves several fans."
        )
    elif document.get("detection") or document.get("power"):
        yield "Safeguards fail together only through power or detection."
    has_safeguards = any(document.get(key) for key in ("fans", "detection", "power", "barriers"))
    if has_safeguards and not document.get("assess_outages"):
        yield "Outages are not assessed one by one, so the class without ventilation applies during any."
