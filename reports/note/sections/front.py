"""The first two pages: the verdict, what is in the room, and the few events that make the class."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from assessments.calculation.inputs import Inputs
from assessments.calculation.releases.mixtures import gas_name
from assessments.calculation.releases.vessels import inventory_scf
from assessments.display.amounts.everyday import everyday_terms
from assessments.display.figures import co2_text, percent_text, share_text
from assessments.display.summary import event_name
from assessments.documents.equipment.guesses import how_often
from assessments.documents.values.fluids import gas_words
from assessments.documents.values.shapes import capitalised
from odhweb.reading.display import System, show
from odhweb.reading.wording import listed, quoted
from reports.note.sections.modes import ModePart
from reports.note.sections.selection import Event, leading_events

Json = Mapping[str, Any]

_MOST_HELD, _MOST_TOLD = 8, 5


@dataclass(frozen=True, slots=True)
class Held:
    """A source. `scf` is infinite with no limit, and 0 where the record is not reproduced."""

    name: str
    gas: str
    amount: str
    scf: float = 0.0


@dataclass(frozen=True, slots=True)
class Happening:
    what: str
    how_often: str
    air: str
    share: str


def worst_mode(modes: Sequence[ModePart]) -> ModePart:
    return max(modes, key=lambda mode: [mode.recorded["with_ventilation"][key] for key in ("class", "phi")])


def verdict(area_name: str, modes: Sequence[ModePart]) -> str:
    worst = worst_mode(modes).recorded
    classes = {mode.recorded["with_ventilation"]["class"] for mode in modes}
    when = f" in the mode {quoted(worst['name'])}, and whenever its mode is not known" * (len(classes) > 1)
    unaided = max(mode.recorded["without_ventilation"]["class"] for mode in modes)
    without = f" Without its ventilation and safeguards it would be class {unaided}." * (
        unaided > max(classes)
    )
    return f"{area_name} is ODH class {max(classes)}{when}.{without}"


def hazard_sentence(modes: Sequence[ModePart], held: Sequence[Held]) -> str:
    gases = list(dict.fromkeys(gas for mode in modes for gas in mode.rules.gases))
    if not gases:
        return ""
    largest = next((each for each in held if each.scf), None)
    most = f" The largest source is {quoted(largest.name)}: {largest.amount}." if largest else ""
    return f"The hazard comes from {listed(gases, 'and')}.{most}".replace(" %", "\N{NO-BREAK SPACE}%")


def held_in(document: Json, inputs: Inputs | None) -> tuple[list[Held], int]:
    """The largest sources, each as its fullest mode has it, and the number of the others."""
    typed = document.get("sources", [])
    if inputs is None:
        held = [
            Held(each["name"], gas_words(each["gas"]), each.get("inventory", "no limit")) for each in typed
        ]
    else:
        held = [_held(inputs, position) for position in range(len(typed))]
    counts = {entry["name"]: entry.get("count", 1) for entry in document.get("equipment", [])}
    for position, source in enumerate(typed):
        if (count := counts.get(source.get("equipment"), 1)) != 1:
            held[position] = replace(held[position], name=f"{source['name']} ({count} in the room)")
    held.sort(key=lambda each: -each.scf)
    return held[:_MOST_HELD], len(held[_MOST_HELD:])


def _held(inputs: Inputs, position: int) -> Held:
    source = max((mode.sources[position] for mode in inputs.modes), key=inventory_scf)
    scf = inventory_scf(source)
    amount = everyday_terms(scf, source.gas, inputs.area.net_volume_ft3) if scf < inf else "it never runs out"
    return Held(source.name, gas_name(source.gas), amount, scf)


def room_sentences(document: Json, result: Json, modes: Sequence[ModePart], units: System) -> Iterator[str]:
    """With the fans of the worst mode."""
    area, mode = document["area"], worst_mode(modes)
    used = mode.converted
    underground = " It is underground." * bool(area.get("underground"))
    yield f"The area holds {show(result['net_volume_ft3'], 'ft^3', units)} of air.{underground}"
    if used is None:
        return
    flows = [f"{show(used.natural_ventilation_cfm, 'cfm', units)} of natural ventilation"] * bool(
        used.natural_ventilation_cfm
    )
    for start, when in (("always", "always run"), ("on-alarm", "start on the alarm")):
        if cfm := sum(fan.count * fan.flow_cfm for fan in used.fans if fan.start == start):
            flows.append(f"{show(cfm, 'cfm', units)} from fans that {when}")
    in_mode = f"In {quoted(mode.name)} it" * any(each.converted != used for each in modes)
    yield f"{in_mode or 'It'} has {listed(flows, 'and') if flows else 'no ventilation'}."
    yield "It has a gas alarm." if "detection" in document else "No alarm is counted."


def happenings(modes: Sequence[ModePart], units: System) -> list[Happening]:
    """The largest φ first. A row is told once, for the mode in which it is worst."""
    found = [(event, mode.recorded) for mode in modes for event in leading_events(mode.recorded)]
    by_row: dict[int, tuple[Event, Json]] = {}
    for event, mode in sorted(found, key=lambda each: -each[0]["with_ventilation"]["phi"]):
        by_row.setdefault(event["row"], (event, mode))
    return [
        _happening(event, mode, len(modes) > 1, units) for event, mode in list(by_row.values())[:_MOST_TOLD]
    ]


def _happening(event: Event, mode: Json, names_mode: bool, units: System) -> Happening:
    vented, rate = event["with_ventilation"], event["rate_per_hour"]
    if event["leak_scfm"] is not None:
        release = f": {show(event['leak_scfm'], 'scfm', units)} of gas"
    else:
        release = ": its gas escapes at once" * (vented["min_oxygen"] is not None)
    often = "in normal use" if event["planned"] else how_often(rate, "per_hour") if rate else "never"
    where = f" in {quoted(mode['name'])}" * names_mode
    share = share_text(vented["share"]) if vented["phi"] else "none"
    return Happening(f"{event_name(event)}{release}", capitalised(often), _air(event), share + where)


def _air(event: Event) -> str:
    working, failed = event["with_ventilation"], event["without_ventilation"]
    if working["min_oxygen"] is None:
        return "Its harm is the engineer's estimate."

    def levels(side: Json) -> str:
        co2 = f" and {co2_text(side['max_co2'])} CO₂" if side.get("max_co2") else ""
        return f"{percent_text(side['min_oxygen'], 1)} oxygen{co2}"

    if "barrier" in event:
        return f"{levels(failed)} if {quoted(event['barrier'])} and the other safeguards fail"
    return levels(working) + f"; {levels(failed)} if safeguards fail" * (levels(failed) != levels(working))
