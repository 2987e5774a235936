"""Which safeguards work, and how likely that is. A branch is one combination of working and failed ones."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, product
from math import comb, inf, prod
from typing import Literal, TypeVar

from assessments.calculation.inputs import Fan, Inputs, Isolation, Mode
from assessments.calculation.reference.events import Event

Side = Literal["every branch", "everything working", "without ventilation"]
State = TypeVar("State")


@dataclass(frozen=True)
class Branch:
    """Each of `fans` has the `count` that works. By default, nothing works."""

    powered_at: float = inf
    detects: bool = False
    fans: tuple[Fan, ...] = ()
    valve: Isolation | None = None
    barrier_holds: bool = False


def branches(inputs: Inputs, mode: Mode, event: Event, side: Side) -> dict[Branch, float]:
    """Each branch that can happen, with its probability. They sum to 1."""
    barrier = next((each for each in inputs.barriers if each.name == event.row.barrier), None)
    if side == "without ventilation":
        return {Branch(): 1.0}
    if side == "everything working":
        return {Branch(0.0, inputs.detection is not None, mode.fans, event.valve, barrier is not None): 1.0}

    power, power_q = inputs.power, 0.0
    if power:
        power_q = power.unavailability.q * (
            power.backup_unavailability.q if power.backup_unavailability else 1
        )
    back_at = power.outage_minutes if power and power.outage_minutes is not None else inf
    found: dict[Branch, float] = defaultdict(float)
    for (powered_at, p1), (detects, p2), (fans, p3), (valve, p4), (holds, p5) in product(
        _either(0.0, back_at, power_q),
        _either(True, False, inputs.detection.unavailability.q if inputs.detection else 1),
        _fan_states(inputs, mode),
        _either(event.valve, None, event.valve.unavailability.q if event.valve else 1),
        _either(True, False, barrier.unavailability.q if barrier else 1),
    ):
        if probability := p1 * p2 * p3 * p4 * p5:
            found[_what_acts(Branch(powered_at, detects, fans, valve, holds))] += probability
    return found


def _either(works: State, fails: State, q: float) -> list[tuple[State, float]]:
    return [(works, 1 - q), (fails, q)]


def _what_acts(branch: Branch) -> Branch:
    """Branches that differ only in safeguards which cannot act are one branch."""
    if branch.barrier_holds or branch.powered_at == inf:
        return Branch(barrier_holds=branch.barrier_holds)
    if branch.detects:
        return branch
    valve = branch.valve if branch.valve and branch.valve.trigger == "process" else None
    return replace(branch, fans=tuple(fan for fan in branch.fans if fan.start == "always"), valve=valve)


def _fan_states(inputs: Inputs, mode: Mode) -> Iterator[tuple[tuple[Fan, ...], float]]:
    groups, alone = [], [fan for fan in mode.fans if fan.count]
    for cause in inputs.common_causes:
        fans = [fan for fan in alone if fan.name in cause.fans]
        if sum(fan.count for fan in fans) >= 2:
            groups.append(list(_group_states(fans, cause.beta)))
            alone = [fan for fan in alone if fan not in fans]
    for states in product(*groups, _group_states(alone, beta=0.0)):
        yield tuple(fan for fans, _ in states for fan in fans), prod(chance for _, chance in states)


def _group_states(fans: list[Fan], beta: float) -> Iterator[tuple[tuple[Fan, ...], float]]:
    """The fans share one draw u between 0 and 1. All units of a fan fail if u < c = β × its q."""
    edges = sorted({0.0, 1.0, *(beta * fan.unavailability.q for fan in fans)})
    for low, high in pairwise(edges):
        choices = []
        for fan in fans:
            q, c, n = fan.unavailability.q, beta * fan.unavailability.q, fan.count
            fails = 1.0 if low < c else (q - c) / (1 - c)
            choices.append(
                [
                    (replace(fan, count=k), comb(n, k) * (1 - fails) ** k * fails ** (n - k))
                    for k in range(n + 1)
                ]
            )
        for choice in product(*choices):
            yield tuple(fan for fan, _ in choice), (high - low) * prod(chance for _, chance in choice)
