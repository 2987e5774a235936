"""The limits that follow from a record: what its class takes for granted. Each is in the words as typed."""

from collections.abc import Iterator, Mapping
from typing import Any

from assessments.documents.editing.entries import units_in_service
from assessments.documents.intervals import intervals_as_typed
from assessments.documents.values.fluids import gas_words
from odhweb.reading.periods import how_often
from odhweb.reading.wording import listed

Tree = Mapping[str, Any]


def limits_of(content: Tree) -> list[str]:
    document = content["document"]
    modes = document.get("modes") or [{"name": ""}]
    in_modes: dict[str, list[str]] = {}
    for kind in (_most_held, _least_ventilation):
        for mode in modes:
            for limit in kind(document, mode):
                in_modes.setdefault(limit, []).append(f"“{mode['name']}”")
    limits = [
        f"{limit}." if len(names) == len(modes) else f"In {listed(names, 'and')}: {limit}."
        for limit, names in in_modes.items()
    ]
    return [*_most_pieces(document), *limits, *_natural_ventilation(content), *_tests(document)]


def _most_pieces(document: Tree) -> Iterator[str]:
    """A source may stand for one of several like vessels."""
    counts = {entry["name"]: int(entry.get("count", 1)) for entry in document.get("equipment", [])}
    if several := [f"{count} of “{name}”" for name, count in counts.items() if count > 1]:
        yield f"There are at most {listed(several, 'and')}."


def _most_held(document: Tree, mode: Tree) -> Iterator[str]:
    for source in document.get("sources", []):
        source = source | mode.get("sources", {}).get(source["name"], {})
        name = f"“{source['name']}” ({gas_words(source['gas'])})"
        if str(source.get("inventory", "unlimited")).lower() != "unlimited":
            yield f"{name} holds at most {source['inventory']}"
        if "max_flow" in source:
            yield f"{name} can give at most {source['max_flow']}"


def _least_ventilation(document: Tree, mode: Tree) -> Iterator[str]:
    for fan in document.get("fans", []):
        if units := units_in_service(mode, fan):
            when = "on the alarm" if fan.get("start") == "on-alarm" else "at all times"
            if units == 1:
                yield f"The fan “{fan['name']}” moves at least {fan['flow']}, {when}"
            else:
                yield f"{units} fans of “{fan['name']}” each move at least {fan['flow']}, {when}"


def _natural_ventilation(content: Tree) -> Iterator[str]:
    flow = content["document"].get("natural_ventilation")
    if flow and any(mode.get("natural_ventilation_credited") for mode in content["result"]["modes"]):
        yield f"The natural ventilation is at least {flow}. Do not seal the room or block its openings."


def _tests(document: Tree) -> Iterator[str]:
    for safeguard, intervals in intervals_as_typed(document).items():
        for interval in intervals:
            yield f"“{safeguard}” is tested at least {how_often(interval)}."
