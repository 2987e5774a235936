"""Follows many releases under many responses through time, in closed form from one change to the next.

Arrays are by period, by response, by release, or are broadcast to that.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from math import inf
from typing import NamedTuple

import numpy as np

from assessments.calculation.constants import Floats, Indices
from assessments.calculation.oxygen.balance import Periods, carried
from assessments.calculation.safeguards.responses import Responses, Stage


@dataclass(frozen=True, slots=True)
class Releases:
    """Each is a run of steps of constant spill, in its own volume V. The last axis is by release."""

    edges: Floats  # the times between its steps, from 0 to its end
    at_once: Floats  # by edge: the share of V that is released then
    spill: Floats  # by step: R/V, per minute
    natural: Floats  # the natural flow over V, per minute
    fan_share_per_ft3: Floats
    valve_delay: Floats
    has_detection: Floats
    co2_share: Floats  # of the gas, as a CO₂ sensor is sure to see it

    def __len__(self) -> int:
        return len(self.natural)

    def take(self, which: Indices | slice | list[int]) -> "Releases":
        return Releases(*(getattr(self, field.name)[..., which] for field in fields(self)))


class Passage(NamedTuple):
    """What happens in one stage. Times are from the start of the release."""

    stage: Stage
    since: Floats
    until: Floats
    periods: Periods
    release_ends: Floats  # as far as that is known by then


def follow(
    releases: Releases, responses: Responses, alarm_deficit: Floats, beyond_the_end: bool = False
) -> Iterator[Passage]:
    """Until the releases have ended, after which no deficit rises; or, with `beyond_the_end`, for ever."""
    now = np.zeros((len(responses), len(releases)))
    deficit, edges = now + releases.at_once[0], releases.edges[:, None]
    valve_delay = np.where(responses.closes_valve[:, None], releases.valve_delay, inf)
    if responses.trigger == "process":
        edges = np.minimum(edges, responses.unpowered_minutes[:, None] + valve_delay)
    spill, at_once = releases.spill[:, None], releases.at_once[1:, None]
    if beyond_the_end:
        spill, at_once = (np.concatenate([each, np.zeros_like(each[:1])]) for each in (spill, at_once))
    for stage in responses.stages:
        bounds = np.concatenate([edges, edges[:1] + inf]) if beyond_the_end else edges
        if not (now < bounds[-1]).any():
            return
        steps, until = _Steps(bounds[:-1], bounds[1:], spill, at_once), now + stage.minutes
        if stage.awaits_alarm and responses.detects.any():
            waiting = _periods(releases, steps, stage, now, until, deficit)
            until = np.where(responses.detects[:, None], waiting.time_at(alarm_deficit).min(axis=0), inf)
        periods = _periods(releases, steps, stage, now, until, deficit)
        yield Passage(stage, now, until, periods, edges[-1])
        if stage.awaits_alarm and responses.trigger == "alarm":
            edges = np.minimum(edges, until + valve_delay)
        now, deficit = until, periods.final[-1]


class _Steps(NamedTuple):
    start: Floats
    end: Floats
    spill: Floats
    at_its_end: Floats

    def between(self, since: Floats, until: Floats) -> "_Steps":
        """Those in which some release spends any of that time, and at least one."""
        if len(self.spill) <= 2:
            return self
        met = np.flatnonzero(((self.end > since) & (self.start <= until)).any(axis=(1, 2)))
        return _Steps(*(each[met[0] : met[-1] + 1] if met.size else each[:1] for each in self))


def _periods(
    releases: Releases, steps: _Steps, stage: Stage, since: Floats, until: Floats, deficit: Floats
) -> Periods:
    """A period for each step, or for each of its parts in a ramp. A step outside the stage takes no time."""
    steps, share = steps.between(since, until), releases.fan_share_per_ft3
    start = np.minimum(np.maximum(steps.start, since), until)
    with np.errstate(invalid="ignore"):
        # fmax turns ∞ − ∞ into no time.
        minutes = np.fmax(np.minimum(steps.end, until) - start, 0)
        into = np.fmax(start - since, 0) if stage.ramps else 0
    exhaust, inflow = stage.exhaust * share, stage.supply * share + steps.spill
    if stage.ramps:
        lines = (exhaust, stage.exhaust_growth * share), (inflow, stage.supply_growth * share)
        parts = _largest_flow(releases.natural, [(flow + rise * into, rise) for flow, rise in lines], minutes)
        offset, minutes, exchange, growth = (
            _in_turn(column, start.shape) for column in zip(*parts, strict=True)
        )
        start, spill = start.repeat(len(parts), axis=0) + offset, steps.spill.repeat(len(parts), axis=0)
    else:
        exchange = np.maximum(np.maximum(releases.natural, exhaust), inflow)
        spill, growth = steps.spill, np.zeros(1)
    kept, gained = carried(spill, exchange, growth, minutes)
    if steps.at_its_end.any():
        pushed_out = steps.at_its_end * ((since < steps.end) & (steps.end <= until))
        last = slice(len(kept) // len(pushed_out) - 1, None, len(kept) // len(pushed_out))
        kept[last] *= 1 - pushed_out
        gained[last] += pushed_out * (1 - gained[last])
    final = _one_after_another(kept, gained, deficit)
    at_first = np.concatenate([deficit[None], final[:-1]]) if len(final) > 1 else deficit[None]
    return Periods(start, minutes, spill, exchange, growth, at_first, final)


def _largest_flow(
    natural: Floats, lines: list[tuple[Floats, Floats]], minutes: Floats
) -> list[tuple[Floats, Floats, Floats, Floats]]:
    """Q = max(natural, E, S + R) while fans speed up: the start, length, flow and growth of each part.

    It is constant until a rising line reaches it, and follows that until the other line overtakes.
    """
    (exhaust, exhaust_growth), (inflow, inflow_growth) = lines
    level, nothing = np.maximum(np.maximum(natural, exhaust), inflow), np.zeros(1)
    with np.errstate(divide="ignore", invalid="ignore"):
        exhaust_wait, inflow_wait = (np.where(rise > 0, (level - flow) / rise, inf) for flow, rise in lines)
        steady = np.minimum(np.minimum(exhaust_wait, inflow_wait), minutes)
        exhaust_leads = exhaust_wait <= inflow_wait
        growth = np.where(exhaust_leads, exhaust_growth, inflow_growth)
        if not (exhaust_growth.any() and inflow_growth.any()):
            return [(nothing, steady, level, nothing), (steady, minutes - steady, level, growth)]
        other_growth = np.where(exhaust_leads, inflow_growth, exhaust_growth)
        behind = np.maximum(level - np.where(exhaust_leads, inflow, exhaust) - other_growth * steady, 0)
        leading = np.minimum(
            np.where(other_growth > growth, behind / (other_growth - growth), inf), minutes - steady
        )
    return [
        (nothing, steady, level, nothing),
        (steady, leading, level, growth),
        (steady + leading, minutes - steady - leading, level + growth * leading, other_growth),
    ]


def _in_turn(parts: Sequence[Floats], shape: tuple[int, ...]) -> Floats:
    """Each step's parts, before those of the next step."""
    whole = np.empty((shape[0] * len(parts), *shape[1:]))
    for position, part in enumerate(parts):
        whole[position :: len(parts)] = part
    return whole


def _one_after_another(kept: Floats, gained: Floats, deficit: Floats) -> Floats:
    """The deficit after each period. Runs of periods are joined in pairs, so n of them take log₂ n passes."""
    run = 1
    while run < len(kept):
        gained[run:] += kept[run:] * gained[:-run]
        kept[run:] = kept[run:] * kept[:-run]
        run *= 2
    return kept * deficit + gained
