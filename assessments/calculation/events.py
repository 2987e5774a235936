"""The events of one mode as arrays: each row's rate, and what it releases from the mode's own sources."""

from dataclasses import dataclass, fields
from math import inf, nan

import numpy as np

from assessments.calculation import leaks
from assessments.calculation.constants import Flags, Floats, Indices
from assessments.calculation.inputs import Inputs, Leak, Mode, Source
from assessments.calculation.rows import Rows
from assessments.calculation.ventilation import Trigger
from odhweb.reading.problems import Refused

VALVES: tuple[Trigger | None, ...] = (None, "alarm", "process")


@dataclass(frozen=True, slots=True)
class Events:
    row: Indices
    rate_per_hour: Floats
    fixed_factor: Floats  # NaN where the curve applies
    scfm: Floats  # NaN unless it is a flow
    at_once_fraction: Floats  # of the inventory; NaN unless it is sudden or a flash
    inventory_scf: Floats  # infinite if unlimited
    duration_minutes: Floats
    zone: Indices
    volume_ft3: Floats
    ventilation_share: Floats
    planned: Flags
    valve: Indices  # a position in VALVES
    valve_q: Floats
    valve_delay: Floats

    def __len__(self) -> int:
        return len(self.row)

    def take(self, which: Indices) -> "Events":
        return Events(*(getattr(self, field.name)[which] for field in fields(self)))

    @property
    def flows(self) -> Flags:
        return ~np.isnan(self.scfm)

    @property
    def at_once(self) -> Flags:
        return ~np.isnan(self.at_once_fraction)

    @property
    def minutes(self) -> Floats:
        """How long each flow lasts if no valve stops it."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.fmin(self.inventory_scf / self.scfm, self.duration_minutes)

    def with_planned_groups(self, chosen: Flags) -> Indices:
        """The chosen events, and the planned ones that are solved together with any of them."""
        together = self.planned & np.isin(self.zone, self.zone[chosen & self.planned])
        return (chosen | together).nonzero()[0]


def source_of(mode: Mode, position: int) -> Source | None:
    return mode.sources[position] if position >= 0 else None


def unit_release(leak: Leak | None, source: Source | None) -> tuple[float, float]:
    """A leak's flow in scfm and the fraction of the inventory that goes at once; NaN where there is none."""
    if leak is None:
        return nan, nan
    if not isinstance(leak, str):
        return leaks.leak_scfm(leak, source), nan
    if source is None or source.inventory is None:
        raise Refused("A release at once needs a source with an inventory.")
    return nan, 1.0 if leak == "sudden" else leaks.flash_fraction(source)


def _supply(source: Source | None) -> tuple[float, float, int, float, float]:
    if source is None:
        return inf, inf, 0, 1.0, inf
    inventory = leaks.amount_scf(source.inventory, source.gas) if source.inventory else inf
    most = leaks.flow_scfm(source.max_flow, source.gas) if source.max_flow else inf
    if valve := source.isolation:
        return inventory, most, VALVES.index(valve.trigger), valve.unavailability.q, valve.delay_minutes
    return inventory, most, 0, 1.0, inf


def events_of(inputs: Inputs, rows: Rows, mode_index: int) -> Events:
    """For inputs with no physical problem."""
    mode, row = inputs.modes[mode_index], rows.by_mode[mode_index]
    kind, zone, planned, isolated = rows.kind[row], rows.zone[row], rows.planned[row], rows.isolated[row]
    per_unit = np.full((len(rows.kinds), 2), nan)
    for used in np.bincount(kind).nonzero()[0].tolist():
        position, leak = rows.kinds[used]
        per_unit[used] = unit_release(leak, source_of(mode, position))
    # "No source" and "no zone" come last, where −1 finds them.
    supplies = np.array([_supply(source) for source in (*mode.sources, None)])
    inventory, most, valve, valve_q, valve_delay = supplies.T[:, rows.source[row]]
    spaces = [(each.volume_ft3, each.ventilation_share) for each in inputs.zones]
    volume, share = np.array([*spaces, (inputs.area.net_volume_ft3, 1.0)]).T[:, zone]
    together = np.bincount(zone[planned] + 1, minlength=len(spaces) + 1)[zone + 1]
    conditional = rows.conditional_probability[row]
    return Events(
        row=row,
        rate_per_hour=np.where(
            planned, 1 / np.maximum(together, 1), rows.failures_per_hour[row] * conditional
        ),
        fixed_factor=rows.fixed_factor[row],
        scfm=np.minimum(per_unit[kind, 0] * rows.size[row] * np.where(planned, rows.count[row], 1), most),
        at_once_fraction=per_unit[kind, 1],
        inventory_scf=inventory,
        duration_minutes=rows.duration_minutes[row],
        zone=zone,
        volume_ft3=volume,
        ventilation_share=share,
        planned=planned,
        valve=valve.astype(np.intp) * isolated,
        valve_q=valve_q,
        valve_delay=np.where(isolated, valve_delay, inf),
    )
