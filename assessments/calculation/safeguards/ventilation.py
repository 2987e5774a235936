"""What the working safeguards do in one branch, laid out as stages in time."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import Literal, NamedTuple

import numpy as np

from assessments.calculation.constants import Flags, Floats, Indices

Trigger = Literal["alarm", "process"]


class AlarmFans(NamedTuple):
    """Fans that start together after the alarm."""

    delay_minutes: float
    ramp_minutes: float
    exhaust_cfm: float
    supply_cfm: float


class Response(NamedTuple):
    """All that a branch does about a release. Branches with an equal response are solved once."""

    natural_cfm: float = 0.0
    unpowered_minutes: float = 0.0
    exhaust_cfm: float = 0.0  # of the fans that always run
    supply_cfm: float = 0.0
    detects: bool = False
    alarm_fans: tuple[AlarmFans, ...] = ()
    valve: Trigger | None = None


class _Stage(NamedTuple):
    minutes: float
    exhaust: float
    exhaust_growth: float = 0.0
    supply: float = 0.0
    supply_growth: float = 0.0
    awaits_alarm: bool = False


@dataclass(frozen=True, slots=True)
class Stages:
    """The stages of several responses, end to end. Flows are in cfm, and linear within a stage.

    `exhaust` is the larger of the natural flow and the exhaust fans. A stage that awaits the alarm
    ends with it; the last stage of a response never ends.
    """

    first: Indices  # by response
    minutes: Floats
    exhaust: Floats
    exhaust_growth: Floats
    supply: Floats
    supply_growth: Floats
    awaits_alarm: Flags

    @classmethod
    def of(cls, responses: Sequence[Response]) -> "Stages":
        first, stages = [], list[_Stage]()
        for response in responses:
            first.append(len(stages))
            stages += _stages(response)
        minutes, exhaust, exhaust_growth, supply, supply_growth, awaits = np.array(stages, float).T.copy()
        return cls(np.array(first), minutes, exhaust, exhaust_growth, supply, supply_growth, awaits > 0)


def _stages(response: Response) -> list[_Stage]:
    natural = response.natural_cfm
    stages = [_Stage(response.unpowered_minutes, natural)] if response.unpowered_minutes else []
    exhaust = max(natural, response.exhaust_cfm)
    stages.append(_Stage(inf, exhaust, supply=response.supply_cfm, awaits_alarm=response.detects))
    if response.detects:
        starts = {fans.delay_minutes for fans in response.alarm_fans}
        at_speed = {fans.delay_minutes + fans.ramp_minutes for fans in response.alarm_fans}
        for start, end in pairwise(sorted({0.0, inf} | starts | at_speed)):
            stages += _at_least(natural, _after_alarm(response, start, end))
    return stages


def _after_alarm(response: Response, start: float, end: float) -> _Stage:
    exhaust, exhaust_growth, supply, supply_growth = response.exhaust_cfm, 0.0, response.supply_cfm, 0.0
    for delay, ramp, exhaust_cfm, supply_cfm in response.alarm_fans:
        if start >= delay + ramp:
            exhaust += exhaust_cfm
            supply += supply_cfm
        elif start >= delay:
            exhaust += exhaust_cfm * (start - delay) / ramp
            supply += supply_cfm * (start - delay) / ramp
            exhaust_growth += exhaust_cfm / ramp
            supply_growth += supply_cfm / ramp
    return _Stage(end - start, exhaust, exhaust_growth, supply, supply_growth)


def _at_least(natural_cfm: float, stage: _Stage) -> list[_Stage]:
    """The stage with its exhaust raised to the natural flow, split where the fans overtake that."""
    if stage.exhaust >= natural_cfm:
        return [stage]
    overtakes = (natural_cfm - stage.exhaust) / stage.exhaust_growth if stage.exhaust_growth else inf
    before = _Stage(min(overtakes, stage.minutes), natural_cfm, 0.0, stage.supply, stage.supply_growth)
    if overtakes >= stage.minutes:
        return [before]
    supply = stage.supply + stage.supply_growth * overtakes
    return [before, stage._replace(minutes=stage.minutes - overtakes, exhaust=natural_cfm, supply=supply)]
