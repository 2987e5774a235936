"""A record's result in everyday words."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import inf
from typing import Any

from assessments.calculation.constants import (
    ATMOSPHERE_MMHG,
    DEFICIENT_OXYGEN,
    HAZARDOUS_OXYGEN,
    is_below,
)
from assessments.calculation.releases.mixtures import co2_share, fire_hazard
from assessments.calculation.standards.carbon_dioxide import SHORT_TERM_LIMIT, WORKING_LIMIT
from assessments.calculation.standards.controls import Controls
from assessments.calculation.standards.definitions import Standard
from assessments.display.door import lowest_oxygen_of
from assessments.display.figures import percent_text
from assessments.display.summary import event_name, guesses_of
from assessments.documents.equipment.conditions import conditions_of
from assessments.documents.equipment.guesses import how_often
from assessments.documents.equipment.listing import filling_in, identity_of
from assessments.documents.equipment.rates import MARKS
from assessments.documents.equipment.writer import Writer
from assessments.documents.rules.standard import standard_in
from assessments.documents.schema.area import AREA
from assessments.documents.values.fluids import GasOrMixture
from assessments.documents.values.shapes import Reading, capitalised
from odhweb.reading.wording import quoted

Json = Mapping[str, Any]
_AMBIENT_OXYGEN = 0.21
_DEADLY_OXYGEN, _FAINTING_OXYGEN = 0.10, 0.14
_DEADLY_CO2 = 0.10
_ASSUMED_IN_A_BASIS = re.compile(rf"([A-Z][\w -]+: [^:]+?), {MARKS['assumed']}")


@dataclass(frozen=True, slots=True)
class Happening:
    what: str
    how_often: str
    air: str
    # Empty unless the air is clearly worse then.
    air_if_safeguards_fail: str
    is_harmful: bool


@dataclass(frozen=True, slots=True)
class Outcome:
    """`modes` is empty where all have one class. `blocked` is why it cannot be submitted."""

    odh_class: int
    headline: str
    cautions: list[str]
    modes: list[tuple[str, int]]
    largest_vessel: str
    happenings: list[Happening]
    controls: Controls
    conditions: list[str]
    guesses: list[str]
    blocked: list[str]
    why_air_is_no_cure: str


def outcome_of(content: Json, writers: Mapping[int, Writer]) -> Outcome:
    document, result = content["document"], content["result"]
    standard, modes = standard_in(document), result["modes"]
    classes = [(mode["name"], mode["with_ventilation"]["class"]) for mode in modes]
    odh_class = max(each for _, each in classes)
    classes += [
        (f"{mode['name']} › {space['name']}", space["with_ventilation"]["class"])
        for mode in modes
        for space in mode.get("spaces", [])
    ]
    lowest = lowest_oxygen_of(modes, safeguard_out=True)
    controls = standard.controls(odh_class, lowest)
    findings = result["findings"]
    return Outcome(
        odh_class,
        _headline(standard, odh_class, controls, lowest, content),
        list(_cautions(content, odh_class, lowest)),
        classes * (len({each for _, each in classes}) > 1),
        _largest_vessel(document, result),
        _happenings(document, result, writers),
        controls,
        conditions_of(document),
        guesses_of(result),
        list(dict.fromkeys(_blocking(each, document) for each in findings if each["severity"] == "blocking")),
        _why_air_is_no_cure(document, result),
    )


def _why_air_is_no_cure(document: Json, result: Json) -> str:
    events = [event for mode in result["modes"] for event in mode["events"]]
    worst = max(events, key=lambda event: event["with_ventilation"]["phi"], default=None)
    if worst is None or worst["leak_scfm"] is not None or worst["with_ventilation"]["min_oxygen"] is None:
        return ""
    name = quoted(document["components"][worst["row"]]["name"])
    return f"A larger fan will not, because {name} can empty at once."


def _most_co2(result: Json) -> float:
    return float(max(mode["without_ventilation"].get("max_co2", 0) for mode in result["modes"]))


def _headline(standard: Standard, odh_class: int, controls: Controls, lowest: float, content: Json) -> str:
    result = content["result"]
    if standard.needs_exception(odh_class):
        return "This room is too dangerous to enter as it is."
    if odh_class or controls.qualified:
        return "A leak here could harm someone. People must take precautions to enter."
    if _everyday_co2(result) > WORKING_LIMIT:
        return "Nobody is likely to die here, but there is too much carbon dioxide to work in."
    limit = max([DEFICIENT_OXYGEN, *(each.below for each in standard.oxygen_limits)])
    has_no_risk = not any(mode["without_ventilation"]["phi"] > 1e-9 for mode in result["modes"])
    if has_no_risk and not is_below(lowest, limit) and _most_co2(result) <= WORKING_LIMIT:
        return (
            f"No failure here can take the air below {limit * 100:g} % oxygen, even with every fan off. "
            "Submit this to put it on record."
        )
    return "The risk is low enough for anyone to enter."


def _cautions(content: Json, odh_class: int, lowest: float) -> Iterator[str]:
    document, result = content["document"], content["result"]
    if odh_class == 0 and is_below(lowest, HAZARDOUS_OXYGEN):
        yield f"Oxygen could still fall to {_oxygen(lowest)}. The class is 0 only because that is rare."
    if (everyday := _everyday_co2(result)) > WORKING_LIMIT:
        yield f"In normal use, carbon dioxide reaches {_co2(everyday)}. The limit for a working day is 0.5 %."
    if _most_co2(result) > WORKING_LIMIT:
        yield "Carbon dioxide poisons people before an oxygen alarm sounds. It needs an alarm of its own."
    fires = (fire_hazard(_gas_of(source)) for source in document.get("sources", []))
    yield from (f"{fire} This assessment does not cover fire." for fire in dict.fromkeys(filter(None, fires)))


def _blocking(finding: Json, document: Json) -> str:
    if finding["code"] != "planned-deficiency":
        return str(finding["message"])
    row = document["components"][finding["rows"][0]]
    said = f"Even when nothing goes wrong, the gas from {quoted(row['name'])} takes the oxygen below 19.5 %."
    assumed = [each[0].lower() + each[1:] for each in _ASSUMED_IN_A_BASIS.findall(row.get("basis", ""))]
    return said + f" Change your answers if you know better than we assumed: {'; '.join(assumed)}." * bool(
        assumed
    )


def _gas_of(source: Json) -> Any:
    return GasOrMixture().read(source["gas"], (), Reading({}))[1].fluid


def _oxygen(fraction: float) -> str:
    return percent_text(fraction, decimals=1) if fraction >= 0.0005 else "zero"


def _co2(fraction: float) -> str:
    return percent_text(fraction, 1, (WORKING_LIMIT, SHORT_TERM_LIMIT))


def _everyday_co2(result: Json) -> float:
    events = (event for mode in result["modes"] for event in mode["events"] if event["planned"])
    return float(max((event["with_ventilation"].get("max_co2", 0) for event in events), default=0))


def _air(oxygen: float, co2: float) -> str:
    if oxygen < _DEADLY_OXYGEN or co2 >= _DEADLY_CO2:
        effect = "That kills within minutes."
    elif oxygen < _FAINTING_OXYGEN or co2 > SHORT_TERM_LIMIT:
        effect = "That is a danger to life."
    elif is_below(oxygen, HAZARDOUS_OXYGEN):
        effect = "That clouds judgement, with no warning."
    elif is_below(oxygen, DEFICIENT_OXYGEN) or co2 > WORKING_LIMIT:
        effect = "That is outside the limit for a workplace."
    else:
        effect = "That is safe to breathe."
    level = f"oxygen falls to {_oxygen(oxygen)}" if oxygen < 0.205 else "oxygen hardly changes"
    if co2 >= 0.001:
        level += f", and carbon dioxide rises to {_co2(co2)}"
    return f"{level}. {effect}"


def _largest_vessel(document: Json, result: Json) -> str:
    """Mixed through the whole room. What only boils off, as several vessels together, is no vessel."""
    events = [event for mode in result["modes"] for event in mode["events"]]
    named = [event for event in events if event["source"] or event.get("sources")]
    vessels = [event for event in named if not event["planned"]]
    if not vessels:
        return ""
    largest = max(vessels, key=lambda event: event["inventory_scf"] or inf)
    sources = {source["name"]: source for source in document.get("sources", [])}
    # A row that names only its gas has no source in the document, and no end.
    source = sources.get(largest["source"] or largest["sources"][0], {"name": largest["name"]})
    name = quoted(source.get("equipment", source["name"]))
    if largest["inventory_scf"] is None:
        return f"The supply of {name} does not run out, so a leak from it can fill the whole room."
    area = AREA.read(dict(document["area"]), (), Reading({}))[1]
    swelling = ATMOSPHERE_MMHG / result["pressure_mmhg"] if area.get("expand_to_room_pressure") else 1
    filled = min(1.0, largest["inventory_scf"] * swelling / result["net_volume_ft3"])
    air = _air(
        area.get("ambient_oxygen", _AMBIENT_OXYGEN) * (1 - filled), co2_share(_gas_of(source)) * filled
    )
    return f"If the largest vessel, {name}, empties at once into the whole room, {air}"


def _happenings(document: Json, result: Json, writers: Mapping[int, Writer]) -> list[Happening]:
    """The largest risk first. One mistake that has a row in each mode is told once."""
    words = {(each.name, identity_of(row.row)): row.event for each in writers.values() for row in each.rows}
    events = [event for mode in result["modes"] for event in mode["events"]]

    def gravity(event: Json) -> tuple[float, float]:
        return event["with_ventilation"]["phi"], -(event["without_ventilation"]["min_oxygen"] or 0)

    told: dict[str, Happening] = {}
    for event in sorted(events, key=gravity, reverse=True):
        row = document["components"][event["row"]]
        template = words.get((row.get("equipment"), identity_of(row)))
        what = capitalised(template.replace("{}", quoted(row["name"]))) if template else event_name(row)
        # The steady flows are one release, so they are told as one.
        if event["planned"] and event.get("flow_share", 1) < 1 and "demands" not in row:
            what = "Gas escapes all the time, from everything together"
        if what not in told and event["rate_per_hour"]:
            told[what] = _happening(what, event, is_fill=row.get("modes") == [filling_in(document)])
    return list(told.values())


def _happening(what: str, event: Json, *, is_fill: bool) -> Happening:
    if event["planned"]:
        often = "Part of normal use"
    elif is_fill:
        often = "About " + how_often(event["rate_per_hour"] * 24, "per_demand").replace(
            "times", "days with a fill"
        )
    else:
        often = "About " + how_often(event["rate_per_hour"], "per_hour")
    working, failed = event["with_ventilation"], event["without_ventilation"]
    if working["min_oxygen"] is None:
        return Happening(what, often, "Its harm is an engineer's estimate.", "", is_harmful=True)
    air, worse = (_air(side["min_oxygen"], side.get("max_co2", 0)) for side in (working, failed))
    is_worse = worse.rpartition(". ")[2] != air.rpartition(". ")[2]
    return Happening(
        what, often, capitalised(air), worse * is_worse, is_harmful="safe to breathe" not in worse
    )
