"""The course of one event under one response, stretch by stretch."""

from dataclasses import dataclass, replace
from math import inf

import numpy as np

from assessments.calculation.constants import Flags, Indices
from assessments.calculation.oxygen.balance import Stretch
from assessments.calculation.oxygen.lowest import lay_out
from assessments.calculation.oxygen.time_stepping import Lanes, Releases
from assessments.calculation.result import ModeResult
from assessments.calculation.risk.blocks import Block, alarm_of
from assessments.calculation.risk.branches import locate
from assessments.calculation.risk.outcomes import Risk
from assessments.calculation.safeguards.ventilation import Response


@dataclass(frozen=True, slots=True)
class Period:
    """Flows are those at its start, in cfm of the event's own space. `stretch` has one element."""

    start: float
    minutes: float
    stretch: Stretch
    spill: float
    exhaust: float
    supply: float
    growth: float  # of Q, in cfm per minute
    release_is_over: bool
    awaits_alarm: bool
    stage: int  # it changes with what the fans do

    @property
    def end(self) -> float:
        return self.start + self.minutes

    @property
    def exchange(self) -> float:
        return max(self.exhaust, self.supply + self.spill)

    def goes_on_as(self, later: "Period") -> bool:
        """Whether the change between two periods makes no difference to oxygen."""
        mine, theirs = (
            (each.spill, each.exchange, each.release_is_over, each.awaits_alarm) for each in (self, later)
        )
        return mine == theirs and not (self.growth or later.growth)

    def lengthened(self, minutes: float) -> "Period":
        stretch = replace(self.stretch, minutes=self.stretch.minutes + minutes)
        return replace(self, minutes=self.minutes + minutes, stretch=stretch)

    @property
    def minutes_to_peak(self) -> float | None:
        """Where oxygen turns upward inside a ramp."""
        return float(self.stretch.minutes_to_turn()[0]) if self.stretch.turning().size else None


@dataclass(frozen=True, slots=True)
class Course:
    ambient: float
    volume_ft3: float
    periods: tuple[Period, ...]

    def oxygen(self, period: Period, minutes_in: float) -> float:
        return self.levels(period, [minutes_in])[0]

    def levels(self, period: Period, minutes_in: list[float]) -> list[float]:
        repeated = period.stretch.take(np.zeros(len(minutes_in), np.intp))
        deficit = repeated.deficit_after(np.array(minutes_in, float))
        levels: list[float] = (self.ambient * (1 - np.clip(deficit, 0, 1))).tolist()
        return levels

    @property
    def falling(self) -> list[Period]:
        """The periods in which oxygen falls."""
        return [p for p in self.periods if p.minutes and p.spill > p.exchange * p.stretch.deficit[0]]

    @property
    def alarm_minutes(self) -> float | None:
        waiting = [period.end for period in self.periods if period.awaits_alarm]
        return waiting[-1] if waiting and waiting[-1] < inf else None

    @property
    def end_minutes(self) -> float | None:
        return next((period.start for period in self.periods if period.release_is_over), None)


def members_of(risk: Risk, position: int) -> Indices:
    """The event alone, or with the planned flows that it is solved with."""
    return risk.events.with_planned_groups(np.arange(len(risk.events)) == position)


def block_of(risk: Risk, position: int) -> Block:
    block = locate(risk, position)[0].block
    return Block(risk.events, members_of(risk, position), block.safeguards, block.flows, block.ft3_per_scf)


def follow_planned_co2(mode: ModeResult, block: Block, response: Response) -> Course | None:
    """As if the CO₂ of planned flows were all that they release. None for any other event."""
    return follow(mode, block, response, block.planned_co2[0]) if block.planned_co2 else None


def follow(mode: ModeResult, block: Block, response: Response, releases: Releases | None = None) -> Course:
    march, _ = lay_out([(releases or block.releases, [response])], alarm_of(mode.inputs))
    volume, share = float(block.events.volume_ft3[0]), float(block.events.ventilation_share[0])
    periods: list[Period] = []

    def record(lanes: Lanes, stretch: Stretch) -> Flags:
        stages, stage, into = march.stages, lanes.stage[0], lanes.minutes_into_stage[0]
        period = Period(
            start=periods[-1].end if periods else 0.0,
            minutes=float(stretch.minutes[0]),
            stretch=stretch,
            spill=float(stretch.spill[0] * volume),
            exhaust=float((stages.exhaust[stage] + stages.exhaust_growth[stage] * into) * share),
            supply=float((stages.supply[stage] + stages.supply_growth[stage] * into) * share),
            growth=float(stretch.growth[0] * volume),
            release_is_over=bool(march.releases.over[lanes.step[0]]),
            awaits_alarm=bool(stages.awaits_alarm[stage]),
            stage=int(stage),
        )
        if periods and periods[-1].goes_on_as(period):
            periods[-1] = periods[-1].lengthened(period.minutes)
        else:
            periods.append(period)
        return np.ones(1, bool)

    march.run(record)
    return Course(float(block.events.ambient_oxygen[0]), volume, tuple(periods))
