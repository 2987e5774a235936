"""The section through a room, the advice on its sensors and the air that an event meets, in sentences."""

from collections.abc import Mapping
from math import ceil, floor
from typing import Any

from assessments.display.figures import co2_text, minutes_text, percent_text, phi_text
from assessments.display.summary import event_name
from odhweb.reading.display import System, figure, show, shown
from odhweb.reading.wording import listed

Json = Mapping[str, Any]

_MIXED_IN = {
    "area": "It is worst when mixed through the whole area.",
    "zone": "It is worst in the zone “{zone}”.",
    "stretch": "It is worst in one stretch of the area.",
}


def height_text(height_m: float, units: System) -> str:
    return show(height_m, "m", units).replace(" ", "\xa0")


def needed_sensors(mode: Json, units: System) -> list[tuple[float, str, str]]:
    """Each one's height in metres, that as text, and “higher” or “lower”. The text is rounded that way."""
    needed = []
    for key, way, into_the_layer in (("above_m", "higher", ceil), ("below_m", "lower", floor)):
        if (height_m := mode.get("sensor_advice", {}).get(key)) is not None:
            height, unit = shown(height_m, "m", units)
            needed.append(
                (height_m, f"{figure(into_the_layer(round(100 * height, 6)) / 100, 6)}\xa0{unit}", way)
            )
    return needed


def sensor_sentence(mode: Json, units: System) -> str:
    """Empty if no sensor is missing."""
    if "sensor_advice" not in mode:
        return ""
    advice, now = mode["sensor_advice"], mode["with_ventilation"]["class"]
    where = [f"at {height} or {way}" for _, height, way in needed_sensors(mode, units)]
    then = f"be {advice['class']}, not {now}" if advice["class"] != now else f"stay {now}"
    return (
        f"Gas can fill a layer that has no sensor. A sensor is needed {', and one '.join(where)}. "
        f"With {'them' if where[1:] else 'it'}, φ would be {phi_text(advice['phi'])}\xa0/h and the class "
        f"would {then}."
    )


def drawn_event(mode: Json) -> str:
    """The name of the event whose layers the section shows; empty if none forms any."""
    return next((event_name(each) for each in mode["events"] if each["row"] == mode["section"]["row"]), "")


def _air(air: Json) -> str:
    co2 = f" and {co2_text(air['max_co2'])} CO₂" if "max_co2" in air else ""
    working, without = percent_text(air["min_oxygen"]), percent_text(air["min_oxygen_without_ventilation"])
    if working == without and not co2:
        return f"{working} oxygen, with or without ventilation"
    return f"{working} oxygen{co2} with everything working, {without} oxygen without ventilation"


def _layer_sentence(layer: Json, units: System) -> str:
    bottom, top = height_text(layer["bottom_m"], units), height_text(layer["top_m"], units)
    where = f"{layer['side'].capitalize()} “{layer['place']}”, from {bottom} to {top}"
    return f"{where}, with {'a' if layer['has_sensor'] else 'no'} sensor: {_air(layer)}."


def section_sentences(mode: Json, units: System) -> list[str]:
    """The text form of the drawing, beside the table of places."""
    section = mode["section"]
    heights = [height_text(height, units) for height in sorted(set(section["sensors_m"]))]
    sensors = (
        f"{'sensors' if heights[1:] else 'a sensor'} at {listed(heights, 'and')}" if heights else "no sensor"
    )
    room = f"The room is {height_text(section['height_m'], units)} high, with {sensors}."
    if section["row"] is None:
        return [room, "No event releases a gas that is taken to form a layer."]
    return [
        room,
        f"The worst event that can form a layer is “{drawn_event(mode)}”.",
        f"Mixed evenly, it leaves {_air(section['mixed'])}.",
        *(_layer_sentence(layer, units) for layer in section["layers"]),
    ]


def event_conditions(event: Json, mode: Json) -> str:
    """What sets an event apart from a steady flow into fresh, mixed air. Empty if nothing does."""
    sentences = []
    if "blowdown_minutes" in event:
        tau = minutes_text(event["blowdown_minutes"])
        sentences.append(f"Its flow falls as the vessel empties, with a time constant of {tau}.")
    if "repeats" in event:
        sentences.append(
            f"It comes {event['repeats']:,} times in a row, and each adds to what the last has left."
        )
    if "barrier" in event:
        sentences.append(f"It releases nothing while the barrier “{event['barrier']}” holds.")
    if "space" in event:
        sentences.append(f"It stands in “{event['space']}”, which gets all of its gas.")
    if event["with_ventilation"].get("as_planned_flow"):
        sentences.append("Its φ is that of its mean flow, together with the other planned flows.")
    if event["with_ventilation"]["phi"] and (kind := event["with_ventilation"].get("mixed_in")):
        sentences.append(_MIXED_IN.get(kind, "").format(zone=event["zone"]))
    if "background_oxygen" in event:
        background = percent_text(event["background_oxygen"])
        sentences.append(f"It starts from the {background} oxygen that the planned flows leave.")
    if "places" in mode and event["with_ventilation"]["min_oxygen"] is not None:
        vented, unvented = (
            f"at “{place}”, where its φ is that of "
            + (f"the layer {layer}" if (layer := event[side].get("layer")) else "perfect mixing")
            for side, place in sorted(mode["worst_place"].items())
        )
        other = f"; without ventilation, {unvented}" if unvented != vented else ""
        sentences.append(f"It is counted {vented}{other}.")
    return " ".join(filter(None, sentences))
