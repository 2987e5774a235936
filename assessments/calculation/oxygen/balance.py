"""Closed forms of the oxygen balance over a stretch of time in which the flows are constant or linear.

With the deficit d = 1 − C/C₀, the balance V·dC/dt = C₀·(Q − R) − Q·C becomes d′ = r − (q + b·t)·d,
where r = R/V and q + b·t = Q/V. Times are in minutes.
"""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from assessments.calculation.constants import Floats, Indices

_TABLE_END = 20.0


def dawson(x: Floats) -> Floats:
    from scipy.special import dawsn

    values: Floats = dawsn(x)
    return values


@dataclass(frozen=True)
class Stretch:
    """One stretch for each of many releases. `minutes` may be infinite where `growth` is 0."""

    deficit: Floats  # d at the start
    spill: Floats  # r
    exchange: Floats  # q, never less than r
    growth: Floats  # b, never negative
    minutes: Floats

    def take(self, which: Indices) -> "Stretch":
        return Stretch(
            self.deficit[which],
            self.spill[which],
            self.exchange[which],
            self.growth[which],
            self.minutes[which],
        )

    @cached_property
    def _ramps(self) -> Indices:
        return (self.growth > 0).nonzero()[0]

    @cached_property
    def final(self) -> Floats:
        return self.deficit_after(self.minutes)

    @cached_property
    def final_slope(self) -> Floats:
        """NaN where the stretch never ends."""
        with np.errstate(invalid="ignore"):
            slope: Floats = self.spill - (self.exchange + self.growth * self.minutes) * self.final
        return slope

    def deficit_after(self, minutes: Floats) -> Floats:
        with np.errstate(invalid="ignore"):
            # fmax turns the 0/0 and 0·∞ of a sealed room with no spill into "nothing changes".
            settled = np.fmax(self.spill / self.exchange, 0)
            progress = -np.expm1(-np.fmax(self.exchange * minutes, 0))
        deficit: Floats = self.deficit + (settled - self.deficit) * progress
        if self._ramps.size:
            deficit[self._ramps] = self.take(self._ramps)._in_ramp(minutes[self._ramps])
        return deficit

    def _in_ramp(self, minutes: Floats) -> Floats:
        """d = d₀·e + 2·r/√(2b)·(D(x) − e·D(x₀)): D is Dawson's integral, x = q/√(2b), e = exp(x₀² − x²)."""
        root, rise = np.sqrt(2 * self.growth), self.growth * minutes
        decay = np.exp(-minutes * (self.exchange + rise / 2))
        gathered = dawson((self.exchange + rise) / root) - decay * dawson(self.exchange / root)
        deficit: Floats = self.deficit * decay + 2 * self.spill / root * gathered
        return deficit

    def highest(self) -> Floats:
        """The largest deficit, which lies inside the stretch where a ramping fan overtakes the spill."""
        highest = np.maximum(self.deficit, self.final)
        if self._ramps.size and (turning := self.turning()).size:
            inside = self.take(turning)
            highest[turning] = np.maximum(highest[turning], inside._in_ramp(inside.minutes_to_turn()))
        return highest

    def turning(self) -> Indices:
        """The stretches whose deficit peaks inside a ramp."""
        starts_rising = self.spill > self.exchange * self.deficit
        return ((self.growth > 0) & starts_rising & (self.final_slope < 0)).nonzero()[0]

    def minutes_to_turn(self) -> Floats:
        """d′ = 0 where exp(x²)·(2·D(x) − 1/x) = w·exp(x₀²). The left side is one curve for every ramp."""
        root = np.sqrt(2 * self.growth)
        start = self.exchange / root
        w = 2 * dawson(start) - self.deficit * root / self.spill
        target = np.arcsinh(w * np.exp(np.minimum(start, _TABLE_END) ** 2))
        levels, logs = _turning_curve()
        minutes = (np.exp(np.interp(target, levels, logs)) - start) * root / self.growth
        # Past the table the left side is exp(x²)/(2·x³), and x² − x₀² counts the air changes.
        far = ((start >= _TABLE_END) | (target >= levels[-1])).nonzero()[0]
        if far.size:
            square, changes = start[far] ** 2, np.zeros(far.size)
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

    def steady_minutes_to(self, deficit: Floats) -> Floats:
        """When a rising deficit reaches a level, if the flows stay as they start."""
        settled = self.spill / self.exchange
        minutes: Floats = np.log1p((deficit - self.deficit) / (settled - deficit)) / self.exchange
        return minutes

    def minutes_to_rise_to(self, deficit: Floats) -> Floats:
        """For stretches that start below the level and pass it."""
        minutes = self.steady_minutes_to(deficit)
        if self._ramps.size:
            # The rise is concave, so Newton's method closes in from below and cannot overshoot.
            ramp, guess, level = self.take(self._ramps), minutes[self._ramps], deficit[self._ramps]
            for _ in range(60):
                reached = ramp._in_ramp(guess)
                short = np.where(level - reached > 1e-13, level - reached, 0)
                if not short.any():
                    break
                guess += short / np.maximum(
                    ramp.spill - (ramp.exchange + ramp.growth * guess) * reached, 1e-300
                )
            minutes[self._ramps] = guess
        return np.minimum(minutes, self.minutes)

    def minutes_to_fall_to(self, deficit: Floats) -> Floats:
        """For stretches with no spill that start above the level and pass it."""
        return self._minutes_for(np.log(self.deficit / deficit))


@cache
def _turning_curve() -> tuple[Floats, Floats]:
    """asinh of the curve against ln x. An error in x moves the peak only by its square."""
    x = np.geomspace(1e-6, _TABLE_END, 8192)
    return np.arcsinh(np.exp(x**2) * (2 * dawson(x) - 1 / x)), np.log(x)
