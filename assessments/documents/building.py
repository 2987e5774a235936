"""The parsed values of a checked document as the calculation's frozen inputs.

A document with faults is built too, with what could not be read left out and every position kept,
so that the physics can still check the rest. Such inputs are never calculated.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import chain, count
from typing import Any

from assessments.calculation import inputs
from assessments.calculation.releases.mixtures import gas_name
from assessments.calculation.releases.vessels import in_source
from assessments.documents.rules.components import gas_named_in
from assessments.documents.rules.consistency import equipment_ft3, usable
from assessments.documents.schema import DEFAULT_MODE
from assessments.documents.schema.modes import NO_FANS
from assessments.documents.values.fluids import NamedGas
from assessments.documents.values.measures import AirFlow
from assessments.documents.values.shapes import BAD, Parsed
from odhweb.reading.dimensions import METRES_PER_FOOT

_NO_FLOW = AirFlow(0.0)


def build_inputs(whole: Parsed, built_rows: Mapping[int, inputs.Component]) -> inputs.Inputs:
    area = build_area(whole)
    fans = tuple(_fan(fan, area) for fan in _list(whole, "fans"))
    sources = _list(whole, "sources")
    power, detection = usable(whole.get("power")), usable(whole.get("detection"))
    modes = _list(whole, "modes") or [{"name": DEFAULT_MODE}]
    rows = _list(whole, "components")
    named = (gas_named_in(row) for row in rows if "source" not in row)
    taken = set(map(_name, sources))
    implied = {gas: _name_of_implied(gas, taken) for gas in dict.fromkeys(filter(None, named))}
    sources += [{"name": name, "gas": gas, "is_implied": True} for gas, name in implied.items()]
    return inputs.Inputs(
        area=area,
        modes=tuple(_mode(mode, fans, sources) for mode in modes),
        components=tuple(built_rows.get(index) or _component(row, implied) for index, row in enumerate(rows)),
        standard=usable(whole.get("standard"), "feshm-5064"),
        definition=usable(whole.get("standard_definition")),
        zones=tuple(_zone(zone, area) for zone in _list(whole, "zones")),
        natural_ventilation_cfm=usable(whole.get("natural_ventilation"), _NO_FLOW).cfm(area.net_volume_ft3),
        power=_power(power) if power else None,
        detection=_detection(detection) if detection else None,
        fans=fans,
        sources=tuple(map(_source, sources)),
        discusses_gas_dynamics="gas_dynamics" in usable(whole.get("discussion"), {}),
        places=tuple(map(_place, _list(whole, "places"))),
        spaces=tuple(_space(space, area) for space in _list(whole, "spaces")),
        barriers=tuple(
            inputs.Barrier(_name(barrier), build_unavailability(barrier.get("unavailability")))
            for barrier in _list(whole, "barriers")
        ),
        common_causes=tuple(map(_common_cause, _list(whole, "common_causes"))),
        error_factors=inputs.ErrorFactors(
            **_given(usable(whole.get("error_factors"), {}), "rates", "safeguards")
        ),
        **_given(whole, "planned_background", "assess_outages"),
    )


def _name_of_implied(gas: NamedGas, taken: set[str]) -> str:
    """A row that names its gas and no source gets an unlimited one, after the document's own."""
    name = f"Unlimited {'liquid ' * (gas.phase == 'liquid')}{gas_name(gas.fluid)}"
    return next(each for each in chain([name], (f"{name} {n}" for n in count(2))) if each not in taken)


def _list(parent: Parsed, key: str) -> list[Parsed]:
    return [usable(entry, {}) for entry in usable(parent.get(key), [])]


def _given(parsed: Parsed, *same: str, **renamed: str) -> dict[str, Any]:
    """Arguments from the keys that were given and read; the inputs' own defaults cover the rest."""
    names = {name: name for name in same} | renamed
    return {name: parsed[key] for name, key in names.items() if parsed.get(key, BAD) is not BAD}


def _name(parsed: Parsed) -> str:
    return str(usable(parsed.get("name"), ""))


def _feet(metres: Any) -> float | None:
    return metres / METRES_PER_FOOT if usable(metres) else None


def build_area(whole: Parsed) -> inputs.Area:
    area = usable(whole.get("area"), {})
    volume = usable(area.get("volume"))
    equipment = equipment_ft3(area)
    return inputs.Area(
        volume_ft3=volume or equipment + 1.0,
        equipment_volume_ft3=equipment,
        length_ft=_feet(area.get("length")),
        mixing_length_ft=_feet(area.get("mixing_length")),
        **_given(
            area,
            "ambient_oxygen",
            "expand_to_room_pressure",
            "underground",
            "through_flow",
            pressure_mmhg="pressure",
            elevation_m="elevation",
            height_m="height",
        ),
    )


def _zone(zone: Parsed, area: inputs.Area) -> inputs.Zone:
    volume = usable(zone.get("volume"), area.net_volume_ft3)
    return inputs.Zone(_name(zone), volume, **_given(zone, "ventilation_share"))


def _place(place: Parsed) -> inputs.Place:
    height_m = usable(place.get("height"), 0.0)
    return inputs.Place(_name(place), height_m, **_given(place, "ventilation_above", "ventilation_below"))


def _space(space: Parsed, area: inputs.Area) -> inputs.Space:
    volume = usable(space.get("volume"), area.net_volume_ft3)
    return inputs.Space(
        _name(space),
        volume,
        natural_ventilation_cfm=usable(space.get("natural_ventilation"), _NO_FLOW).cfm(volume),
        **_given(space, "share", "level", "no_entry"),
    )


