"""The event tree: every combination of working and failed safeguards, with its probability."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import comb, exp, inf, lgamma, log, log1p, prod
from typing import Literal, NamedTuple

from assessments.calculation.inputs import CommonCause, Fan, Power
from assessments.calculation.safeguards.ventilation import AlarmFans, Response, Trigger

Kind = Literal["power", "detection", "common cause", "fan", "valve"]


class State(NamedTuple):
    """`working` of the `total` items of one safeguard work. A valve's probability is its row's to give."""

    kind: Kind
    name: str
    working: int
    total: int
    probability: float

    @property
    def failed(self) -> bool:
        return self.working < self.total

    @property
    def label(self) -> str:
        if self.kind == "common cause":
            return f"{self.name}: {'no common failure' if self.working else 'its fans all fail together'}"
        return _label(self.name, self.working, self.total)


@lru_cache(maxsize=4096)
def _label(name: str, working: int, total: int) -> str:
    """Cached so that a long list of branches shares its strings."""
    if total > 1:
        return f"{name}: {working} of {total} run"
    return f"{name} {'works' if working else 'fails'}"


class Leaf(NamedTuple):
    """A safeguard that cannot matter in this branch, as a fan that waits for a lost alarm, has no state."""

    states: tuple[State, ...]
    probability: float
    response: Response
    valve_works: bool | None

    def lost(self, kind: Kind) -> bool:
        return any(state.kind == kind and state.failed for state in self.states)


def power_q(power: Power | None) -> float:
    if power is None:
        return 0.0
    return power.unavailability.q * (power.backup_unavailability.q if power.backup_unavailability else 1)


def binomial(working: int, count: int, q: float) -> float:
    failed = count - working
    if q in (0, 1):
        return float(failed == count * q)
    if count <= 100:
        return comb(count, working) * (1 - q) ** working * q**failed
    ways = lgamma(count + 1) - lgamma(working + 1) - lgamma(failed + 1)
    return exp(ways + working * log1p(-q) + failed * log(q))


def _working_counts(count: int, q: float) -> range:
    """Most working first. What cannot happen is not a branch."""
    return range(0 if q == 1 else count, count - 1 if q == 0 else -1, -1)


def _states(kind: Kind, name: str, count: int, q: float) -> list[State]:
    return [State(kind, name, up, count, binomial(up, count, q)) for up in _working_counts(count, q)]


def common_q(cause: CommonCause, fans: Sequence[Fan]) -> float:
    """c = β × the smallest q of its fans in service; 0 unless they have two units or more."""
    own = [fan for fan in fans if fan.count and fan.name in cause.fans]
    return cause.beta * min(fan.unavailability.q for fan in own) if sum(fan.count for fan in own) > 1 else 0.0


def lone_q(q: float, common: float) -> float:
    """What is left of a fan's q if its common cause does not strike.

    >>> round(lone_q(0.1, 0.01), 4)
    0.0909
    """
    return (q - common) / (1 - common) if 0 < common < 1 else q


@dataclass(frozen=True, slots=True)
class Safeguards:
    """What can act on a release. `detection_q` is None where no alarm can sound."""

    natural_cfm: float = 0.0
    power: Power | None = None
    detection_q: float | None = None
    fans: tuple[Fan, ...] = ()
    valve: Trigger | None = None
    common_causes: tuple[CommonCause, ...] = ()

    @property
    def idle(self) -> Response:
        """No fan and no valve acts."""
        return Response(self.natural_cfm)

    @property
    def awaits_alarm(self) -> bool:
        return self.valve == "alarm" or any(fan.start == "on-alarm" for fan in self.fans)

    @property
    def all_working(self) -> Response:
        detects = self.detection_q is not None
        running = [(fan, fan.count) for fan in self._fans_in_play(detects)]
        return self._response(0.0, running, self._valve_in_play(detects))

    def branch_count(self) -> int:
        """As `len(self.leaves())`, without building them."""
        return sum(
            1 if unpowered == inf else self._fan_state_count(on) * (2 if self._valve_in_play(on) else 1)
            for _, unpowered, on in self._trunks()
        )

    def leaves(self) -> list[Leaf]:
        leaves = []
        for trunk, unpowered, detects in self._trunks():
            if unpowered == inf:
                leaves.append(Leaf(trunk, trunk[0].probability, self.idle, None))
                continue
            valve = self._valve_in_play(detects)
            for states, running in self._fan_states(detects):
                probability = prod(state.probability for state in trunk + states)
                for works in (True, False) if valve else (None,):
                    response = self._response(unpowered, running, valve if works else None)
                    leaves.append(Leaf(trunk + states, probability, response, works))
        return leaves

    def _trunks(self) -> list[tuple[tuple[State, ...], float, bool]]:
        """The states of power and detection, the minutes without power, and whether an alarm can sound."""
        powers: list[tuple[tuple[State, ...], float]] = [((), 0.0)]
        if self.power and (self.fans or self.valve):
            outage = inf if self.power.outage_minutes is None else self.power.outage_minutes
            states = _states("power", "Power", 1, power_q(self.power))
            powers = [((state,), outage if state.failed else 0.0) for state in states]
        trunks = []
        for trunk, unpowered in powers:
            if unpowered == inf or self.detection_q is None or not self.awaits_alarm:
                trunks.append((trunk, unpowered, False))
            else:
                states = _states("detection", "Detection", 1, self.detection_q)
                trunks += [((*trunk, state), unpowered, not state.failed) for state in states]
        return trunks

    def _fan_groups(self, detects: bool) -> list[tuple[str, float, list[Fan]]]:
        """The fans in play, those of one common cause together, with its name and its probability."""
        fans, groups = self._fans_in_play(detects), []
        for cause in self.common_causes:
            if (common := common_q(cause, self.fans)) and (own := [f for f in fans if f.name in cause.fans]):
                groups.append((cause.name, common, own))
                fans = [fan for fan in fans if fan not in own]
        return [*groups, ("", 0.0, fans)]

    def _fan_states(self, detects: bool) -> Iterator[tuple[tuple[State, ...], list[tuple[Fan, int]]]]:
        """Each combination, with how many of each fan run in it."""
        groups = []
        for name, common, fans in self._fan_groups(detects):
            ways: list[tuple[tuple[State, ...], list[tuple[Fan, int]]]] = []
            for cause in _states("common cause", name, 1, common):
                fork = (cause,) if common else ()
                if cause.failed:
                    ways.append((fork, []))
                    continue
                for states in product(
                    *(_states("fan", f.name, f.count, lone_q(f.unavailability.q, common)) for f in fans)
                ):
                    ways.append(
                        (
                            fork + states,
                            [(fan, state.working) for fan, state in zip(fans, states, strict=True)],
                        )
                    )
            groups.append(ways)
        for combination in product(*groups):
            yield (
                sum((states for states, _ in combination), ()),
                [fan for _, running in combination for fan in running],
            )

    def _fan_state_count(self, detects: bool) -> int:
        return prod(
            (common > 0)
            + (common < 1)
            * prod(
                len(_working_counts(min(f.count, 10**6), lone_q(f.unavailability.q, common))) for f in fans
            )
            for _, common, fans in self._fan_groups(detects)
        )

    def _fans_in_play(self, detects: bool) -> list[Fan]:
        return [fan for fan in self.fans if detects or fan.start == "always"]

    def _valve_in_play(self, detects: bool) -> Trigger | None:
        return self.valve if detects or self.valve == "process" else None

    def _response(self, unpowered: float, running: list[tuple[Fan, int]], valve: Trigger | None) -> Response:
        always = [0.0, 0.0]
        on_alarm = defaultdict[tuple[float, float], list[float]](lambda: [0.0, 0.0])
        for fan, working in running:
            if flow := working * fan.flow_cfm * fan.derating:
                flows = always if fan.start == "always" else on_alarm[fan.delay_minutes, fan.ramp_minutes]
                flows[fan.direction == "supply"] += flow
        if not (on_alarm or valve or any(always)):
            return self.idle
        alarm_fans = tuple(AlarmFans(*timing, *flows) for timing, flows in sorted(on_alarm.items()))
        detects = bool(alarm_fans) or valve == "alarm"
        return Response(self.natural_cfm, unpowered, always[0], always[1], detects, alarm_fans, valve)
