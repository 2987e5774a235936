"""The volumes in which a gas may mix: the area, a zone, a stretch, a layer of either, and a space."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from assessments.calculation.constants import Flags, Floats
from assessments.calculation.inputs import Inputs, Place, Space
from assessments.calculation.risk.events import Events

THINNEST = 0.05
_ROUNDING_M = 1e-9


@dataclass(frozen=True, slots=True)
class Layer:
    """All that lies above or below a place. `fraction` is of the volume that it is a layer of."""

    side: Literal["above", "below"]
    fraction: float
    bottom_m: float
    top_m: float
    ventilation_share: float
    has_sensor: bool


@dataclass(frozen=True, slots=True)
class Volume:
    """With its share of the gas, of every fan's flow and of the natural flow, and with or without detection.

    `index` is the position of a zone or a space in the document. A layer has the kind of its whole.
    """

    kind: Literal["area", "zone", "stretch", "space"]
    volume_ft3: float
    fan_share: float
    natural_cfm: float
    has_detection: bool
    gas_share: float = 1.0
    index: int = -1
    layer: Layer | None = None

    def holds(self, events: Events) -> Flags:
        """Which events are solved in it."""
        if self.layer:
            gathers = events.may_rise if self.layer.side == "above" else events.may_sink
            return gathers & ~events.planned & events.has_leak
        own_zone: Flags = events.zone == self.index
        return own_zone if self.kind == "zone" else np.ones(len(events), bool)

    def gas_shares(self, events: Events) -> Floats:
        """A row that stands in a space gives it all of its gas."""
        return np.where((self.kind == "space") & (events.space == self.index), 1.0, self.gas_share)

    def in_layer(self, layer: Layer) -> "Volume":
        return replace(
            self,
            volume_ft3=self.volume_ft3 * layer.fraction,
            fan_share=self.fan_share * layer.ventilation_share,
            natural_cfm=self.natural_cfm * layer.ventilation_share,
            has_detection=self.has_detection and layer.has_sensor and layer.ventilation_share > 0,
            layer=layer,
        )


def volumes_of(inputs: Inputs) -> list[Volume]:
    """The area comes first, and the layers after what they are layers of."""
    natural = inputs.natural_ventilation_cfm
    wholes = [Volume("area", inputs.area.net_volume_ft3, 1.0, natural, True), *_stretch(inputs)]
    layers = dict.fromkeys(layer for place in inputs.places for layer in layers_at(inputs, place))
    zones = (
        Volume("zone", zone.volume_ft3, share, natural * share, share > 0, index=index)
        for index, zone in enumerate(inputs.zones)
        for share in [zone.ventilation_share]
    )
    spaces = (
        Volume("space", space.volume_ft3, 0.0, space.natural_ventilation_cfm, False, space.share, index)
        for index, space in enumerate(inputs.spaces)
    )
    return [*wholes, *zones, *(whole.in_layer(layer) for layer in layers for whole in wholes), *spaces]


def _stretch(inputs: Inputs) -> list[Volume]:
    area, detection = inputs.area, inputs.detection
    if not area.mixing_length_ft or not area.length_ft:
        return []
    share = min(1.0, area.mixing_length_ft / area.length_ft)
    spacing = (detection.spacing_ft if detection else None) or area.length_ft
    has_sensor = spacing <= area.mixing_length_ft * (1 + 1e-12)
    fans, natural = 1.0 if area.through_flow else share, share * inputs.natural_ventilation_cfm
    return [Volume("stretch", share * area.net_volume_ft3, fans, natural, has_sensor)]


def layers_at(inputs: Inputs, place: Place) -> list[Layer]:
    """The layer above the place, and the layer below it."""
    height, sensors = inputs.area.height_m, inputs.detection.heights_m if inputs.detection else ()
    if not height:
        return []

    def layer(side: Literal["above", "below"], fraction: float, share: float | None) -> Layer:
        fraction = max(fraction, THINNEST)
        bottom, top = (height * (1 - fraction), height) if side == "above" else (0.0, height * fraction)
        has_sensor = any(bottom - _ROUNDING_M <= sensor <= top + _ROUNDING_M for sensor in sensors)
        return Layer(side, fraction, bottom, top, fraction if share is None else share, has_sensor)

    return [
        layer("above", 1 - place.height_m / height, place.ventilation_above),
        layer("below", place.height_m / height, place.ventilation_below),
    ]


def reaches_undiluted(space: Space, index: int, events: Events) -> Flags:
    """Whether a row stands in the space, or its gas collects there. Other gas has passed through the area."""
    collects = {"above": events.may_rise, "below": events.may_sink}.get(space.level, False)
    undiluted: Flags = (events.space == index) | collects
    return undiluted
