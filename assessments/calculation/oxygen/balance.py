"""Closed forms of the oxygen balance over a period in which the flows are constant or linear.

With the deficit d = 1 − C/C₀, the balance V·dC/dt = C₀·(Q − R) − Q·C becomes d′ = r − (q + b·t)·d,
where r = R/V and q + b·t = Q/V. Times are in minutes.
"""

from dataclasses import dataclass
from functools import cache
from math import inf

import numpy as np

from assessments.calculation.constants import OXYGEN_ROUNDING, Flags, Floats

DEFICIT_ROUNDING = OXYGEN_ROUNDING / 0.21
_TABLE_END = 20.0


def dawson(x: Floats) -> Floats:
    from scipy.special import dawsn

    values: Floats = dawsn(x)
    return values


def _chosen(which: Flags, *arrays: Floats) -> list[Floats]:
    at = np.flatnonzero(which)
    return [(each if each.shape == which.shape else each + np.zeros(which.shape)).take(at) for each in arrays]


def carried(spill: Floats, exchange: Floats, growth: Floats, minutes: Floats) -> tuple[Floats, Floats]:
    """The deficit at the end is `kept` × that at the start + `gained`. The arrays broadcast to `minutes`.

    With a constant flow, kept = exp(−q·t) and gained = r/q·(1 − kept). In a ramp, kept = exp(x₀² − x²) and
    gained = 2·r/√(2b)·(D(x) − kept·D(x₀)), where D is Dawson's integral and x = (q + b·t)/√(2b).
    """
    with np.errstate(invalid="ignore"):
        # fmax turns the 0/0 and 0·∞ of a sealed room with no spill into "nothing changes".
        changed = -np.expm1(-np.fmax(exchange * minutes, 0))
        kept, gained = 1 - changed, np.fmax(spill / exchange, 0) * changed
    if growth.any() and (ramps := (growth > 0) & (minutes > 0)).any():
        spill, exchange, growth, minutes = _chosen(ramps, spill, exchange, growth, minutes)
        root, rise = np.sqrt(2 * growth), growth * minutes
        kept[ramps] = decay = np.exp(-minutes * (exchange + rise / 2))
        gained[ramps] = (
            2 * spill / root * (dawson((exchange + rise) / root) - decay * dawson(exchange / root))
        )
    return kept, gained


@dataclass(frozen=True)
class Periods:
    """Arrays that broadcast to one shape. `minutes` may be 0, and may be infinite where `growth` is 0."""

    start: Floats
    minutes: Floats
    spill: Floats  # r
    exchange: Floats  # q, never less than r
    growth: Floats  # b, never negative
    deficit: Floats  # d at the start
    final: Floats  # d at the end, with what is then released at once

    def take(self, which: Flags) -> "Periods":
        return Periods(*_chosen(which, *vars(self).values()))

    def one(self, index: int) -> "Periods":
        """Of one release under one response."""
        return Periods(*(np.ravel(each)[[min(index, each.size - 1)]] for each in vars(self).values()))

    def deficit_after(self, minutes: Floats) -> Floats:
        kept, gained = carried(self.spill, self.exchange, self.growth, minutes)
        return kept * self.deficit + gained

    def highest(self) -> Floats:
        """The largest deficit, which lies inside a period where a ramping fan overtakes the spill."""
        highest = np.maximum(self.deficit, self.final)
        if self.growth.any() and (turning := self.turning()).any():
            inside = self.take(turning)
            highest[turning] = np.maximum(highest[turning], inside.deficit_after(inside.minutes_to_turn()))
        return highest

    def turning(self) -> Flags:
        """Whether the deficit peaks inside a ramp."""
        with np.errstate(invalid="ignore"):
            ends_falling = self.spill < (self.exchange + self.growth * self.minutes) * self.final
        return (self.growth > 0) & (self.spill > self.exchange * self.deficit) & ends_falling

    def minutes_to_turn(self) -> Floats:
        """d′ = 0 where exp(x²)·(2·D(x) − 1/x) = w·exp(x₀²). The left side is one curve for every ramp."""
        root = np.sqrt(2 * self.growth)
        start = self.exchange / root
        w = 2 * dawson(start) - self.deficit * root / self.spill
        target = np.arcsinh(w * np.exp(np.minimum(start, _TABLE_END) ** 2))
        levels, logs = _turning_curve()
        minutes = (np.exp(np.interp(target, levels, logs)) - start) * root / self.growth
        # Past the table the left side is exp(x²)/(2·x³), and x² − x₀² counts the air changes.
        if (far := (start >= _TABLE_END) | (target >= levels[-1])).any():
            square, changes = start[far] ** 2, np.zeros(1)
            for _ in range(3):
                reached = square + changes
                changes = np.log(np.maximum(2 * w[far] * reached**1.5 / (1 + 1.5 / reached), 1))
            minutes[far] = self.take(far)._minutes_for(changes)
        inside: Floats = np.clip(minutes, 0, self.minutes)
        return inside

    def _minutes_for(self, air_changes: Floats) -> Floats:
        """Solves q·t + b·t²/2 = air changes."""
        minutes: Floats = (2 * air_changes) / (
            self.exchange + np.sqrt(self.exchange**2 + 2 * self.growth * air_changes)
        )
        return minutes

    def time_at(self, level: Floats) -> Floats:
        """When the deficit is first at a level in each period; infinite if it is not.

        A level that is only approached for ever is never reached.
        """
        there = self.deficit >= level - DEFICIT_ROUNDING
        time = np.where(there, self.start, inf)
        rises = ~there & (self.spill > self.exchange * (np.minimum(level, 1) + DEFICIT_ROUNDING))
        passes = rises & (self.final >= level)
        if self.growth.any() and (may_turn := rises & ~passes & self.turning()).any():
            passes[may_turn] = self.take(may_turn).highest() >= _chosen(may_turn, level)[0]
        if passes.any():
            rising = self.take(passes)
            time[passes] = rising.start + rising._minutes_to_rise_to(*_chosen(passes, level))
        return time

    def _minutes_to_rise_to(self, level: Floats) -> Floats:
        minutes = np.log1p((level - self.deficit) / (self.spill / self.exchange - level)) / self.exchange
        if (ramps := self.growth > 0).any():
            # The rise is concave, so Newton's method closes in from below and cannot overshoot.
            ramp, guess, level = self.take(ramps), minutes[ramps], level[ramps]
            for _ in range(60):
                reached = ramp.deficit_after(guess)
                short = np.where(level - reached > 1e-13, level - reached, 0)
                if not short.any():
                    break
                slope = ramp.spill - (ramp.exchange + ramp.growth * guess) * reached
                guess += short / np.maximum(slope, 1e-300)
            minutes[ramps] = guess
        inside: Floats = np.minimum(minutes, self.minutes)
        return inside

    def minutes_to_fall_to(self, deficit: Floats) -> Floats:
        """For periods with no spill that start above the level and pass it."""
        return self._minutes_for(np.log(self.deficit / deficit))


@cache
def _turning_curve() -> tuple[Floats, Floats]:
    """asinh of the curve against ln x. An error in x moves the peak only by its square."""
    x = np.geomspace(1e-6, _TABLE_END, 8192)
    return np.arcsinh(np.exp(x**2) * (2 * dawson(x) - 1 / x)), np.log(x)
