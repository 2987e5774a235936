"""How often each event comes, and what it releases. An event is one row in one mode."""

from dataclasses import dataclass, replace
from math import ceil, exp, inf, log

from assessments.calculation.inputs import Component, Flow, Inputs, Isolation, Mode, Source
from assessments.calculation.reference.fatality import pressure_mmhg
from assessments.calculation.releases.leaks import flash_fraction, leak_scfm, leaks_liquid
from assessments.calculation.releases.mixtures import co2_share, molar_mass
from assessments.calculation.releases.vessels import drawn_scf, drawn_scfm, inventory_scf

MINUTES_A_DAY = 24 * 60


@dataclass(frozen=True)
class Spill:
    """Gas that enters at `start`: at once, or as a flow that lasts `minutes` and falls as exp(−t/τ)."""

    at_once_ft3: float = 0.0
    cfm: float = 0.0
    minutes: float = 0.0
    tau: float = inf
    start: float = 0.0
    co2_share: float = 0.0

    @property
    def end(self) -> float:
        return self.start + self.minutes

    @property
    def total_ft3(self) -> float:
        if self.tau < inf:
            return self.cfm * self.tau * (1 - exp(-self.minutes / self.tau))
        return self.at_once_ft3 + self.cfm * self.minutes

    def cfm_at(self, time: float) -> float:
        return self.cfm * exp(-(time - self.start) / self.tau)

    def times(self, share: float) -> "Spill":
        return replace(self, at_once_ft3=self.at_once_ft3 * share, cfm=self.cfm * share)


@dataclass(frozen=True)
class Event:
    """`spills` are its own release. `planned_flow` is its part of the planned flows, if it has one."""

    row: Component
    rate: float
    leak_scfm: float | None
    inventory_scf: float
    spills: tuple[Spill, ...]
    planned_flow: Spill | None
    valve: Isolation | None
    may_rise: bool
    may_sink: bool

    @property
    def is_only_a_planned_flow(self) -> bool:
        return self.planned_flow is not None and not self.spills


def events_of(inputs: Inputs, mode: Mode) -> list[Event]:
    rows = [row for row in inputs.components if row.modes is None or mode.name in row.modes]
    events = [_event(inputs, mode, row) for row in rows]
    return [
        replace(event, rate=rate_as_planned_flow(event, events)) if event.row.is_planned_flow else event
        for event in events
    ]


def rate_as_planned_flow(event: Event, events: list[Event]) -> float:
    """The n planned flows of one zone, or of none, each count at 1/n per hour."""
    return 1 / sum(1 for other in events if other.planned_flow and other.row.zone == event.row.zone)


def _rate(row: Component) -> float:
    if row.failure_rate is None:  # planned, and so certain
        return 1.0 if row.demands_per_hour is None else row.demands_per_hour
    rate = row.count * row.failure_rate.value * row.conditional_probability
    for factor in (row.demands_per_hour, row.length_m, row.diameter_to_wall):
        rate *= 1 if factor is None else factor
    return rate


def _event(inputs: Inputs, mode: Mode, row: Component) -> Event:
    sources = [source for source in mode.sources if source.name in (row.source, *row.sources)]
    scfm, spill = _release(row, sources)
    if inputs.area.expand_to_room_pressure:
        spill = spill.times(760 / pressure_mmhg(inputs))
    spills: tuple[Spill, ...] = (spill,) if row.leak else ()
    planned_flow = None
    if row.is_planned_flow:
        spills, planned_flow = (), spill
    elif row.planned and row.demands_per_hour:
        spills = _series(spill, row.demands_per_hour, row.times)
        planned_flow = _daily_mean(spill, row.demands_per_hour, row.times)
    masses = [(molar_mass(each.gas), each.is_cold or leaks_liquid(row.leak)) for each in sources]
    return Event(
        row=row,
        rate=_rate(row),
        leak_scfm=scfm,
        inventory_scf=sum(map(inventory_scf, sources)) if sources else inf,
        spills=spills,
        planned_flow=planned_flow,
        valve=sources[0].isolation if row.isolated else None,
        may_rise=not sources or any(mass < 26 for mass, _ in masses),
        may_sink=not sources or any(mass > (10 if is_cold else 31) for mass, is_cold in masses),
    )


def _release(row: Component, sources: list[Source]) -> tuple[float | None, Spill]:
    """The row's flow in scfm, if it is one, and what it releases in scf."""
    if row.leak is None:
        return None, Spill()
    source = sources[0] if sources else None
    inventory = sum(map(inventory_scf, sources)) if sources else inf
    co2 = co2_share(source.gas) if source else 0.0
    if len(sources) > 1 and inventory:
        co2 = sum(co2_share(each.gas) * inventory_scf(each) for each in sources) / inventory
    count = row.count if row.planned else 1
    most = min(inventory, count * drawn_scf(row.amount, source) if row.amount else inf)
    if isinstance(row.leak, str):
        at_once = flash_fraction(sources[0]) * inventory if row.leak == "flash" else inventory
        return None, Spill(at_once_ft3=min(at_once, most) if count else 0.0, co2_share=co2)

    scfm = count * leak_scfm(row.leak, source)
    if source and source.max_flow:
        scfm = min(scfm, drawn_scfm(source.max_flow, source))
    if not scfm or not most:
        return scfm, Spill(co2_share=co2)
    tau, spent = inf, most / scfm
    if row.blowdown:
        tau = inventory / scfm
        spent = -tau * log(max(1 - most / inventory, 1 / 1000))
    over = row.leak.lasts_minutes if isinstance(row.leak, Flow) else None
    minutes = min(end for end in (spent, row.duration_minutes, over) if end is not None)
    return scfm, Spill(cfm=scfm, minutes=minutes, tau=tau, co2_share=co2)


def _repeats(per_hour: float, times: int | None) -> int:
    """A planned row starts at 0, 1/n, 2/n … for as long as that is less than 24 h."""
    in_a_day = max(1, ceil(round(24 * per_hour, 9)))
    return min(in_a_day, times or in_a_day)


def _series(spill: Spill, per_hour: float, times: int | None) -> tuple[Spill, ...]:
    """Above 60 an hour only the mean flow is solved, unless `times` packs the gas into part of the day."""
    apart, repeats = 60 / per_hour, _repeats(per_hour, times)
    if round(per_hour, 9) > 60 and repeats == _repeats(per_hour, None):
        return ()
    if spill.minutes == inf:
        return (spill,)
    if repeats > MINUTES_A_DAY:
        return (Spill(cfm=spill.total_ft3 / apart, minutes=repeats * apart, co2_share=spill.co2_share),)
    return tuple(replace(spill, start=index * apart) for index in range(repeats))


def _daily_mean(spill: Spill, per_hour: float, times: int | None) -> Spill | None:
    """A row that repeats daily or oftener is also one of the planned flows."""
    if round(24 * per_hour, 9) < 1:
        return None
    if spill.minutes == inf:
        return spill
    cfm = _repeats(per_hour, times) * spill.total_ft3 / MINUTES_A_DAY
    return Spill(cfm=cfm, minutes=inf, co2_share=spill.co2_share)
