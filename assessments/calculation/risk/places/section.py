"""What a section through the room shows: its height, its sensors, and the layers of the worst event."""

from typing import Any

import numpy as np

from assessments.calculation.inputs import Inputs
from assessments.calculation.risk.outcomes import ALL_WORKING, IDLE, Risk


def _air(risk: Risk, position: int) -> dict[str, float]:
    return {
        "min_oxygen": float(risk.oxygen[ALL_WORKING, position]),
        "min_oxygen_without_ventilation": float(risk.oxygen[IDLE, position]),
    } | ({} if np.isnan(co2 := risk.co2[ALL_WORKING, position]) else {"max_co2": float(co2)})


def section_of(inputs: Inputs, risk: Risk) -> dict[str, Any]:
    """The worst event is the one with the largest φ, or else the least oxygen, of those that form layers."""
    strata = risk.strata
    assert strata is not None
    section: dict[str, Any] = {
        "height_m": inputs.area.height_m,
        "sensors_m": list(inputs.detection.heights_m) if inputs.detection else [],
        "row": None,
        "mixed": None,
        "layers": [],
    }
    layered = np.unique(np.concatenate([each.members for each in strata.layers]))
    if not layered.size:
        return section
    worst = int(layered[np.lexsort((risk.oxygen[ALL_WORKING, layered], -risk.event_phi[layered]))[0]])
    for place, pair in zip(inputs.places, strata.of_places, strict=True):
        for solved in (strata.layers[index] for index in pair):
            if worst in solved.members:
                layer = solved.layer
                shape = {"side": layer.side, "bottom_m": layer.bottom_m, "top_m": layer.top_m}
                air = _air(solved.risk, int(np.searchsorted(solved.members, worst)))
                section["layers"].append(
                    {"place": place.name, **shape, "has_sensor": layer.has_sensor, **air}
                )
    return section | {"row": int(risk.events.row[worst]), "mixed": _air(strata.mixed, worst)}
