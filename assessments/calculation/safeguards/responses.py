"""What the working safeguards do about a release, and the stages in which they do it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from math import inf
from typing import Literal, NamedTuple

import numpy as np

from assessments.calculation.constants import Flags, Floats, Indices
from assessments.calculation.inputs import Fan

Trigger = Literal["alarm", "process"]


class FanGroup(NamedTuple):
    """Fans that start together and blow the same way."""

    on_alarm: bool
    delay_minutes: float
    ramp_minutes: float
    direction: str

    @classmethod
    def of(cls, fan: Fan) -> "FanGroup":
        return cls(fan.start == "on-alarm", fan.delay_minutes, fan.ramp_minutes, fan.direction)


class Stage(NamedTuple):
    """A time in which the fans' flows, in cfm, are constant or linear. Arrays are by response."""

    minutes: Floats | float
    exhaust: Floats | float = 0.0
    supply: Floats | float = 0.0
    exhaust_growth: Floats | float = 0.0
    supply_growth: Floats | float = 0.0
    ramps: bool = False
    awaits_alarm: bool = False


@dataclass(frozen=True)
class Responses:
    """A line for each branch. Branches with an equal response are solved once."""

    groups: tuple[FanGroup, ...]
    trigger: Trigger | None
    unpowered_minutes: Floats
    detects: Flags
    closes_valve: Flags
    cfm: Floats  # a column for each group

    @classmethod
    def of(
        cls,
        fans: Sequence[Fan],
        trigger: Trigger | None,
        unpowered_minutes: Floats,
        detects: Flags,
        valve_works: Flags,
        running: Indices,
    ) -> "Responses":
        """`running` has a column for each fan. What changes nothing is cleared, so that equals are equal."""
        groups = tuple(dict.fromkeys(map(FanGroup.of, fans)))
        powered, cfm = unpowered_minutes < inf, np.zeros((len(detects), len(groups)))
        for fan, units in zip(fans, running.T, strict=True):
            starts = powered & detects if fan.start == "on-alarm" else powered
            cfm[:, groups.index(FanGroup.of(fan))] += starts * units * fan.flow_cfm * fan.derating
        closes = powered & valve_works & (detects if trigger == "alarm" else trigger == "process")
        waits = cfm[:, [group.on_alarm for group in groups]].any(axis=1) | (closes & (trigger == "alarm"))
        acts = closes | cfm.any(axis=1)
        return cls(groups, trigger, np.where(acts, unpowered_minutes, 0.0), waits, closes, cfm)

    def __len__(self) -> int:
        return len(self.detects)

    def take(self, which: Indices | slice | list[int]) -> "Responses":
        unpowered, closes = self.unpowered_minutes[which], self.closes_valve[which]
        return Responses(self.groups, self.trigger, unpowered, self.detects[which], closes, self.cfm[which])

    def fingerprints(self) -> list[bytes]:
        table = np.column_stack([self.unpowered_minutes, self.detects, self.closes_valve, self.cfm])
        whole, size = table.tobytes(), table[:1].nbytes
        return [whole[start : start + size] for start in range(0, len(whole), size)]

    def with_fans_running(self) -> "Responses":
        """As if none waited for the alarm."""
        return replace(self, groups=tuple(group._replace(on_alarm=False) for group in self.groups))

    @cached_property
    def stages(self) -> list[Stage]:
        return list(self._stages())

    def _stages(self) -> Iterator[Stage]:
        """Without power, until the alarm, and from then on between the fans' starts. The last never ends."""
        if self.unpowered_minutes.any():
            yield Stage(self.unpowered_minutes[:, None])
        yield self._stage(-inf, inf)._replace(awaits_alarm=True)
        if self.detects.any():
            starting = (
                group
                for group, cfm in zip(self.groups, self.cfm.T, strict=True)
                if group.on_alarm and cfm.any()
            )
            changes = {g.delay_minutes + ramped for g in starting for ramped in (0, g.ramp_minutes)}
            for start, end in pairwise(sorted({0.0, inf} | changes)):
                yield self._stage(start, end)

    def _stage(self, start: float, end: float) -> Stage:
        """In minutes after the alarm."""
        shares = np.zeros((4, len(self.groups)))
        for column, (on_alarm, delay, ramp, direction) in enumerate(self.groups):
            line = int(direction == "supply")
            if not on_alarm or start >= delay + ramp:
                shares[line, column] = 1
            elif start >= delay:
                shares[line, column], shares[line + 2, column] = (start - delay) / ramp, 1 / ramp
        exhaust, supply, exhaust_growth, supply_growth = np.einsum("kg,rg->kr", shares, self.cfm)[..., None]
        if not (ramps := bool(exhaust_growth.any() or supply_growth.any())) and not shares.any():
            return Stage(end - start)
        return Stage(end - start, exhaust, supply, exhaust_growth, supply_growth, ramps)
