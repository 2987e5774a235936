"""The discussion that a standard asks for, drafted from the answers. It says only what they say."""

from collections.abc import Iterable, Mapping
from typing import Any

from assessments.display.prose import as_markdown
from assessments.documents.equipment.writer import Writer
from assessments.guided.wording.contents import Item, items_of
from assessments.guided.wording.outcome import Outcome

_MOST_HAPPENINGS = 12


def _bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"- {as_markdown(line)}" for line in lines)


def _paragraphs(*parts: str) -> str:
    return "\n\n".join(filter(None, parts))


def _in_a_line(item: Item) -> str:
    kind = "" if item.name.startswith(item.kind.title) else f" ({item.kind.title})"
    return f"{item.name}{kind}. {item.line}."


def drafted_discussion(
    content: Mapping[str, Any], writers: Mapping[int, Writer], outcome: Outcome
) -> dict[str, str]:
    document, modes = content["document"], content["result"]["modes"]
    area, items = document["area"], items_of(content, writers, {})
    own_rows = sum("equipment" not in row for row in document["components"])
    harmful = [each for each in outcome.happenings if each.is_harmful][:_MOST_HAPPENINGS]
    controls = outcome.controls
    summary = (
        f"{area['name']} measures {area['volume']}. It is class {outcome.odh_class}. {outcome.largest_vessel}"
    )
    return {
        "summary": as_markdown(summary.strip()),
        "sources": _paragraphs(
            "The author lists this equipment, and knows of no other source of gas:" * bool(items),
            _bullets(_in_a_line(item) for item in items),
            f"Further rows were written by hand: {own_rows}." * bool(own_rows),
        ),
        "mechanisms": _paragraphs(
            "These could spoil the air, the largest risk first:" if harmful else "No event spoils the air.",
            _bullets(f"{each.what}. {each.how_often}." for each in harmful),
        ),
        "operations": _paragraphs(
            _bullets(f"{mode['name']}: class {mode['with_ventilation']['class']}." for mode in modes),
            "Installation, repairs and removal are not assessed apart.",
        ),
        "gas_dynamics": as_markdown(_gas_dynamics(document)),
        "controls": _bullets([*controls.area, *controls.qualified, *controls.notes, *outcome.conditions])
        or "The standard asks for none.",
        "basis": _paragraphs(
            "The rows that name a piece of equipment were written by the catalogue from the author's "
            "answers. "
            "Each row's basis marks its figures as typed, published, a proxy or assumed.",
            "These assumed figures decide the class:" * bool(outcome.guesses),
            _bullets(outcome.guesses),
        ),
    }


def _gas_dynamics(document: Mapping[str, Any]) -> str:
    sentences = [
        f"With every fan off, the room is taken to get {document.get('natural_ventilation', 'no fresh air')}."
    ]
    for fan in document.get("fans", []):
        when = "starts on the alarm" if "alarm" in fan.get("start", "").lower() else "always runs"
        sentences.append(f"{fan['name']} gives {fan['flow']}, and {when}.")
    if heights := [place["height"] for place in document.get("places", [])]:
        sentences.append(
            f"People breathe at {' and '.join(heights)}. Cold or heavy gas is taken to gather below that "
            "height, "
            "and light gas above it, wherever that is worse than even mixing."
        )
    else:
        sentences.append("Gas is taken to mix evenly. Layers are not assessed.")
    if length := document["area"].get("mixing_length"):
        sentences.append(f"Gas is also taken to stay within {length} of the room's length, if that is worse.")
    return " ".join(sentences)
