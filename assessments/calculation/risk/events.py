"""The events of one mode as arrays: each row's rate, and what it releases from the mode's own sources."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from functools import cached_property
from math import inf, nan

import numpy as np

from assessments.calculation.constants import Flags, Floats, Indices
from assessments.calculation.inputs import Inputs, Leak, Mode, Source
from assessments.calculation.releases import leaks, vessels
from assessments.calculation.releases.blowdown import LATEST_END
from assessments.calculation.releases.mixtures import co2_share, may_rise, may_sink
from assessments.calculation.risk.rows import Rows
from assessments.calculation.safeguards.responses import Trigger
from odhweb.reading.problems import Refused

VALVES: tuple[Trigger | None, ...] = (None, "alarm", "process")

MINUTES_IN_A_DAY = 24 * 60
# One a minute for a day. Quicker repeats are a flow.
MOST_REPEATS = MINUTES_IN_A_DAY


@dataclass(frozen=True)
class Events:
    """`source`, `zone`, `space` and `barrier` are positions in their lists, or −1 for none."""

    row: Indices
    rate_per_hour: Floats
    planned_rate: Floats  # as one of the n planned flows of its zone: 1/n
    fixed_factor: Floats  # NaN where the curve applies
    scfm: Floats  # NaN unless it is a flow
    at_once_fraction: Floats  # of the inventory; NaN unless it is sudden or a flash
    inventory_scf: Floats  # infinite if unlimited
    amount_scf: Floats  # the most that the row itself can release; infinite if it sets no limit
    co2_share: Floats
    duration_minutes: Floats
    repeats: Floats  # how often a planned row with demands starts within 24 h; 0 for any other
    source: Indices
    zone: Indices
    space: Indices
    barrier: Indices
    barrier_q: Floats  # NaN with no barrier
    may_rise: Flags
    may_sink: Flags
    blowdown: Flags
    planned: Flags
    planned_flow: Flags  # it has no demands, and is not released at once
    in_planned_flows: Flags  # those, and the planned rows that repeat daily or oftener
    alone: Flags  # whether it is solved as a release of its own
    valve: Indices  # a position in VALVES
    valve_q: Floats
    valve_delay: Floats

    def __len__(self) -> int:
        return len(self.row)

    def take(self, which: Indices) -> "Events":
        return Events(*(getattr(self, field.name)[which] for field in fields(self)))

    @cached_property
    def flows(self) -> Flags:
        return ~np.isnan(self.scfm)

    @cached_property
    def at_once(self) -> Flags:
        return ~np.isnan(self.at_once_fraction)

    @property
    def has_leak(self) -> Flags:
        return self.flows | self.at_once

    @cached_property
    def minutes(self) -> Floats:
        """How long each flow lasts if no valve stops it."""
        with np.errstate(divide="ignore", invalid="ignore"):
            spent = np.minimum(self.inventory_scf, self.amount_scf) / self.scfm
            if self.blowdown.any():
                amount_out = -np.log1p(-np.minimum(self.amount_scf / self.inventory_scf, 1))
                spent = np.where(self.blowdown, self.tau_minutes * np.fmin(amount_out, LATEST_END), spent)
            return np.fmin(spent, self.duration_minutes)

    @cached_property
    def tau_minutes(self) -> Floats:
        """The time constant of a vessel that empties."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return self.inventory_scf / self.scfm

    @cached_property
    def at_once_scf(self) -> Floats:
        """0 for a flow."""
        at_once = self.at_once
        of_inventory = np.where(at_once, self.at_once_fraction, 0) * np.where(at_once, self.inventory_scf, 0)
        released: Floats = np.minimum(of_inventory, self.amount_scf)
        return released

    @cached_property
    def released_scf(self) -> Floats:
        """Each time, if no valve stops it."""
        with np.errstate(divide="ignore", invalid="ignore"):
            emptied = -self.inventory_scf * np.expm1(-self.minutes / self.tau_minutes)
            flowed = np.fmax(np.where(self.blowdown, emptied, self.scfm * self.minutes), 0)
        return flowed + self.at_once_scf

    @cached_property
    def series_length(self) -> Floats:
        """A release that never ends is not repeated."""
        return np.where(self.released_scf < inf, np.maximum(self.repeats, 1), 1)

    @property
    def minutes_apart(self) -> Floats:
        """Between the starts of a series."""
        with np.errstate(divide="ignore"):
            return 60 / self.rate_per_hour

    @cached_property
    def planned_scfm(self) -> Floats:
        """As one of the planned flows. A series that ends counts with its mean over the day."""
        is_a_series = (self.repeats > 0) & (self.released_scf < inf)
        return np.where(is_a_series, self.series_length * self.released_scf / MINUTES_IN_A_DAY, self.scfm)

    @property
    def flow_shares(self) -> Floats:
        """Each planned flow's part of its zone's as they start; NaN for any other event."""
        shares, zone = np.full(len(self), nan), self.zone[self.planned_flow] + 1
        scfm = self.scfm[self.planned_flow]
        total = np.bincount(zone, scfm)[zone]
        shares[self.planned_flow] = scfm / np.where(total > 0, total, 1)
        return shares


def source_of(mode: Mode, position: int) -> Source | None:
    return mode.sources[position] if position >= 0 else None


