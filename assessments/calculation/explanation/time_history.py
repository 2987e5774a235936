"""The air of one release under one response, period by period."""

from dataclasses import dataclass, replace
from math import inf, isclose, isnan

import numpy as np

from assessments.calculation.constants import Floats
from assessments.calculation.oxygen.balance import Periods
from assessments.calculation.oxygen.integration import Passage, Releases, follow
from assessments.calculation.oxygen.lowest import Air, highest_deficit, times
from assessments.calculation.safeguards.responses import Responses


@dataclass(frozen=True, slots=True)
class Period:
    """Flows are those at its start, in cfm of the event's own volume. `balance` has one element."""

    start: float
    minutes: float
    balance: Periods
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
    def deficit(self) -> float:
        return float(self.balance.deficit[0])

    @property
    def exchange(self) -> float:
        return max(self.exhaust, self.supply + self.spill)

    def goes_on_as(self, later: "Period") -> bool:
        """Whether the change between two periods makes no difference to oxygen."""
        mine, theirs = (
            (each.spill, each.exchange, each.release_is_over, each.awaits_alarm) for each in (self, later)
        )
        return mine == theirs and not (self.growth or later.growth)

    def joined(self, later: "Period") -> "Period":
        balance = replace(
            self.balance, minutes=self.balance.minutes + later.minutes, final=later.balance.final
        )
        return replace(self, minutes=self.minutes + later.minutes, balance=balance)

    @property
    def minutes_to_peak(self) -> float | None:
        """Where oxygen turns upward inside a ramp."""
        return float(self.balance.minutes_to_turn()[0]) if self.growth and self.balance.turning()[0] else None


@dataclass(frozen=True, slots=True)
class TimeHistory:
    """`ambient` and `ambient_co2` are of the air that it starts from. None is "never"."""

    ambient: float
    ambient_co2: float
    volume_ft3: float
    co2_share: float
    alarm_oxygen: float
    periods: tuple[Period, ...]
    highest_deficit: float
    alarm_minutes: float | None
    end_minutes: float | None
    minutes_to_18: float | None
    recovery_minutes: float | None

    @property
    def lowest_oxygen(self) -> float:
        return self.ambient * (1 - self.highest_deficit)

    @property
    def highest_co2(self) -> float:
        return min(1.0, self.ambient_co2 + self.co2_share * self.highest_deficit)

    def oxygen(self, period: Period, minutes_in: float) -> float:
        return self.levels(period, [minutes_in])[0]

    def levels(self, period: Period, minutes_in: list[float]) -> list[float]:
        deficit = period.balance.deficit_after(np.array(minutes_in, float))
        levels: list[float] = (self.ambient * (1 - np.clip(deficit, 0, 1))).tolist()
        return levels

    @property
    def falling(self) -> list[Period]:
        """The periods in which oxygen falls."""
        return [each for each in self.periods if each.spill > each.exchange * each.deficit]

    def ends_with_the_alarm(self, period: Period) -> bool:
        return period.awaits_alarm and isclose(period.end, self.alarm_minutes or 0)


def time_history(
    release: Releases, response: Responses, start: Air, alarm: Floats, volume_ft3: float
) -> TimeHistory:
    periods: list[Period] = []
    alarm_minutes = end = inf
    is_a_series_at_once = bool(release.at_once[1:].any())
    for stage, passage in enumerate(follow(release, response, alarm, beyond_the_end=True)):
        awaits_alarm, end = (
            passage.stage.awaits_alarm and bool(response.detects[0]),
            passage.release_ends.item(),
        )
        alarm_minutes = passage.until.item() if awaits_alarm else alarm_minutes
        for index in passage.periods.minutes[:, 0, 0].nonzero()[0].tolist():
            period = _period(release, passage, index, volume_ft3, awaits_alarm, stage)
            if periods and periods[-1].goes_on_as(period) and not is_a_series_at_once:
                period = periods.pop().joined(period)
            periods.append(period)
    ambient = start.oxygen.item()
    to_18, recovery = times(release, response, alarm, start.oxygen).ravel().tolist()
    return TimeHistory(
        ambient,
        start.co2.item(),
        volume_ft3,
        release.co2_share.item(),
        ambient * (1 - alarm.item()),
        tuple(periods),
        highest_deficit(release, response, alarm).item(),
        *(None if isnan(each) or each == inf else each for each in (alarm_minutes, end, to_18, recovery)),
    )


def _period(
    release: Releases, passage: Passage, index: int, volume_ft3: float, awaits_alarm: bool, stage: int
) -> Period:
    balance = passage.periods.one(index)
    start, share = balance.start.item(), release.fan_share_per_ft3.item() * volume_ft3
    into, fans = start - passage.since.item(), passage.stage
    exhaust, supply = (
        float(np.sum(flow + growth * into)) * share
        for flow, growth in ((fans.exhaust, fans.exhaust_growth), (fans.supply, fans.supply_growth))
    )
    return Period(
        start=start,
        minutes=balance.minutes.item(),
        balance=balance,
        spill=balance.spill.item() * volume_ft3,
        exhaust=max(exhaust, release.natural.item() * volume_ft3),
        supply=supply,
        growth=balance.growth.item() * volume_ft3,
        release_is_over=start >= passage.release_ends.item(),
        awaits_alarm=awaits_alarm,
        stage=stage,
    )
