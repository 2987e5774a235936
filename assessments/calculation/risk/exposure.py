"""From ways to events: at a place or in a space, an event counts as the worst of its ways there."""

from collections.abc import Iterable, Iterator
from functools import reduce
from math import inf, nan

import numpy as np

from assessments.calculation.constants import Flags
from assessments.calculation.inputs import Inputs
from assessments.calculation.risk.events import Events
from assessments.calculation.risk.outcomes import ALL_WORKING, IDLE, LINES, Exposure, Figures
from assessments.calculation.risk.volumes import layers_at, reaches_undiluted
from assessments.calculation.risk.ways import Mixing, Ways


def mixings_at(inputs: Inputs, ways: Ways, place: int) -> list[Mixing]:
    """Perfect mixing, the zones and the stretch, and the layers above and below the place."""
    layers = [None, *(layers_at(inputs, inputs.places[place]) if inputs.places else ())]
    return [each for each in ways.in_the_area() if each.volume.layer in layers]


def at_places(inputs: Inputs, events: Events, ways: Ways, by_way: Figures) -> list[Exposure]:
    places = range(len(inputs.places) or 1)
    return [_worst_of(events, by_way, mixings_at(inputs, ways, place)) for place in places]


def worse_of(one: Exposure, other: Exposure) -> Exposure:
    """Of equal φ, the way with less oxygen on that side is kept."""
    has_less = (other.oxygen < one.oxygen)[[ALL_WORKING, ALL_WORKING, ALL_WORKING, IDLE]]
    is_worse = (other.phi > one.phi) | ((other.phi == one.phi) & has_less)
    return Exposure(
        np.maximum(one.phi, other.phi),
        np.minimum(one.oxygen, other.oxygen),
        np.fmax(one.co2, other.co2),
        np.where(is_worse, other.way, one.way),
    )


def _worst_of(events: Events, by_way: Figures, mixings: Iterable[Mixing]) -> Exposure:
    shape, worst = (len(LINES), len(events)), None
    for mixing in mixings:
        factor, oxygen, co2 = (each.take(mixing.ways, axis=1) for each in by_way)
        own = Exposure(mixing.rates(events) * factor, oxygen, co2, np.tile(mixing.ways, (len(LINES), 1)))
        if len(mixing.events) < len(events):
            spread = _nothing(shape)
            for whole, part in zip(spread, own, strict=True):
                whole[:, mixing.events] = part
            own = spread
        worst = worse_of(worst, own) if worst else own
    return worst or _nothing(shape)


def _nothing(shape: tuple[int, int]) -> Exposure:
    """Any way is worse than this."""
    return Exposure(np.full(shape, -inf), np.full(shape, inf), np.full(shape, nan), np.zeros(shape, np.intp))


def in_spaces(
    inputs: Inputs, events: Events, ways: Ways, by_way: Figures, area: Exposure
) -> Iterator[Exposure]:
    """Gas that has passed through the area is no richer than the area's air, so that caps each event."""
    for index, space in enumerate(inputs.spaces):
        undiluted, forms = reaches_undiluted(space, index, events), []
        for mixing in ways.mixings:
            if (mixing.volume.kind, mixing.volume.index) == ("space", index):
                direct = _worst_of(events, by_way, [mixing])
                is_uncapped = undiluted[mixing.events].any() if mixing.as_planned_flows else undiluted
                forms.append(_capped(direct, area, ~is_uncapped & (direct.phi > -inf)))
        yield reduce(worse_of, forms) if forms else area


def _capped(direct: Exposure, area: Exposure, where: Flags) -> Exposure:
    return Exposure(
        np.where(where, np.minimum(direct.phi, area.phi), direct.phi),
        np.where(where, np.maximum(direct.oxygen, area.oxygen), direct.oxygen),
        np.where(where, np.minimum(direct.co2, area.co2), direct.co2),
        np.where(where & (area.phi < direct.phi), area.way, direct.way),
    )