def _common_cause(cause: Parsed) -> inputs.CommonCause:
    return inputs.CommonCause(
        _name(cause), tuple(usable(cause.get("fans"), ())), usable(cause.get("beta"), 0.0)
    )


def build_unavailability(value: Any) -> inputs.Unavailability:
    if isinstance(value, inputs.FailureRate):
        return inputs.Unavailability(value.value, key=value.key)
    if not isinstance(value, dict):
        return inputs.Unavailability(usable(value, 1.0))
    if BAD in value.values():
        return inputs.Unavailability(1.0)
    rate = value["failure_rate"]
    return inputs.Unavailability(None, rate.value, value["test_interval"], rate.key)


def _power(power: Parsed) -> inputs.Power:
    backup = power.get("backup_unavailability")
    return inputs.Power(
        build_unavailability(power["unavailability"]),
        None if backup is None else build_unavailability(backup),
        usable(power.get("outage_duration")),
    )


def _detection(detection: Parsed) -> inputs.Detection:
    unavailability = build_unavailability(detection["unavailability"])
    heights = tuple(height for height in usable(detection.get("heights"), []) if height is not BAD)
    built = inputs.Detection(
        usable(detection.get("threshold")),
        unavailability,
        spacing_ft=_feet(detection.get("spacing")),
        **_given(detection, "co2_threshold"),
    )
    return replace(built, heights_m=heights) if heights else built


def _fan(fan: Parsed, area: inputs.Area) -> inputs.Fan:
    return inputs.Fan(
        name=_name(fan),
        direction=usable(fan.get("direction"), "exhaust"),
        flow_cfm=usable(fan.get("flow"), _NO_FLOW).cfm(area.net_volume_ft3),
        unavailability=build_unavailability(fan.get("unavailability")),
        **_given(fan, "count", "derating", "start", delay_minutes="delay", ramp_minutes="ramp"),
    )


def _source(source: Parsed) -> inputs.Source:
    if not usable(source.get("gas")):
        return inputs.Source(_name(source), "nitrogen")
    valve = usable(source.get("isolation"))
    built = inputs.Source(
        name=_name(source),
        gas=source["gas"].fluid,
        named_phase=source["gas"].phase,
        isolation=_isolation(valve) if valve else None,
        **_given(source, "inventory", "temperature", "max_flow", "is_implied", pressure_pa="pressure"),
    )
    inventory, most = built.inventory, built.max_flow
    return replace(
        built, inventory=inventory and in_source(inventory, built), max_flow=most and in_source(most, built)
    )


def _isolation(valve: Parsed) -> inputs.Isolation:
    unavailability = build_unavailability(valve["unavailability"])
    return inputs.Isolation(unavailability, **_given(valve, "trigger", delay_minutes="delay"))


def _mode(mode: Parsed, fans: tuple[inputs.Fan, ...], sources: list[Parsed]) -> inputs.Mode:
    in_service, changes = usable(mode.get("fans"), {}), usable(mode.get("sources"), {})
    if in_service == NO_FANS:
        in_service = {fan.name: 0 for fan in fans}
    return inputs.Mode(
        name=_name(mode),
        fans=tuple(replace(fan, count=usable(in_service.get(fan.name), fan.count)) for fan in fans),
        sources=tuple(_source(source | usable(changes.get(_name(source)), {})) for source in sources),
        external=tuple(
            inputs.External(
                _name(other), usable(other.get("phi"), 0.0), **_given(other, "phi_without_ventilation")
            )
            for other in _list(mode, "external")
        ),
    )


def _leak(leak: Parsed) -> inputs.Leak:
    if "boil_off" in leak:
        return inputs.BoilOff(leak["boil_off"])
    if orifice := leak.get("orifice"):
        area = orifice["area"] if "area" in orifice else math.pi * orifice["diameter"] ** 2 / 4
        return inputs.Orifice(area, **_given(orifice, "discharge_coefficient", "model"))
    if pipe := leak.get("pipe"):
        return inputs.Pipe(
            pipe["diameter"], pipe["length"], **_given(pipe, "fittings", roughness_m="roughness")
        )
    gap = leak["flange_gap"]
    return inputs.FlangeGap(
        gap["inner_diameter"],
        gap["outer_diameter"],
        gap["gap"],
        gap["pressure_drop"],
        gap.get("friction_factor"),
    )


def _implied_source(row: Parsed, implied: Mapping[NamedGas, str]) -> str | None:
    gas = None if "source" in row else gas_named_in(row)
    return implied[gas] if gas else None


def _component(row: Parsed, implied: Mapping[NamedGas, str]) -> inputs.Component:
    # Written out, since this runs for each of ten thousand rows.
    get = {key: value for key, value in row.items() if value is not BAD}.get
    leak, modes = get("leak"), get("modes")
    return inputs.Component(
        name=get("name", ""),
        failure_mode=get("failure_mode", ""),
        source=get("source") or _implied_source(row, implied),
        count=get("count", 1),
        failure_rate=get("failure_rate"),
        demands_per_hour=get("demands"),
        length_m=get("length"),
        diameter_to_wall=get("diameter_to_wall"),
        conditional_probability=get("conditional_probability", 1.0),
        isolated=get("isolated", False),
        planned=get("planned", False),
        leak=_leak(leak) if isinstance(leak, dict) else leak,
        duration_minutes=get("duration"),
        zone=get("zone"),
        modes=None if modes is None else tuple(modes),
        fatality_factor=get("fatality_factor"),
        has_basis="basis" in row,
        amount=get("amount"),
        blowdown=get("blowdown", False),
        error_factor=get("error_factor"),
        sources=tuple(get("sources", ())),
        barrier=get("barrier"),
        space=get("space"),
        times=get("times"),
    )
