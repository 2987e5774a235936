"""Where a sensor is missing from a layer, and what the risk would be with one."""

from dataclasses import dataclass, replace
from math import ceil, floor

from assessments.calculation.inputs import Inputs
from assessments.calculation.risk.events import VALVES
from assessments.calculation.risk.fatality_rate import Risk, solve

_CENTIMETRES = 100


@dataclass(frozen=True, slots=True)
class SensorAdvice:
    """A sensor is needed at `above_m` or higher, at `below_m` or lower, or both. `risk` is with them."""

    above_m: float | None
    below_m: float | None
    risk: Risk


def sensor_advice(inputs: Inputs, risk: Risk) -> SensorAdvice | None:
    """None unless a safeguard waits for the alarm, and a layer that gas can fill has no sensor."""
    if not inputs.places or inputs.detection is None:
        return None
    events = risk.events
    fan_waits = any(fan.count and fan.start == "on-alarm" for fan in risk.mode.fans)
    if not fan_waits and not (events.valve == VALVES.index("alarm")).any():
        return None
    unseen = [layer for each in risk.ways.mixings if (layer := each.volume.layer) and not layer.has_sensor]
    if not unseen:
        return None
    # Rounded into the layer, so that a sensor at just the height that is shown does see it.
    bottoms = [ceil(round(each.bottom_m * _CENTIMETRES, 6)) for each in unseen if each.side == "above"]
    tops = [floor(round(each.top_m * _CENTIMETRES, 6)) for each in unseen if each.side == "below"]
    above_m = min(max(bottoms) / _CENTIMETRES, inputs.area.height_m or 0) if bottoms else None
    below_m = min(tops) / _CENTIMETRES if tops else None
    heights_m = (*inputs.detection.heights_m, *(each for each in (above_m, below_m) if each is not None))
    watched = replace(inputs, detection=replace(inputs.detection, heights_m=heights_m))
    return SensorAdvice(above_m, below_m, solve(watched, [(risk.mode, events)])[0])
