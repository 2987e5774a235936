"""The event tree: every combination of working and failed safeguards, with its probability.

Branches that differ only in why a fan has failed are one combination here. `branches.py` tells them apart.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import inf, prod
from typing import NamedTuple

import numpy as np

from assessments.calculation.constants import Flags, Floats, Indices
from assessments.calculation.inputs import CommonCause, Fan, Power
from assessments.calculation.safeguards.fan_failures import FanSet, can_strike, grid
from assessments.calculation.safeguards.identity import BACKUP_POWER, DETECTION, POWER, Safeguard
from assessments.calculation.safeguards.responses import Responses, Trigger

# What the valve does in a combination. Its q is each event's own.
VALVE_FAILS, VALVE_WORKS, NO_VALVE = range(3)

# Samples of each safeguard's unavailability.
Unavailabilities = Callable[[Safeguard], Floats]


def power_q(power: Power | None) -> float:
    if power is None:
        return 0.0
    return power.unavailability.q * (power.backup_unavailability.q if power.backup_unavailability else 1)


class Trunk(NamedTuple):
    """Whether power and detection work; None where that cannot matter."""

    power: bool | None
    detection: bool | None
    unpowered_minutes: float = 0.0

    def chance(self, q: Unavailabilities) -> Floats:
        power, chance = q(POWER) * q(BACKUP_POWER), np.ones(1)
        for works, own in ((self.power, power), (self.detection, q(DETECTION))):
            chance = chance * (1 if works is None else 1 - own if works else own)
        return chance


def fan_chances(sets: tuple[FanSet, ...], q: Unavailabilities) -> Floats:
    """A line for each combination of these fans, and a column for each sample."""
    chances = np.ones((1, len(q(POWER))))
    for each in sets:
        chances = each.chances([q(Safeguard("fan", fan.name)) for fan in each.fans], chances)
    return chances


def _outcomes(q: float) -> list[bool]:
    return [True] * (q < 1) + [False] * (q > 0)


@dataclass(frozen=True)
class EventTree:
    """What can act on a release. `detection_q` is None where no alarm can sound.

    `fans` includes those with no unit in service, so that a mode's responses compare with its outages'.
    """

    power: Power | None = None
    detection_q: float | None = None
    fans: tuple[Fan, ...] = ()
    valve: Trigger | None = None
    common_causes: tuple[CommonCause, ...] = ()

    @property
    def needs_power(self) -> bool:
        return self.valve is not None or any(fan.count for fan in self.fans)

    @property
    def awaits_alarm(self) -> bool:
        return self.valve == "alarm" or any(fan.count and fan.start == "on-alarm" for fan in self.fans)

    @cached_property
    def trunks(self) -> list[Trunk]:
        powers = [Trunk(None, None)]
        if self.power and self.needs_power:
            outage = inf if self.power.outage_minutes is None else self.power.outage_minutes
            powers = [
                Trunk(works, None, 0.0 if works else outage) for works in _outcomes(power_q(self.power))
            ]
        if self.detection_q is None or not self.awaits_alarm:
            return powers
        return [
            trunk._replace(detection=works)
            for trunk in powers
            for works in (_outcomes(self.detection_q) if trunk.unpowered_minutes < inf else [None])
        ]

    def fan_sets(self, trunk: Trunk) -> tuple[FanSet, ...]:
        """The fans that can start: those of each common cause, and then the others."""
        if trunk.unpowered_minutes == inf:
            return ()
        fans, sets = [f for f in self.fans if f.count and (trunk.detection or f.start == "always")], []
        for cause in self.common_causes:
            if can_strike(cause, self.fans) and (own := tuple(fan for fan in fans if fan.name in cause.fans)):
                sets.append(FanSet(own, cause.beta, cause.name))
                fans = [fan for fan in fans if fan.name not in cause.fans]
        return (*sets, FanSet(tuple(fans)))

    def valve_states(self, trunk: Trunk) -> list[int]:
        can_close = self.valve == "process" or (self.valve == "alarm" and trunk.detection)
        return [VALVE_WORKS, VALVE_FAILS] if can_close and trunk.unpowered_minutes < inf else [NO_VALVE]

    def size(self) -> int:
        """The number of combinations, without building them."""
        return sum(self.fan_combinations(trunk) * len(self.valve_states(trunk)) for trunk in self.trunks)

    def fan_combinations(self, trunk: Trunk) -> int:
        return prod(each.size() for each in self.fan_sets(trunk))

    @cached_property
    def _combinations(self) -> tuple[Responses, Indices]:
        names, parts, valves = [fan.name for fan in self.fans], [], []
        for trunk in self.trunks:
            sets = self.fan_sets(trunk)
            lines = grid([*(each.running() for each in sets), np.array(self.valve_states(trunk))[:, None]])
            running = np.zeros((len(lines), len(names)), np.intp)
            running[:, [names.index(fan.name) for each in sets for fan in each.fans]] = lines[:, :-1]
            unpowered, detects = (
                np.full(len(lines), x) for x in (trunk.unpowered_minutes, bool(trunk.detection))
            )
            parts.append((unpowered, detects, lines[:, -1] == VALVE_WORKS, running))
            valves.append(lines[:, -1])
        columns = map(np.concatenate, zip(*parts, self._all_or_nothing(), strict=True))
        return Responses.of(self.fans, self.valve, *columns), np.concatenate(valves)

    @cached_property
    def line_of(self) -> dict[bytes, int]:
        """Each different response's position in `responses`, by its fingerprint."""
        return {key: line for line, key in enumerate(dict.fromkeys(self._combinations[0].fingerprints()))}

    @cached_property
    def lines(self) -> Indices:
        """That position for each combination, the least failed first; then for all working, and none."""
        return self.lines_of(self._combinations[0])

    def lines_of(self, responses: Responses) -> Indices:
        return np.array([self.line_of[key] for key in responses.fingerprints()], np.intp)

    @cached_property
    def responses(self) -> Responses:
        """The different ones."""
        return self._combinations[0].take(np.unique(self.lines, return_index=True)[1])

    @cached_property
    def with_all_or_nothing(self) -> Responses:
        """With everything working, and with nothing."""
        return Responses.of(self.fans, self.valve, *self._all_or_nothing())

    def _all_or_nothing(self) -> tuple[Floats, Flags, Flags, Indices]:
        works, in_service = np.array([True, False]), np.array([fan.count for fan in self.fans], np.intp)
        return np.zeros(2), works & (self.detection_q is not None), works, np.outer(works, in_service)

    @property
    def valves(self) -> Indices:
        """By combination."""
        return self._combinations[1]

    @cached_property
    def probabilities(self) -> dict[int, tuple[Indices, Floats]]:
        """By state of the valve: the lines that occur, and their probability without that state's."""
        q, sets = self._typed_q, {trunk: self.fan_sets(trunk) for trunk in self.trunks}
        of_fans = {own: fan_chances(own, q) for own in set(sets.values())}
        by_trunk = ((trunk.chance(q) * of_fans[own][:, 0], trunk) for trunk, own in sets.items())
        chance = np.concatenate([each.repeat(len(self.valve_states(trunk))) for each, trunk in by_trunk])
        found = {}
        for valve in np.unique(self.valves).tolist():
            met, which = np.unique(self.lines[:-2][self.valves == valve], return_inverse=True)
            found[valve] = met, np.bincount(which, chance[self.valves == valve]).astype(np.float64)
        return found

    def _typed_q(self, safeguard: Safeguard) -> Floats:
        if safeguard.kind == "fan":
            return np.array([next(fan.unavailability.q for fan in self.fans if fan.name == safeguard.name)])
        return np.array([{POWER: power_q(self.power), DETECTION: self.detection_q or 0}.get(safeguard, 1.0)])
