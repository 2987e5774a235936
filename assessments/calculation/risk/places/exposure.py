"""At a place, an event counts as the worst of perfect mixing and of the layers above and below."""

from dataclasses import replace

import numpy as np

from assessments.calculation.constants import Floats, Indices
from assessments.calculation.risk.blocks import Block
from assessments.calculation.risk.events import Events
from assessments.calculation.risk.outcomes import ALL_WORKING, IDLE, MIXED, Outcomes, PlaceRisk, Risk, Strata


def _at_place(strata: Strata, layers: tuple[int, int]) -> PlaceRisk:
    mixed = strata.mixed
    oxygen, co2, factor, mean = (
        each.copy() for each in (mixed.oxygen, mixed.co2, mixed.factor, mixed.mean_factor)
    )
    chosen = np.full((2, len(mean)), MIXED)
    for index in layers:
        members, risk = strata.layers[index].members, strata.layers[index].risk
        for line, own, best in (
            (ALL_WORKING, risk.mean_factor, mean),
            (IDLE, risk.factor[IDLE], factor[IDLE]),
        ):
            is_lower = risk.oxygen[line] < oxygen[line, members]
            is_worse = (own > best[members]) | ((own == best[members]) & is_lower)
            chosen[line, members[is_worse]] = index
        mean[members] = np.maximum(mean[members], risk.mean_factor)
        factor[:, members] = np.maximum(factor[:, members], risk.factor)
        oxygen[:, members] = np.minimum(oxygen[:, members], risk.oxygen)
        co2[:, members] = np.maximum(co2[:, members], risk.co2)
    return PlaceRisk(oxygen, co2, factor, mean, chosen)


def _worst(phis: list[float], places: list[PlaceRisk], line: int) -> int:
    """Of places with equal φ, the one with the least oxygen."""
    lowest = [float(np.fmin.reduce(place.oxygen[line], initial=1)) for place in places]
    return max(range(len(places)), key=lambda index: (phis[index], -lowest[index]))


def events_in(strata: Strata, chosen: Indices) -> Events:
    """Each event in the space that is chosen for it."""
    events = strata.mixed.events
    spaces = {name: getattr(events, name).copy() for name in ("volume_ft3", "ventilation_share", "detected")}
    for index, layer in enumerate(strata.layers):
        here = chosen[layer.members] == index
        for name, values in spaces.items():
            values[layer.members[here]] = getattr(layer.risk.events, name)[here]
    return replace(events, **spaces)


def _chosen_outcomes(strata: Strata, chosen: Indices, events: Events) -> tuple[Outcomes, ...]:
    solved = [(MIXED, np.arange(len(events)), strata.mixed)]
    solved += [(index, layer.members, layer.risk) for index, layer in enumerate(strata.layers)]
    kept = []
    for index, members, risk in solved:
        for each in risk.outcomes:
            block, positions = each.block, members[each.block.members]
            if (columns := (chosen[positions] == index).nonzero()[0]).size:
                part = Block(events, positions[columns], block.safeguards, block.flows, block.ft3_per_scf)
                co2 = None if each.co2 is None else each.co2[:, columns]
                kept.append(Outcomes(part, each.oxygen[:, columns], co2, each.factor[:, columns]))
    return tuple(kept)


def at_worst_place(strata: Strata) -> Risk:
    """With and without ventilation, each side is that of its own worst place."""
    mixed, places = strata.mixed, [_at_place(strata, layers) for layers in strata.of_places]
    rate = mixed.events.rate_per_hour
    worst = (
        _worst([float(rate @ place.mean_factor) for place in places], places, ALL_WORKING),
        _worst([float(rate @ place.factor[IDLE]) for place in places], places, IDLE),
    )
    vented, unvented = (places[index] for index in worst)
    lowest, highest_co2 = mixed.lowest_in_any_branch.copy(), mixed.highest_co2_in_any_branch.copy()
    for layer in strata.layers:
        lowest[layer.members] = np.minimum(lowest[layer.members], layer.risk.lowest_in_any_branch)
        highest_co2[layer.members] = np.maximum(
            highest_co2[layer.members], layer.risk.highest_co2_in_any_branch
        )

    def both(name: str) -> Floats:
        return np.stack([getattr(vented, name)[ALL_WORKING], getattr(unvented, name)[IDLE]])

    events = events_in(strata, vented.layer[ALL_WORKING])
    return Risk(
        mode=mixed.mode,
        events=events,
        outcomes=_chosen_outcomes(strata, vented.layer[ALL_WORKING], events),
        oxygen=both("oxygen"),
        co2=both("co2"),
        factor=both("factor"),
        mean_factor=vented.mean_factor,
        lowest_in_any_branch=lowest,
        highest_co2_in_any_branch=highest_co2,
        strata=strata,
        places=tuple(places),
        worst_places=worst,
    )
