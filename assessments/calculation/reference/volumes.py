"""Where the gas may mix. The area, a zone, a layer, a stretch and a space are all one kind of thing."""

from dataclasses import dataclass, replace

from assessments.calculation.inputs import Inputs, Place, Space
from assessments.calculation.reference.events import Event

THINNEST_LAYER = 0.05


@dataclass(frozen=True)
class Volume:
    """`fan_share` is its share of every fan's flow."""

    ft3: float
    natural_cfm: float
    fan_share: float
    has_sensor: bool
    zone: str | None = None
    space: Space | None = None
    layer_of: "Volume | None" = None

    def part(self, ft3: float, ventilation_share: float, has_sensor: bool) -> "Volume":
        return Volume(
            ft3,
            self.natural_cfm * ventilation_share,
            self.fan_share * ventilation_share,
            self.has_sensor and has_sensor and ventilation_share > 0,
        )


def whole_area(inputs: Inputs) -> Volume:
    return Volume(
        inputs.area.net_volume_ft3, inputs.natural_ventilation_cfm, 1.0, inputs.detection is not None
    )


def volume_of(space: Space) -> Volume:
    return Volume(space.volume_ft3, space.natural_ventilation_cfm, 0.0, has_sensor=False, space=space)


def ways(inputs: Inputs, event: Event, place: Place | None) -> list[Volume]:
    """Each volume in which the event is solved, for someone at this place. The worst of them counts."""
    area, mixed = whole_area(inputs), area_and_stretch(inputs)
    zones = [
        replace(area.part(zone.volume_ft3, zone.ventilation_share, True), zone=zone.name)
        for zone in inputs.zones
        if zone.name == event.row.zone
    ]
    if place is None or event.row.planned:
        return mixed + zones
    return mixed + zones + [layer for volume in mixed for layer in _layers(inputs, event, place, volume)]


def area_and_stretch(inputs: Inputs) -> list[Volume]:
    area, length, mixing_length = whole_area(inputs), inputs.area.length_ft, inputs.area.mixing_length_ft
    if not length or not mixing_length:
        return [area]
    share = min(1.0, mixing_length / length)
    spacing = inputs.detection.spacing_ft if inputs.detection and inputs.detection.spacing_ft else length
    stretch = area.part(share * area.ft3, share, has_sensor=round(spacing / mixing_length, 9) <= 1)
    return [area, replace(stretch, fan_share=1.0) if inputs.area.through_flow else stretch]


def _layers(inputs: Inputs, event: Event, place: Place, volume: Volume) -> list[Volume]:
    """The most that can be at a height is what the layer beyond it holds, if that has all of the gas."""
    top = inputs.area.height_m
    assert top, "places need the area's height"
    sensors = [height / top for height in inputs.detection.heights_m] if inputs.detection else []
    layers = []
    for applies, depth, ventilation, sensor_depths in (
        (event.may_rise, 1 - place.height_m / top, place.ventilation_above, [1 - each for each in sensors]),
        (event.may_sink, place.height_m / top, place.ventilation_below, sensors),
    ):
        if applies:
            share = max(depth, THINNEST_LAYER)
            has_sensor = any(round(each - share, 9) <= 0 for each in sensor_depths)
            layer = volume.part(share * volume.ft3, share if ventilation is None else ventilation, has_sensor)
            layers.append(replace(layer, layer_of=volume))
    return layers


def share_in(space: Space | None, event: Event) -> float:
    """Of the event's gas. Any volume but a space gets all of it."""
    return 1.0 if space is None or event.row.space == space.name else space.share


def collects_in(space: Space, event: Event) -> bool:
    """Whether the gas can be richer there than in the area."""
    by_level = {"below": event.may_sink, "above": event.may_rise, "same": False}
    return event.row.space == space.name or by_level[space.level]
