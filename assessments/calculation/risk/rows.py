"""The component rows as arrays: what is the same about them in every mode."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf, nan
from typing import Any

import numpy as np

from assessments.calculation.constants import Flags, Floats, Indices
from assessments.calculation.inputs import (
    Amount,
    Barrier,
    BoilOff,
    Component,
    Flow,
    Inputs,
    Leak,
    Orifice,
    Source,
    Space,
    Zone,
)


@dataclass(frozen=True, slots=True)
class Rows:
    """`source`, `zone`, `space` and `barrier` are positions in their lists, or −1 for none.

    Most leaks are proportional to one number, their `size`. Rows that differ only in that share a `kind`:
    a position in `kinds`, which holds the source and the leak of size 1.
    """

    kinds: tuple[tuple[int, Leak | None], ...]
    kind: Indices
    size: Floats
    count: Floats
    failures_per_hour: Floats  # before the conditional probability; NaN if the rate is missing
    conditional_probability: Floats
    duration_minutes: Floats
    fixed_factor: Floats  # NaN where the curve applies
    source: Indices
    zone: Indices
    space: Indices
    barrier: Indices
    most_repeats: Floats  # 0 but for a planned row with demands
    planned: Flags
    planned_flow: Flags
    isolated: Flags
    blowdown: Flags
    lasts_minutes: Floats  # of an amount “over” a time
    amounts: dict[int, Amount]  # these two are by row, for the few rows that have them
    several_sources: dict[int, tuple[int, ...]]
    by_mode: tuple[Indices, ...]


def multiplier(row: Component) -> float:
    """What turns the failure rate of one item into a rate per hour; NaN if it is missing."""
    match row.failure_rate and row.failure_rate.unit:
        case "per_hour":
            return 1.0
        case "per_demand":
            value = row.demands_per_hour
        case "per_metre_hour":
            value = row.length_m
        case "per_hour_d_over_t":
            value = row.diameter_to_wall
        case _:
            value = None
    return nan if value is None else value


def _failure_rate(row: Component) -> float:
    if (rate := row.failure_rate) is None:
        return nan
    return row.count * rate.value * (1.0 if rate.unit == "per_hour" else multiplier(row))


def _planned_rate(row: Component) -> float:
    return 1.0 if row.demands_per_hour is None else row.demands_per_hour


def _kind_and_size(leak: Leak | None) -> tuple[tuple[Any, ...], float]:
    """The kind is a plain tuple here, because that is far quicker to make and to hash than a leak."""
    if isinstance(leak, Flow):
        return (Flow, leak.unit, 1.0, leak.pressure_pa, leak.temperature), leak.value
    if isinstance(leak, Orifice):
        return (Orifice, 1.0, 1.0, leak.model), leak.area_m2 * leak.discharge_coefficient
    if isinstance(leak, BoilOff):
        return (BoilOff, 1.0), leak.heat_w
    return (None, leak), 1.0


def _positions(entries: Sequence[Source | Zone | Space | Barrier]) -> dict[str | None, int]:
    return {each.name: index for index, each in enumerate(entries)}


def tabulate(inputs: Inputs) -> Rows:
    rows = inputs.components
    sources, zones = _positions(inputs.sources), _positions(inputs.zones)
    spaces, barriers = _positions(inputs.spaces), _positions(inputs.barriers)
    source = [sources.get(row.source, -1) for row in rows]
    leaks = [_kind_and_size(row.leak) for row in rows]
    kinds: dict[tuple[int, tuple[Any, ...]], int] = {}
    kind = [kinds.setdefault((at, leak[0]), len(kinds)) for at, leak in zip(source, leaks, strict=True)]
    failures = [_planned_rate(r) if r.planned else _failure_rate(r) for r in rows]
    lasts = [r.leak.lasts_minutes or inf if isinstance(r.leak, Flow) else inf for r in rows]
    return Rows(
        kinds=tuple((at, make(*rest) if make else rest[0]) for at, (make, *rest) in kinds),
        kind=np.array(kind, np.intp),
        size=np.array([size for _, size in leaks], float),
        count=np.array([row.count for row in rows], float),
        failures_per_hour=np.array(failures, float),
        conditional_probability=np.array([row.conditional_probability for row in rows], float),
        duration_minutes=np.array([inf if r.duration_minutes is None else r.duration_minutes for r in rows]),
        fixed_factor=np.array([nan if r.fatality_factor is None else r.fatality_factor for r in rows], float),
        source=np.array(source, np.intp),
        zone=np.array([zones.get(row.zone, -1) for row in rows], np.intp),
        space=np.array([spaces.get(row.space, -1) for row in rows], np.intp),
        barrier=np.array([barriers.get(row.barrier, -1) for row in rows], np.intp),
        most_repeats=np.array(
            [r.times or inf if r.planned and r.demands_per_hour else 0 for r in rows], float
        ),
        planned=np.array([row.planned for row in rows], bool),
        isolated=np.array([row.isolated for row in rows], bool),
        blowdown=np.array([row.blowdown for row in rows], bool),
        planned_flow=np.array([row.planned and row.is_planned_flow for row in rows], bool),
        lasts_minutes=np.array(lasts, float),
        amounts={index: row.amount for index, row in enumerate(rows) if row.amount},
        several_sources={
            index: tuple(sources[name] for name in row.sources)
            for index, row in enumerate(rows)
            if row.sources
        },
        by_mode=_by_mode(inputs),
    )


def _by_mode(inputs: Inputs) -> tuple[Indices, ...]:
    listings: dict[tuple[str, ...] | None, int] = {}
    listing = np.array([listings.setdefault(row.modes, len(listings)) for row in inputs.components], np.intp)
    return tuple(
        np.array([names is None or mode.name in names for names in listings], bool)[listing].nonzero()[0]
        for mode in inputs.modes
    )
