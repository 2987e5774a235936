"""Follows many releases through time at once, from one change of flow to the next.

A lane is one release under one response. Fans only ever come on and spills only ever end, so the
deficit of a lane rises to one peak and then falls.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from math import inf

import numpy as np

from assessments.calculation.constants import OXYGEN_ROUNDING, Flags, Floats, Indices
from assessments.calculation.oxygen.balance import Stretch
from assessments.calculation.safeguards.ventilation import Response, Stages

DEFICIT_ROUNDING = OXYGEN_ROUNDING / 0.21
# Small enough to stay in the processor's cache, which also bounds the memory in use.
_LANES_AT_ONCE = 8192


@dataclass(frozen=True, slots=True)
class Releases:
    """Each release is a run of steps of constant spill, closed by an endless step with none."""

    first_step: Indices  # these seven are by release
    initial_deficit: Floats
    share_per_ft3: Floats  # the ventilation share over the volume
    valve_delay: Floats
    co2_share: Floats  # as a CO₂ sensor is sure to see it
    ambient_oxygen: Floats
    ambient_co2: Floats
    spill: Floats  # these three are by step: R/V, per minute
    minutes: Floats
    over: Flags

    def __len__(self) -> int:
        return len(self.first_step)

    def content(self) -> bytes:
        return b"".join(getattr(self, field.name).tobytes() for field in fields(self))

    @property
    def size_in_bytes(self) -> int:
        return sum(getattr(self, field.name).nbytes for field in fields(self))

    def has_the_steps_of(self, other: "Releases") -> bool:
        return len(self.spill) == len(other.spill) and np.array_equal(self.first_step, other.first_step)

    def differing_from(self, other: "Releases") -> Flags:
        """By release, for others with as many steps each."""
        by_release, by_step = (
            np.any([getattr(self, name) != getattr(other, name) for name in names], axis=0)
            for names in (_BY_RELEASE, _BY_STEP)
        )
        differing: Flags = by_release | np.logical_or.reduceat(by_step, self.first_step)
        return differing

    def take(self, chosen: Flags) -> "Releases":
        counts = np.diff(self.first_step, append=len(self.spill))
        steps, kept = np.repeat(chosen, counts), counts[chosen]
        return Releases(
            np.cumsum(kept) - kept,
            *(getattr(self, name)[chosen] for name in _BY_RELEASE),
            *(getattr(self, name)[steps] for name in _BY_STEP),
        )

    @classmethod
    def joined(cls, parts: Sequence["Releases"]) -> "Releases":
        offsets = np.cumsum([0] + [len(part.spill) for part in parts[:-1]])
        first_step = np.concatenate([part.first_step + at for part, at in zip(parts, offsets, strict=True)])
        rest = (np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)[1:])
        return cls(first_step, *rest)


_BY_STEP = ("spill", "minutes", "over")
_BY_RELEASE = tuple(field.name for field in fields(Releases)[1:] if field.name not in _BY_STEP)


@dataclass(slots=True)
class Lanes:
    number: Indices
    stage: Indices
    step: Indices
    share_per_ft3: Floats
    minutes_into_stage: Floats
    step_minutes_left: Floats
    deficit: Floats

    def take(self, which: Indices) -> "Lanes":
        return Lanes(*(getattr(self, field)[which] for field in self.__slots__))


# Sees each stretch before the lanes pass it, and says which of them are still of interest.
Observer = Callable[[Lanes, Stretch], Flags]


def _minutes_to_alarm(waiting: Stretch, alarm_deficit: Floats) -> Floats:
    minutes = waiting.steady_minutes_to(alarm_deficit)
    minutes[waiting.spill <= waiting.exchange * (alarm_deficit + DEFICIT_ROUNDING)] = inf
    minutes[waiting.deficit >= alarm_deficit - DEFICIT_ROUNDING] = 0
    return minutes


class March:
    """Lane n is `releases[release[n]]` under `responses[response[n]]`. `alarm_deficit` is by release."""

    def __init__(
        self,
        releases: Releases,
        responses: Sequence[Response],
        release: Indices,
        response: Indices,
        alarm_deficit: Floats,
    ) -> None:
        self.releases, self.release, self.response = releases, release, response
        self.stages = Stages.of(responses)
        self.alarm_deficit = alarm_deficit
        self._alarm_closes_valve = np.array([each.valve == "alarm" for each in responses])
        self._switch_trips_at = np.array(
            [each.unpowered_minutes if each.valve == "process" else inf for each in responses]
        )
        self._has_supply = self.stages.supply.any()
        self._stage_ramps = (self.stages.exhaust_growth > 0) | (self.stages.supply_growth > 0)
        self._last_step = releases.over.nonzero()[0]
        # By lane: how long its valve stays open after its present step.
        self._open_after_step = np.full(len(release), inf)

    def __len__(self) -> int:
        return len(self.release)

    def run(self, observe: Observer) -> None:
        with np.errstate(divide="ignore", invalid="ignore"):
            for start in range(0, len(self), _LANES_AT_ONCE):
                lanes = self._start(np.arange(start, min(start + _LANES_AT_ONCE, len(self))))
                while lanes.number.size:
                    stretch, stage_left = self._next_stretch(lanes)
                    going_on = (observe(lanes, stretch) & (stretch.minutes < inf)).nonzero()[0]
                    lanes.deficit = stretch.final
                    if going_on.size == lanes.number.size:
                        self._pass(lanes, stretch.minutes, stage_left)
                    else:
                        lanes = lanes.take(going_on)
                        self._pass(lanes, stretch.minutes[going_on], stage_left[going_on])

    def _start(self, number: Indices) -> Lanes:
        release, response = self.release[number], self.response[number]
        step = self.releases.first_step[release]
        step_minutes = self.releases.minutes[step]
        if (self._switch_trips_at < inf).any():
            closes = self._switch_trips_at[response] + self.releases.valve_delay[release]
            step_minutes = np.minimum(step_minutes, closes)
            self._open_after_step[number] = np.where(closes < inf, closes - step_minutes, inf)
        return Lanes(
            number=number,
            stage=self.stages.first[response],
            step=step,
            share_per_ft3=self.releases.share_per_ft3[release],
            minutes_into_stage=np.zeros(number.size),
            step_minutes_left=step_minutes,
            deficit=self.releases.initial_deficit[release],
        )

    def _next_stretch(self, lanes: Lanes) -> tuple[Stretch, Floats]:
        """The stretch up to each lane's next change, and the time that is left of its stage."""
        stages, stage, into = self.stages, lanes.stage, lanes.minutes_into_stage
        spill = self.releases.spill[lanes.step]
        exhaust = stages.exhaust[stage] * lanes.share_per_ft3
        inflow = stages.supply[stage] * lanes.share_per_ft3 if self._has_supply else 0.0
        if self._stage_ramps[stage].any():
            exhaust_growth = stages.exhaust_growth[stage] * lanes.share_per_ft3
            inflow_growth = stages.supply_growth[stage] * lanes.share_per_ft3
            exhaust, inflow = exhaust + exhaust_growth * into, inflow + inflow_growth * into + spill
            # Q = max(E, S + R) follows one line until the other overtakes it. On a tie it takes the steeper.
            exchange, lead = np.maximum(exhaust, inflow), exhaust - inflow
            lead *= np.abs(lead) > 1e-12 * exchange
            growth = np.maximum(exhaust_growth * (lead >= 0), inflow_growth * (lead <= 0))
            overtaken = lead / (inflow_growth - exhaust_growth)
            overtaken[~(overtaken > 0)] = inf
        else:
            exchange = np.maximum(exhaust, inflow + spill)
            growth, overtaken = np.zeros(stage.size), np.full(stage.size, inf)

        stage_left = np.maximum(stages.minutes[stage] - into, 0)
        stretch = Stretch(
            lanes.deficit, spill, exchange, growth, np.minimum(overtaken, lanes.step_minutes_left)
        )
        waiting = stages.awaits_alarm[stage].nonzero()[0]
        if waiting.size:
            alarm_deficit = self.alarm_deficit[self.release[lanes.number[waiting]]]
            stage_left[waiting] = _minutes_to_alarm(stretch.take(waiting), alarm_deficit)
        np.minimum(stretch.minutes, stage_left, out=stretch.minutes)
        return stretch, stage_left

    def _pass(self, lanes: Lanes, minutes: Floats, stage_left: Floats) -> None:
        stage_ends = minutes >= stage_left
        lanes.minutes_into_stage = (lanes.minutes_into_stage + minutes) * ~stage_ends
        lanes.step_minutes_left -= minutes
        if self._alarm_closes_valve.any():
            self._close_valves(lanes, stage_ends & self.stages.awaits_alarm[lanes.stage])
        lanes.stage += stage_ends
        step_ends = (lanes.step_minutes_left <= 0).nonzero()[0]
        if not step_ends.size:
            return
        number = lanes.number[step_ends]
        still_open = self._open_after_step[number]
        step = np.where(still_open <= 0, self._last_step[self.release[number]], lanes.step[step_ends] + 1)
        step_minutes = np.minimum(
            self.releases.minutes[step], np.where(self.releases.over[step], inf, still_open)
        )
        lanes.step[step_ends], lanes.step_minutes_left[step_ends] = step, step_minutes
        self._open_after_step[number] = np.where(still_open < inf, still_open - step_minutes, inf)

    def _close_valves(self, lanes: Lanes, alarmed: Flags) -> None:
        has_valve = self._alarm_closes_valve[self.response[lanes.number]]
        closing = (alarmed & has_valve & ~self.releases.over[lanes.step]).nonzero()[0]
        delay = self.releases.valve_delay[self.release[lanes.number[closing]]]
        lanes.step_minutes_left[closing] = np.minimum(lanes.step_minutes_left[closing], delay)
        self._open_after_step[lanes.number[closing]] = delay - lanes.step_minutes_left[closing]
