"""What the parts of a document must agree on. A part that could not be read is passed over."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from assessments.calculation.inputs import Amount, Flow, Source
from assessments.calculation.releases.leaks import is_liquid
from assessments.calculation.releases.mixtures import gas_name
from assessments.documents.schema import DEFAULT_MODE, Document
from assessments.documents.values.amounts import as_vessel
from assessments.documents.values.fluids import GasKelvin, NamedGas
from assessments.documents.values.measures import Share
from assessments.documents.values.shapes import BAD, Parsed, Reading
from odhweb.reading.dimensions import box_of_sides
from odhweb.reading.problems import KeyPath, Refused
from odhweb.reading.wording import quoted, suggestion

_NEEDS_DETECTION = (
    "This waits for the oxygen alarm. Add a “detection” block with its threshold and unavailability."
)


def usable(value: Any, default: Any = None) -> Any:
    return default if value is None or value is BAD else value


def entries(parent: Parsed, key: str) -> Iterator[tuple[int, Parsed]]:
    return ((index, entry) for index, entry in enumerate(usable(parent.get(key), [])) if entry is not BAD)


def equipment_ft3(area: Parsed) -> float:
    equipment = usable(area.get("equipment_volume"), 0.0)
    return float(
        equipment.fraction * usable(area.get("volume"), 0) if isinstance(equipment, Share) else equipment
    )


class Names:
    """The entries of one list by name, for checking what refers to them."""

    def __init__(self, whole: Parsed, key: str, reading: Reading) -> None:
        self.key, self.reading = key, reading
        self.by_name: dict[str, Parsed] = {}
        # Where a name could not be read, a reference that finds nothing may have meant that one.
        self.complete = whole.get(key) is not BAD and all(
            entry is not BAD and entry["name"] is not BAD for entry in whole.get(key, [])
        )
        for index, entry in entries(whole, key):
            if entry["name"] in self.by_name:
                message = (
                    f"Two {key.replace('_', ' ')} are named {quoted(entry['name'])}. Give each its own name."
                )
                reading.refuse((key, index, "name"), message)
            elif entry["name"] is not BAD:
                self.by_name[entry["name"]] = entry

    def find(self, name: str, path: KeyPath) -> Parsed | None:
        found = self.by_name.get(name)
        if found is None and name is not BAD and self.complete:
            advice = suggestion(name, list(self.by_name)) or f" Add it under “{self.key}”."
            self.reading.refuse(
                path, f"There is no {self.key[:-1].replace('_', ' ')} named {quoted(name)}.{advice}"
            )
        return found


class Parts:
    """The named parts of a document, checked against one another as they are gathered."""

    def __init__(self, document: Document, whole: Parsed, reading: Reading) -> None:
        self.whole, self.reading = whole, reading
        self.zones = Names(whole, "zones", reading)
        self.spaces = Names(whole, "spaces", reading)
        self.barriers = Names(whole, "barriers", reading)
        self.part_lists = Names(whole, "part_lists", reading)
        self.fans = Names(whole, "fans", reading)
        self.sources = Names(whole, "sources", reading)
        self.modes = Names({"modes": whole.get("modes", [{"name": DEFAULT_MODE}])}, "modes", reading)
        self._check_area(usable(whole["area"], {}))
        self._take_sides(document, usable(whole["area"], {}))
        self._check_heights(usable(whole["area"], {}))
        self._check_common_causes()
        for index, fan in entries(whole, "fans"):
            self._check_fan(fan, ("fans", index))
        for index, source in entries(whole, "sources"):
            self._check_source(document["sources"][index], source, source["gas"], ("sources", index))
        for index, mode in entries(whole, "modes"):
            self._check_mode(document["modes"][index], mode, ("modes", index))

    def source_in(self, mode: str, name: str) -> Parsed:
        changes = self.modes.by_name[mode].get("sources", {})
        changes = BAD if changes is BAD else changes.get(name, {})
        if changes is BAD:
            return dict.fromkeys(("gas", "inventory", "pressure", "temperature", "isolation"), BAD)
        return self.sources.by_name[name] | dict(changes)

    def _check_area(self, area: Parsed) -> None:
        refuse = self.reading.refuse
        if "pressure" in area and "elevation" in area:
            refuse(("area", "elevation"), "Give the pressure or the elevation, not both.")
        detection = usable(self.whole.get("detection"), {})
        if detection and detection.keys().isdisjoint(("threshold", "co2_threshold")):
            advice = "Give the oxygen level that sets off the alarm, such as 19.5 %, or that of a CO₂ sensor."
            refuse(("detection", "threshold"), advice)
        threshold = usable(detection.get("threshold"))
        ambient = usable(area.get("ambient_oxygen", 0.21))
        if threshold and ambient and threshold >= ambient:
            message = f"The alarm would never be off: the ambient oxygen is {ambient * 100:g} %."
            refuse(("detection", "threshold"), message)
        volume, equipment = usable(area.get("volume")), equipment_ft3(area)
        if volume is None:
            return
        if equipment >= volume:
            refuse(("area", "equipment_volume"), "The equipment must take up less than the area's volume.")
            area["equipment_volume"] = BAD
            equipment = 0
        for index, zone in entries(self.whole, "zones"):
            if usable(zone["volume"], 0) > (volume - equipment) * (1 + 1e-9):
                refuse(
                    ("zones", index, "volume"), "A zone cannot be larger than the area less its equipment."
                )

    def _take_sides(self, document: Document, area: Parsed) -> None:
        """A volume that is given by its sides tells the length and the height, unless those are typed."""
        is_read = usable(area.get("volume")) is not None
        box = box_of_sides(document["area"]["volume"], self.reading.decimals) if is_read else None
        if box and box.length_m:
            area.setdefault("length", box.length_m)
        # A sensor above the last side shows that it is not the height.
        if box and box.height_m and all(usable(each, 0) <= box.height_m for each in self._sensor_heights()):
            area.setdefault("height", box.height_m)
        if is_read and "mixing_length" in area and "length" not in area:
            self.reading.refuse(("area", "length"), "A mixing length needs the area's length, such as 600 m.")

    def _sensor_heights(self) -> list[Any]:
        return list(usable(usable(self.whole.get("detection"), {}).get("heights"), []))

    def _check_heights(self, area: Parsed) -> None:
        Names(self.whole, "places", self.reading)
        if "places" in self.whole and "height" not in area and self.whole["area"] is not BAD:
            self.reading.refuse(("area", "height"), "Places need the area's height, such as 3.2 m.")
        heights: dict[KeyPath, Any] = {
            ("detection", "heights", index): each for index, each in enumerate(self._sensor_heights())
        }
        heights |= {
            ("places", index, "height"): place["height"] for index, place in entries(self.whole, "places")
        }
        ceiling = usable(area.get("height"))
        for path, height in heights.items():
            if ceiling and usable(height, 0) > ceiling * (1 + 1e-9):
                self.reading.refuse(path, "This is above the area's height. Measure it from the floor.")

    def _check_common_causes(self) -> None:
        Names(self.whole, "common_causes", self.reading)
        grouped = set()
        for index, cause in entries(self.whole, "common_causes"):
            for position, name in enumerate(usable(cause["fans"], [])):
                path = ("common_causes", index, "fans", position)
                if self.fans.find(name, path) and name in grouped:
                    self.reading.refuse(
                        path, f"{quoted(name)} is listed twice. A fan has one common cause at most."
                    )
                grouped.add(name)

    def _check_fan(self, fan: Parsed, path: KeyPath) -> None:
        start = fan.get("start", "always")
        if start == "on-alarm" and "detection" not in self.whole:
            self.reading.refuse((*path, "start"), _NEEDS_DETECTION)
        for key in ("delay", "ramp"):
            if start == "always" and usable(fan.get(key)):
                message = f"A fan that always runs has no {key}. Remove it, or set “start: on-alarm”."
                self.reading.refuse((*path, key), message)

    def _check_source(self, typed: Document, source: Parsed, gas: NamedGas, path: KeyPath) -> None:
        valve = usable(source.get("isolation"))
        if valve and valve.get("trigger", "alarm") == "alarm" and "detection" not in self.whole:
            advice = " If a flow or pressure switch closes the valve, set “trigger: process”."
            self.reading.refuse((*path, "isolation"), _NEEDS_DETECTION + advice)
        for key in ("inventory", "max_flow"):
            if usable(source.get(key)):
                self.check_named_gas(source[key], gas, (*path, key))
        pressure = usable(source.get("pressure"))
        if pressure and source.get("inventory") is BAD and (*path, "inventory") in self.reading.quantities:
            text = self.reading.quantities[*path, "inventory"]
            if vessel := as_vessel(text, typed["pressure"], self.reading.decimals):
                self.reading.advise(
                    (*path, "inventory"), f"If it is the vessel's size, write {quoted(vessel)}."
                )
        if pressure and gas is not BAD and isinstance(kelvin := source.get("temperature"), GasKelvin):
            with suppress(Refused):
                if is_liquid(Source("", gas.fluid, None, pressure, float(kelvin))):
                    message = (
                        "This says “gas”, but at the source's pressure it is liquid. Leave the word out."
                    )
                    self.reading.refuse((*path, "temperature"), message)

    def check_named_gas(self, given: Amount | Flow, gas: NamedGas, path: KeyPath) -> bool:
        """Whether an amount or a flow that names its gas agrees with its source."""
        if given.gas is None or gas is BAD or given.gas == gas.fluid:
            return True
        text, named, own = quoted(self.reading.quantities[path]), gas_name(given.gas), gas_name(gas.fluid)
        self.reading.refuse(path, f"{text} is {named}, but the source's gas is {own}.")
        return False

    def _check_mode(self, typed: Document, mode: Parsed, path: KeyPath) -> None:
        fans = mode.get("fans")
        for name, in_service in fans.items() if isinstance(fans, dict) else ():
            fan = self.fans.find(name, (*path, "fans", name))
            installed = usable(fan.get("count", 1)) if fan else None
            if installed is not None and usable(in_service, 0) > installed:
                message = f"{in_service} cannot be in service: the fan's count is {installed}."
                self.reading.refuse((*path, "fans", name), message)
                mode["fans"][name] = BAD
        for name, changes in usable(mode.get("sources"), {}).items():
            source = self.sources.find(name, (*path, "sources", name))
            if source and changes is not BAD:
                gas = changes.get("gas", source["gas"])
                self._check_source(typed["sources"][name], changes, gas, (*path, "sources", name))
                for key in ("inventory", "max_flow") if usable(changes.get("gas")) else ():
                    kept = usable(source.get(key)) if key not in changes else None
                    if kept and kept.gas not in (None, gas.fluid):
                        message = f"The source's {key} names {gas_name(kept.gas)}. Give this mode its own."
                        self.reading.refuse((*path, "sources", name, "gas"), message)
