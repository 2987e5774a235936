"""A mode's result in plain sentences, and its contributions in order of size."""

from collections.abc import Mapping, Sequence
from math import fsum
from typing import Any

from assessments.display.amounts.releases import releases_of
from assessments.display.figures import co2_text, percent_text, phi_text, share_text
from assessments.display.limits import oxygen_limit_sentence
from odhweb.reading.wording import listed


def event_name(event: Mapping[str, Any]) -> str:
    """Also names a document's component row."""
    return ", ".join(filter(None, [event["name"], event.get("failure_mode")]))


def ranked_events(mode: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The planned flows of one space count as one: see `releases_of`."""

    def size(event: Mapping[str, Any]) -> tuple[float, float]:
        return event["with_ventilation"]["phi"], event["without_ventilation"]["phi"]

    return sorted(releases_of(mode), key=size, reverse=True)


def worst_place(mode: Mapping[str, Any]) -> str:
    """That of the largest φ, unless an oxygen limit gives another a higher class. Empty with no places."""
    classes = {place["name"]: place["with_ventilation"]["class"] for place in mode.get("places", [])}
    of_phi = mode.get("worst_place", {}).get("with_ventilation")
    return str(max(classes, key=lambda name: (classes[name], name == of_phi), default=""))


def class_sentence(mode: Mapping[str, Any]) -> str:
    vented, unvented = mode["with_ventilation"], mode["without_ventilation"]
    place = f" at its worst place, “{worst_place(mode)}”" if "places" in mode else ""
    opening = f"This mode is class {vented['class']}{place}, at φ = {phi_text(vented['phi'])}\xa0/h"
    natural = " It rests on the natural ventilation." * mode.get("natural_ventilation_credited", False)
    if mode["ventilation_credited"]:
        return f"{opening}, thanks to its safeguards: without them it is class {unvented['class']}.{natural}"
    return f"{opening}, with or without {'fans' if natural else 'ventilation'}.{natural}"


def _in_a_sentence(release: Mapping[str, Any]) -> str:
    if "parts" not in release:
        return f"“{event_name(release)}”"
    largest, where = release["parts"][0], f" in “{release['zone']}”" if release["zone"] else ""
    flow = f"{share_text(largest['flow_share'])} of their flow"
    return f"the {len(release['parts']):,} planned flows{where} together; “{event_name(largest)}” is {flow}"


def dominant_sentence(mode: Mapping[str, Any]) -> str:
    parts = [(event["with_ventilation"]["phi"], _in_a_sentence(event)) for event in releases_of(mode)]
    parts += [(other["phi"], f"the external contribution “{other['name']}”") for other in mode["external"]]
    parts += [(mode["standing_phi"], "the area's own air")] if mode.get("standing_phi") else []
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


def co2_sentence(mode: Mapping[str, Any]) -> str:
    vented, unvented = mode["with_ventilation"], mode["without_ventilation"]
    if "max_co2" not in vented:
        return ""
    working, idle = co2_text(vented["max_co2"]), co2_text(unvented["max_co2"])
    levels = f"oxygen falls to {percent_text(vented['min_oxygen'])} and CO₂ rises to {working}"
    without = f"; without ventilation, CO₂ rises to {idle}" if idle != working else ""
    return f"With everything working, {levels}{without}."


def spaces_sentence(mode: Mapping[str, Any]) -> str:
    """Highest class first. A space's class is its own, and does not set the area's."""
    spaces = sorted(mode.get("spaces", []), key=lambda space: -space["with_ventilation"]["class"])
    classes = [
        f"“{space['name']}” is class {space['with_ventilation']['class']}" + " (no entry)" * space["no_entry"]
        for space in spaces
    ]
    return f"Next to the area, {listed(classes, 'and')}." if classes else ""


def mode_summary(mode: Mapping[str, Any]) -> str:
    sentences = (
        class_sentence,
        oxygen_limit_sentence,
        dominant_sentence,
        margin_sentence,
        co2_sentence,
        spaces_sentence,
    )
    return " ".join(filter(None, (sentence(mode) for sentence in sentences)))


def class_grounds(mode: Mapping[str, Any]) -> str:
    """What a list of the largest events leaves unsaid."""
    others = mode["external"] or mode.get("standing_phi") or not mode["events"]
    sentences = (
        oxygen_limit_sentence(mode),
        dominant_sentence(mode) if others else "",
        margin_sentence(mode),
    )
    return " ".join(filter(None, sentences))


def sum_of_events(events: Sequence[Mapping[str, Any]]) -> dict[str, float]:
    """The line that stands for the events that a table leaves out."""
    return {
        "count": len(events),
        "phi": fsum(event["with_ventilation"]["phi"] for event in events),
        "share": fsum(event["with_ventilation"]["share"] or 0 for event in events),
        "phi_without_ventilation": fsum(event["without_ventilation"]["phi"] for event in events),
    }


def guesses_of(result: Mapping[str, Any]) -> list[str]:
    """Each assumed figure that decides a class, with the value at which it does."""
    found = (finding for finding in result["findings"] if finding["code"] == "assumed-figure")
    return [line for finding in found for line in finding["message"].splitlines()]
