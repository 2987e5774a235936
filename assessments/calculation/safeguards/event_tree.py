"""The event tree: every combination of working and failed safeguards, with its probability."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import comb, exp, inf, lgamma, log, log1p, prod
from typing import Literal, NamedTuple

from assessments.calculation.inputs import Fan, Power
from assessments.calculation.safeguards.ventilation import AlarmFans, Response, Trigger

Kind = Literal["power", "detection", "fan", "valve"]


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


@dataclass(frozen=True, slots=True)
class Safeguards:
    """What can act on a release. `detection_q` is None where no alarm can sound."""

    natural_cfm: float = 0.0
    power: Power | None = None
    detection_q: float | None = None
    fans: tuple[Fan, ...] = ()
    valve: Trigger | None = None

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
            1
            if unpowered == inf
            else prod(
                len(_working_counts(min(f.count, 10**6), f.unavailability.q)) for f in self._fans_in_play(on)
            )
            * (2 if self._valve_in_play(on) else 1)
            for _, unpowered, on in self._trunks()
        )

    def leaves(self) -> list[Leaf]:
        leaves = []
        for trunk, unpowered, detects in self._trunks():
            if unpowered == inf:
                leaves.append(Leaf(trunk, trunk[0].probability, self.idle, None))
                continue
            fans, valve = self._fans_in_play(detects), self._valve_in_play(detects)
            for states in product(*(_states("fan", f.name, f.count, f.unavailability.q) for f in fans)):
                running = [(fan, state.working) for fan, state in zip(fans, states, strict=True)]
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
