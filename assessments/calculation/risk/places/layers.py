"""The layers in which a light or a dense gas can gather, above and below a place."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from assessments.calculation.constants import Indices
from assessments.calculation.inputs import Inputs
from assessments.calculation.risk.events import Events

THINNEST = 0.05
_ROUNDING_M = 1e-9


@dataclass(frozen=True, slots=True)
class Layer:
    """All that lies above or below a place. `fraction` is of the net volume."""

    side: Literal["above", "below"]
    fraction: float
    bottom_m: float
    top_m: float
    ventilation_share: float
    has_sensor: bool

    @property
    def has_detection(self) -> bool:
        return self.has_sensor and self.ventilation_share > 0

    def members(self, events: Events) -> Indices:
        """Planned rows and rows in a zone mix as they do without places."""
        gathers = events.may_rise if self.side == "above" else events.may_sink
        return (gathers & ~events.planned & (events.zone < 0) & (events.flows | events.at_once)).nonzero()[0]

    def holding(self, events: Events) -> Events:
        """These events, with all of their gas in this layer."""
        return replace(
            events,
            volume_ft3=events.volume_ft3 * self.fraction,
            ventilation_share=np.full(len(events), self.ventilation_share),
            detected=np.full(len(events), self.has_detection),
        )


def layers_of(inputs: Inputs) -> list[tuple[Layer, Layer]]:
    """For each place, the layer above it and the layer below it."""
    height, sensors = inputs.area.height_m, inputs.detection.heights_m if inputs.detection else ()
    if not height:
        return []

    def layer(side: Literal["above", "below"], fraction: float, share: float | None) -> Layer:
        fraction = max(fraction, THINNEST)
        bottom, top = (height * (1 - fraction), height) if side == "above" else (0.0, height * fraction)
        has_sensor = any(bottom - _ROUNDING_M <= sensor <= top + _ROUNDING_M for sensor in sensors)
        return Layer(side, fraction, bottom, top, fraction if share is None else share, has_sensor)

    return [
        (
            layer("above", 1 - place.height_m / height, place.ventilation_above),
            layer("below", place.height_m / height, place.ventilation_below),
        )
        for place in inputs.places
    ]