def unit_release(leak: Leak | None, source: Source | None) -> tuple[float, float]:
    """A leak's flow in scfm and the fraction of the inventory that goes at once; NaN where there is none."""
    if leak is None:
        return nan, nan
    if not isinstance(leak, str):
        return leaks.leak_scfm(leak, source), nan
    if leak == "sudden":
        return nan, 1.0
    if source is None or source.inventory is None:
        raise Refused("A flash needs a source with an inventory.")
    return nan, leaks.flash_fraction(source)


def _supply(source: Source | None) -> tuple[float, float, float, int, float, float]:
    if source is None:
        return inf, 0.0, inf, 0, 1.0, inf
    most = vessels.drawn_scfm(source.max_flow, source) if source.max_flow else inf
    supply = vessels.inventory_scf(source), co2_share(source.gas), most
    if valve := source.isolation:
        return *supply, VALVES.index(valve.trigger), valve.unavailability.q, valve.delay_minutes
    return *supply, 0, 1.0, inf


def _buoyancy(source: Source | None, leak: Leak | None = None) -> tuple[bool, bool]:
    """Whether the gas may rise, and may sink. What leaks as a liquid is cold, whatever its source says."""
    if source is None:
        return True, True
    return may_rise(source.gas), may_sink(source.gas, source.is_cold or leaks.leaks_liquid(leak))


def _among(row: Indices, by_row: Iterable[int]) -> Iterator[tuple[int, int]]:
    """Each of these rows that is an event, after its position among the events."""
    wanted = np.fromiter(by_row, np.intp)
    wanted = wanted[np.isin(wanted, row)] if wanted.size else wanted
    return zip(np.searchsorted(row, wanted).tolist(), wanted.tolist(), strict=True)


def events_of(inputs: Inputs, rows: Rows, mode_index: int) -> Events:
    """For inputs with no physical problem."""
    mode, row = inputs.modes[mode_index], rows.by_mode[mode_index]
    kind, zone, isolated = rows.kind[row], rows.zone[row], rows.isolated[row]
    planned, planned_flow = rows.planned[row], rows.planned_flow[row]
    per_unit = np.full((len(rows.kinds), 2), nan)
    buoyancy = np.ones((len(rows.kinds), 2), bool)
    for used in np.bincount(kind).nonzero()[0].tolist():
        position, leak = rows.kinds[used]
        per_unit[used] = unit_release(leak, source_of(mode, position))
        buoyancy[used] = _buoyancy(source_of(mode, position), leak)
    # "No source" comes last, where −1 finds it.
    supplies = np.array([_supply(source) for source in (*mode.sources, None)])
    inventory, co2, most, valve, valve_q, valve_delay = supplies.T[:, rows.source[row]]
    rises, sinks = buoyancy[kind].T.copy()
    for position, index in _among(row, rows.several_sources):
        each = [_buoyancy(mode.sources[at]) for at in rows.several_sources[index]]
        rises[position], sinks[position] = np.any(each, axis=0)
        each_scf, each_co2 = supplies[list(rows.several_sources[index]), :2].T
        inventory[position] = total = each_scf.sum()
        co2[position] = each_scf @ each_co2 / total if 0 < total < inf else each_co2.max()
    items = np.where(planned, rows.count[row], 1)
    scfm = np.minimum(per_unit[kind, 0] * rows.size[row] * items, most)
    amount = np.where(items > 0, inf, 0)
    for position, index in _among(row, rows.amounts):
        drawn = vessels.drawn_scf(rows.amounts[index], source_of(mode, rows.source[index]))
        amount[position] = drawn * items[position]
    with np.errstate(invalid="ignore"):
        amount = np.fmin(amount, scfm * rows.lasts_minutes[row])
    rate_per_hour = rows.failures_per_hour[row] * rows.conditional_probability[row]
    in_a_day = np.where(rows.most_repeats[row] > 0, np.round(24 * rate_per_hour, 9), 0)
    repeats = np.minimum(np.maximum(np.ceil(in_a_day), 1), rows.most_repeats[row])
    in_planned_flows = planned_flow | (in_a_day >= 1)
    # The day's mean would hide a quick series that its `times` cut short.
    is_only_a_flow = (in_a_day > MOST_REPEATS) & (repeats >= in_a_day)
    together = np.bincount(zone[in_planned_flows] + 1, minlength=len(inputs.zones) + 1)[zone + 1]
    planned_rate, barrier = 1 / np.maximum(together, 1), rows.barrier[row]
    return Events(
        row=row,
        rate_per_hour=np.where(planned_flow, planned_rate, rate_per_hour),
        planned_rate=planned_rate,
        fixed_factor=rows.fixed_factor[row],
        scfm=scfm,
        at_once_fraction=per_unit[kind, 1],
        inventory_scf=inventory,
        amount_scf=amount,
        co2_share=co2,
        duration_minutes=rows.duration_minutes[row],
        repeats=repeats,
        source=rows.source[row],
        zone=zone,
        space=rows.space[row],
        barrier=barrier,
        barrier_q=np.array([*(each.unavailability.q for each in inputs.barriers), nan])[barrier],
        may_rise=rises,
        may_sink=sinks,
        blowdown=rows.blowdown[row] & (scfm > 0) & (inventory > 0) & (amount > 0),
        planned=planned,
        planned_flow=planned_flow,
        in_planned_flows=in_planned_flows,
        alone=~planned_flow & ~is_only_a_flow,
        valve=valve.astype(np.intp) * isolated,
        valve_q=valve_q,
        valve_delay=np.where(isolated, valve_delay, inf),
    )
