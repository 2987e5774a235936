"""What the drawings show: a section with the layers of the worst event, and the plan of a long area."""

from typing import Any

import numpy as np

from assessments.calculation.inputs import Inputs
from assessments.calculation.risk.outcomes import ALL_WORKING, IDLE, Risk
from assessments.calculation.risk.volumes import Layer, layers_at, volumes_of
from odhweb.reading.dimensions import METRES_PER_FOOT


def _air(risk: Risk, ways: list[int]) -> dict[str, float]:
    """The worst of these ways."""
    oxygen, co2 = risk.by_way.oxygen[:, ways].min(axis=1), risk.by_way.co2[ALL_WORKING, ways].max()
    return {
        "min_oxygen": float(oxygen[ALL_WORKING]),
        "min_oxygen_without_ventilation": float(oxygen[IDLE]),
    } | ({} if np.isnan(co2) else {"max_co2": float(co2)})


def section_of(inputs: Inputs, risk: Risk) -> dict[str, Any]:
    """The worst event is the one with the largest φ, or else the least oxygen, of those that form layers."""
    section: dict[str, Any] = {
        "height_m": inputs.area.height_m,
        "sensors_m": list(inputs.detection.heights_m) if inputs.detection else [],
        "row": None,
        "mixed": None,
        "layers": [],
    }
    if not (in_layers := [each.events for each in risk.ways.mixings if each.volume.layer]):
        return section
    layered = np.unique(np.concatenate(in_layers))
    worst = int(
        layered[np.lexsort((risk.exposure.oxygen[ALL_WORKING, layered], -risk.event_phi[layered]))[0]]
    )
    ways: dict[Layer | None, list[int]] = {}
    for mixing, way in risk.ways.of_event(worst):
        if mixing.volume.kind != "space":
            ways.setdefault(mixing.volume.layer, []).append(way)
    section["layers"] = [
        {"place": place.name, "side": layer.side, "bottom_m": layer.bottom_m, "top_m": layer.top_m}
        | {"has_sensor": layer.has_sensor, **_air(risk, ways[layer])}
        for place in inputs.places
        for layer in layers_at(inputs, place)
        if layer in ways
    ]
    return section | {"row": int(risk.events.row[worst]), "mixed": _air(risk, ways[None])}


def plan_of(inputs: Inputs) -> dict[str, Any] | None:
    """None unless the area has a stretch."""
    area, detection = inputs.area, inputs.detection
    if not area.length_ft or not area.mixing_length_ft:
        return None
    stretch = next(volume for volume in volumes_of(inputs) if volume.kind == "stretch")
    return {
        "length_m": area.length_ft * METRES_PER_FOOT,
        "mixing_length_m": area.mixing_length_ft * METRES_PER_FOOT,
        "through_flow": area.through_flow,
        "sensor_spacing_m": detection and (detection.spacing_ft or area.length_ft) * METRES_PER_FOOT,
        "has_sensor": detection is not None and stretch.has_detection,
    }
