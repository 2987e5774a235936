"""A pipe that brings liquid or gas from a tank outside the room."""

from collections.abc import Iterator

from assessments.documents.editing.piping import TableRate, piping_rows
from assessments.documents.equipment import liquid_rows, quantities, rates
from assessments.documents.equipment import questions as ask
from assessments.documents.equipment.quantities import number
from assessments.documents.equipment.writer import Kind, Remedy, Writer
from assessments.documents.schema.common import DURATION
from assessments.documents.values.amounts import read_inventory
from assessments.documents.values.scalars import Measured
from failurerates.shipped import shipped_rows

_FLANGES_AN_OUTLET = 2


def _write(item: Writer) -> None:
    is_liquid = _is_liquid(item)
    valve = None
    if item["shuts_on_alarm"]:
        if not item.setting.has_alarm:
            item.refuse(
                "shuts_on_alarm", "This room has no oxygen alarm to shut the valve. Add the alarm first."
            )
        unavailability = item.setting.newest(rates.VALVE_STICKS.key)
        valve = {"unavailability": unavailability, "delay": item.text("shut_time")}
    source = item.source(
        gas=item.text("gas"),
        inventory=item.text("tank"),
        pressure=item.figure("pressure", None if is_liquid else "7 barg").text,
        temperature="saturated liquid" if is_liquid else "294 K",
        isolation=valve,
    )
    fed = {"source": source, "isolated": bool(valve) or None}
    whole_length = f"{number(item['length'] + (item['feed_length'] or 0))} m"
    item.outlet = {"pipe": {"diameter": item.text("bore"), "length": whole_length}}

    _piping(item, source, bool(valve))
    item.row(
        "relief opens",
        "the relief valve of {} opens",
        rates.RELIEF,
        "pressure relief_bore",
        count=item["count"],
        leak={"orifice": {"diameter": item.text("relief_bore")}},
        barrier=item.vent("vent line") if item["vents_outdoors"] else None,
        **fed,
    )
    if item["fills"] and is_liquid:
        liquid_rows.filling_loss(item, source)
        liquid_rows.valve_left_open(item, item.gas, item.outlet, **fed)
    elif item["fills"]:
        event, uses = "an outlet of {} is left open", "fills pressure bore length feed_length"
        left_open = {"count": item["count"], "demands": item.text("fills"), "leak": item.outlet}
        item.row("outlet left open", event, rates.OMISSION, uses, **left_open, **fed)


def _is_liquid(item: Writer) -> bool:
    named = item["gas"].phase
    if item.given("liquid") and named and item["liquid"] != (named == "liquid"):
        item.refuse("liquid", f"This contradicts the gas, {item.text('gas')}, which is a {named}.")
    can_be_liquid = item.gas in liquid_rows.CRYOGENS
    if not named and can_be_liquid and not item.given("liquid"):
        item.refuse("gas", "Does the pipe carry liquid or gas? Write such as LN2 or “nitrogen gas”.")
    is_liquid: bool = item.figure("liquid", named == "liquid").value
    if is_liquid:
        liquid_rows.require_cryogen(item)
    return is_liquid


def _piping(item: Writer, source: str, is_isolated: bool) -> None:
    holes = {row["key"]: row["leak_area"] for row in shipped_rows()}
    outlets = item["outlets"] * item["count"]
    run = {
        "name": "run",
        "source": source,
        "bore": f"{number(item['bore'] * 1000)} mm",
        "length": f"{number(item['length'] * item['count'])} m",
        "feed_length": item["feed_length"] and f"{number(item['feed_length'])} m",
        "valves": outlets,
        "valve_leak_area": f"{number(item['valve_leak'] * 1e6)} mm^2",
        "reinforced_flanges": _FLANGES_AN_OUTLET * outlets,
    }
    for row in piping_rows(run, lambda key: TableRate(key, holes[key])):
        part, failure = row["name"].removeprefix("run: "), row["failure_mode"]
        item.row(
            f"{part}, {failure}",
            f"{{}} has a {failure.removeprefix('external ')} in its {part.removeprefix('reinforced ')}",
            rates.Rate(row["failure_rate"], "published"),
            "pressure bore " + {"pipe": "length", "valves": "outlets valve_leak"}.get(part, "outlets"),
            isolated=is_isolated or None,
            **{key: row.get(key) for key in ("source", "count", "length", "leak")},
        )


def _remedies(item: Writer) -> Iterator[Remedy]:
    yield from liquid_rows.attended_fills(item)
    if not item["shuts_on_alarm"]:
        yield Remedy("A valve that shuts {} on the oxygen alarm", {"shuts_on_alarm": True})
    if not item["vents_outdoors"]:
        yield Remedy("The relief valve of {} piped to the outside", {"vents_outdoors": True})


KIND = Kind(
    "line",
    "Piped supply",
    "A pipe of liquid or gas from a tank outside",
    "M8 4v40M8 16h24a6 6 0 0 1 6 6v10h-6V22H8M20 16v-6M15 10h10M35 37v2M35 42v2",
    5,
    (
        ask.gas(
            {
                "LN2": "Liquid nitrogen",
                "nitrogen gas": "Nitrogen gas",
                "argon gas": "Argon gas",
                "CO2": "Carbon dioxide gas",
            }
        ),
        ask.Question(
            "bore",
            quantities.BORE,
            "How wide is the pipe inside?",
            usual=ask.as_typed("4 mm", "10 mm", "15 mm", "25 mm"),
            default="25 mm",
        ),
        ask.Question(
            "length",
            quantities.DISTANCE,
            "How much of it runs through this room?",
            usual=ask.as_typed("3 m", "10 m", "30 m"),
            default="10 m",
        ),
        ask.Question(
            "outlets",
            quantities.HOW_MANY,
            "How many outlets has it here?",
            label="number of outlets",
            usual=ask.as_typed("1", "2", "4"),
            default="4",
        ),
        ask.fills(
            "How often does someone open an outlet, to fill or to connect something?", default="52 /yr"
        ),
        ask.ATTENDED.reworded("For a liquid: does someone always stay until the fill is done?"),
        ask.flag("shuts_on_alarm", "Does a valve outside the room shut it when the oxygen alarm sounds?"),
        ask.VENTS_OUTDOORS.reworded("Are its relief valves outside, or piped there?", for_experts=False),
        ask.Question("pressure", quantities.PRESSURE, "What is the pressure in the pipe?", default="3 barg"),
        ask.flag(
            "liquid", "Does it carry liquid?", hint="Only if the gas's name does not say.", for_experts=True
        ),
        ask.Question("tank", Measured(read_inventory, "3000 L liquid"), "How much does the tank hold?"),
        ask.Question("feed_length", quantities.DISTANCE, "How long is the pipe from the tank to this room?"),
        ask.Question("relief_bore", quantities.BORE, "What is the bore of its relief valve?", default="6 mm"),
        ask.HOSE_LEAK.reworded("How large is a leak at a valve?", name="valve_leak", label="hole in a valve"),
        ask.Question(
            "shut_time",
            DURATION,
            "How long does the valve take to shut?",
            label="time to shut",
            default="10 s",
        ),
        ask.COUNT.reworded("How many such pipes are there?", for_experts=True),
        ask.FILL_SIZE,
        ask.FILL_TIME,
        ask.FILL_RATE,
        ask.AJAR_FLOW,
    ),
    _write,
    _remedies,
)
