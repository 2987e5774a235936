"""A mode's result in plain sentences, and its contributions in order of size."""

from collections.abc import Mapping, Sequence
from math import fsum
from typing import Any

from assessments.display.figures import phi_text


def event_name(event: Mapping[str, Any]) -> str:
    """Also names a document's component row."""
    return ", ".join(filter(None, [event["name"], event.get("failure_mode")]))


def ranked_events(mode: Mapping[str, Any]) -> list[dict[str, Any]]:
    def size(event: Mapping[str, Any]) -> tuple[float, float]:
        return event["with_ventilation"]["phi"], event["without_ventilation"]["phi"]

    return sorted(mode["events"], key=size, reverse=True)


def class_sentence(mode: Mapping[str, Any]) -> str:
    vented, unvented = mode["with_ventilation"], mode["without_ventilation"]
    opening = f"This mode is class {vented['class']}, at φ = {phi_text(vented['phi'])}\xa0/h"
    if mode["ventilation_credited"]:
        return f"{opening}, thanks to its safeguards: without them it is class {unvented['class']}."
    return f"{opening}, with or without ventilation."


def dominant_sentence(mode: Mapping[str, Any]) -> str:
    parts = [(event["with_ventilation"]["phi"], f"“{event_name(event)}”") for event in mode["events"]]
    parts += [(other["phi"], f"the external contribution “{other['name']}”") for other in mode["external"]]
    if not parts:
        return "It has no event, so nothing was assessed."
    total = mode["with_ventilation"]["phi"]
    if total == 0:
        return "No event adds to φ."
    phi, name = max(parts, key=lambda part: part[0])
    return f"The largest part, {phi / total * 100:.3g}\xa0%, comes from {name}."


def margin_sentence(mode: Mapping[str, Any]) -> str:
    vented = mode["with_ventilation"]
    margin = vented["margin_to_next_class"]
    if margin is None:
        return ""
    times = "over a million" if margin > 1e6 else f"{margin:,.0f}" if margin >= 100 else f"{margin:.3g}"
    return f"Class {vented['class'] + 1} begins at {times} times this φ."


def mode_summary(mode: Mapping[str, Any]) -> str:
    return " ".join(filter(None, [class_sentence(mode), dominant_sentence(mode), margin_sentence(mode)]))


def sum_of_events(events: Sequence[Mapping[str, Any]]) -> dict[str, float]:
    """The line that stands for the events that a table leaves out."""
    return {
        "count": len(events),
        "phi": fsum(event["with_ventilation"]["phi"] for event in events),
        "share": fsum(event["with_ventilation"]["share"] or 0 for event in events),
        "phi_without_ventilation": fsum(event["without_ventilation"]["phi"] for event in events),
    }
