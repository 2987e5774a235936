"""What an event, or the planned flows together, release into a volume as time goes on."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from assessments.calculation.constants import Flags, Floats, Indices
from assessments.calculation.releases.blowdown import staircase
from assessments.calculation.risk.events import MOST_REPEATS, Events


class Spill(NamedTuple):
    """As the first three fields of `Releases`, in shares of the volume; and the gas's least share of CO₂."""

    edges: Floats
    at_once: Floats
    spill: Floats
    co2_share: Floats


def single_spills(events: Events, which: Indices, per_scf: Floats) -> Spill:
    """Of events that have one step. `per_scf` is the share of its volume that an scf of each fills."""
    flows, nothing = events.flows[which], np.zeros(len(which))
    return Spill(
        np.stack([nothing, np.where(flows, events.minutes[which], 0)]),
        np.stack([np.minimum(events.at_once_scf[which] * per_scf, 1), nothing]),
        np.where(flows, events.scfm[which], 0)[None] * per_scf,
        events.co2_share[which],
    )


def stepped_spill(events: Events, position: int, per_scf: float) -> Spill:
    """Of a vessel that empties, or a series of repeats, or both."""
    repeats, apart = int(events.series_length[position]), float(events.minutes_apart[position])
    co2_share = events.co2_share[position]
    if repeats > MOST_REPEATS:
        steady = events.released_scf[position] * per_scf / apart
        return Spill(np.array([0, repeats * apart]), np.zeros(2), np.array([steady]), co2_share)
    starts = np.arange(repeats, dtype=np.float64) * apart if repeats > 1 else np.zeros(1)
    if events.at_once[position]:
        at_once = min(events.at_once_scf[position] * per_scf, 1)
        return Spill(starts, np.full(repeats, at_once), np.zeros(repeats - 1), co2_share)
    ends, falls = _falls(events, position, per_scf)
    changes = np.concatenate([np.tile(falls, repeats), np.full(repeats, -falls.sum())])
    edges, (spill,) = _steps(np.concatenate([np.add.outer(starts, ends).ravel(), starts]), changes)
    return Spill(edges, np.zeros(len(edges)), spill, co2_share)


def planned_spills(events: Events, members: Flags, per_scf: Floats) -> tuple[Spill, Spill | None]:
    """The members as one release, and their CO₂ as a release of its own. `per_scf` is by event."""
    steady = (members & ~(events.blowdown & events.planned_flow)).nonzero()[0]
    parts = [
        (
            np.where(events.planned_flow, events.minutes, inf)[steady],
            (events.planned_scfm * per_scf)[steady],
            events.co2_share[steady],
        )
    ]
    for position in (members & events.blowdown & events.planned_flow).nonzero()[0].tolist():
        ends, falls = _falls(events, position, per_scf[position])
        parts.append((ends, falls, np.full(len(ends), events.co2_share[position])))
    ends, falls, co2_shares = map(np.concatenate, zip(*parts, strict=True))
    edges, (spill, co2) = _steps(np.where(falls > 0, ends, 0), falls, falls * co2_shares)
    least_share = (co2[spill > 0] / spill[spill > 0]).min(initial=1.0 if co2.any() else 0.0)
    nothing = np.zeros(len(edges))
    alone = Spill(edges, nothing, co2, np.ones(())) if co2_shares.any() else None
    return Spill(edges, nothing, spill, least_share), alone


def _falls(events: Events, position: int, per_scf: float) -> tuple[Floats, Floats]:
    """The times at which one release falls, and by how much."""
    spill, end = events.scfm[position] * per_scf, events.minutes[position]
    if not (events.blowdown[position] and spill):
        return np.array([end]), np.array([spill])
    ends, levels = staircase(spill, events.tau_minutes[position], end)
    return ends, -np.diff(levels, append=0)


def _steps(times: Floats, *falls: Floats) -> tuple[Floats, list[Floats]]:
    """The edges, and for each list of falls the level in each step: the sum of those that are to come."""
    edges, edge = np.unique(np.append(times, 0), return_inverse=True)
    if len(edges) == 1:
        return np.zeros(2), [np.zeros(1) for _ in falls]
    by_edge = (np.bincount(edge[:-1], each, len(edges))[1:] for each in falls)
    return edges, [np.maximum(np.cumsum(each[::-1])[::-1], 0) for each in by_edge]


def side_by_side(spills: Sequence[Spill]) -> Spill:
    """A column for each. The shorter ones end in steps that take no time."""
    steps = max(len(each.spill) for each in spills)
    edges, at_once, spill = (np.zeros((size, len(spills))) for size in (steps + 1, steps + 1, steps))
    for column, each in enumerate(spills):
        own = len(each.spill)
        edges[:, column] = each.edges[-1]
        edges[: own + 1, column], at_once[: own + 1, column], spill[:own, column] = each[:3]
    return Spill(edges, at_once, spill, np.array([each.co2_share for each in spills]))
