"""The air in one volume, in one branch. With spill R, supply fans S and exhaust E,

    Q = max(E, S + R)        V·dC/dt = C₀·(Q − R) − Q·C        C(0) = C₀

It is integrated in g = 1 − C/C₀, the released gas's share of the air, for which V·dg/dt = R − Q·g.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import inf

from scipy.integrate import solve_ivp
from scipy.optimize import brentq, minimize_scalar

from assessments.calculation.inputs import Detection, Fan
from assessments.calculation.reference.branches import Branch
from assessments.calculation.reference.events import Spill
from assessments.calculation.reference.volumes import Volume

# After so many changes of the air, steady flows have reached their limit to 1e-11.
CHANGES_TO_SETTLE = 25
ROUNDING = 1e-12


@dataclass(frozen=True)
class Air:
    """The lowest oxygen and the most CO₂, as fractions. A time that never comes is infinite."""

    oxygen: float
    co2: float = 0.0
    minutes_to_18: float = inf
    recovery_minutes: float = 0.0


def worst_air(airs: Iterable[Air]) -> Air:
    """The recovery is that from the lowest oxygen."""
    airs = list(airs)
    lowest = min(airs, key=lambda air: air.oxygen)
    return replace(
        lowest, co2=max(air.co2 for air in airs), minutes_to_18=min(air.minutes_to_18 for air in airs)
    )


def air_after(
    spills: Sequence[Spill],
    co2_share: float,
    volume: Volume,
    branch: Branch,
    detection: Detection | None,
    start: Air,
    until_recovered: bool,
) -> Air:
    """Follows a release from one change of flow to the next. `start` is C₀, with any CO₂ already there."""
    trips_at = (
        _trips_at(detection, start, co2_share) if detection and branch.detects and volume.has_sensor else inf
    )
    gas_at_18, gas_at_19_5 = _gas_at(0.18, start), _gas_at(0.195, start)
    time, gas, most, alarm, to_18, recovery = 0.0, 0.0, 0.0, inf, inf, inf
    to_come = sorted(spills, key=lambda spill: spill.start)
    while time < inf:
        while to_come and to_come[0].start <= time:  # what comes at once displaces the air as it is
            gas = 1 - (1 - gas) * max(0.0, 1 - to_come.pop(0).at_once_ft3 / volume.ft3)
        most = max(most, gas)
        if time >= branch.powered_at and gas >= trips_at - ROUNDING:
            alarm = min(alarm, time)
        if gas >= gas_at_18 - ROUNDING:
            to_18 = min(to_18, time)
        closes = _closes_at(branch, alarm)
        end = min(closes, max((spill.end for spill in spills), default=0.0))
        if time >= end and gas <= gas_at_19_5 + ROUNDING:
            recovery = time - end
        if time >= end and (recovery < inf or not until_recovered):  # the air only improves from here on
            break

        starts = [(fan, _starts_at(fan, branch, alarm)) for fan in branch.fans]
        changes = [branch.powered_at, closes, *(at for spill in spills for at in (spill.start, spill.end))]
        changes += [at + ramp for fan, at in starts for ramp in (0, fan.ramp_minutes)]
        until = min((change for change in changes if change > time), default=inf)
        flowing = [spill for spill in spills if spill.start <= time < min(spill.end, closes)]
        running = [(fan, at) for fan, at in starts if at <= time]
        history = _integrate(partial(_flows, flowing, running, volume), volume.ft3, gas, time, until)

        is_listening = alarm == inf and time >= branch.powered_at
        if is_listening and (tripped := history.reaches(trips_at)) < until:
            alarm, until, gas = tripped, tripped, trips_at
        else:
            most, gas = max(most, history.highest), history.last
        if to_18 == inf and (reached := history.reaches(gas_at_18)) <= until:
            to_18 = reached
        if time >= end and (recovered := history.reaches(gas_at_19_5)) < inf:
            recovery = recovered - end
            break
        time = until
    return Air(start.oxygen * (1 - most), start.co2 + co2_share * most, to_18, recovery)


def _gas_at(oxygen: float, start: Air) -> float:
    return 1 - oxygen / start.oxygen if start.oxygen else -inf


def _trips_at(detection: Detection, start: Air, co2_share: float) -> float:
    """The g at which the alarm latches, on oxygen or on CO₂."""
    by_oxygen = inf if detection.threshold is None else _gas_at(detection.threshold, start)
    if detection.co2_threshold is None:
        return by_oxygen
    if start.co2 >= detection.co2_threshold:
        return 0.0
    return min(by_oxygen, (detection.co2_threshold - start.co2) / co2_share if co2_share else inf)


def _starts_at(fan: Fan, branch: Branch, alarm: float) -> float:
    return branch.powered_at if fan.start == "always" else alarm + fan.delay_minutes


def _closes_at(branch: Branch, alarm: float) -> float:
    if branch.valve is None:
        return inf
    return (alarm if branch.valve.trigger == "alarm" else branch.powered_at) + branch.valve.delay_minutes


def _flows(
    flowing: list[Spill], running: list[tuple[Fan, float]], volume: Volume, time: float
) -> tuple[float, float]:
    """R and Q."""
    spill = sum(each.cfm_at(time) for each in flowing)
    fans = {"supply": 0.0, "exhaust": 0.0}
    for fan, started in running:
        speed = min(1.0, (time - started) / fan.ramp_minutes) if fan.ramp_minutes else 1.0
        fans[fan.direction] += fan.count * fan.flow_cfm * fan.derating * speed * volume.fan_share
    return spill, max(volume.natural_cfm, fans["exhaust"], fans["supply"] + spill)


@dataclass(frozen=True)
class _TimeHistory:
    """g between two changes of flow. It only rises or falls between `moments`, which count from `start`."""

    start: float
    moments: list[float]
    gas: Callable[[float], float]
    highest: float
    last: float

    def reaches(self, level: float) -> float:
        """The first time at which g passes this level, upward or downward."""
        before = self.gas(0.0) - level
        for moment in self.moments:
            if abs(after := self.gas(moment) - level) > 100 * ROUNDING and before * after < 0:
                return self.start + float(brentq(lambda at: self.gas(at) - level, 0.0, moment, xtol=1e-13))
        return inf


def _integrate(
    flows: Callable[[float], tuple[float, float]], ft3: float, gas: float, start: float, until: float
) -> _TimeHistory:
    def slope(minutes: float, state: Sequence[float]) -> list[float]:
        spill, through = flows(start + minutes)
        return [(spill - through * state[0]) / ft3]

    spill, through = flows(start)
    is_steady = until == inf or flows(until) == (spill, through)
    if is_steady and not spill and not (through and gas):
        return _TimeHistory(start, [], lambda _: gas, gas, gas)
    settled = CHANGES_TO_SETTLE * ft3 / through if is_steady else inf
    span = min(until - start, settled)
    is_stiff = not is_steady and span * max(through, flows(until)[1]) / ft3 > 4 * CHANGES_TO_SETTLE
    method = "LSODA" if is_stiff else "DOP853"
    solution = solve_ivp(slope, (0, span), [gas], method, dense_output=True, rtol=1e-9, atol=1e-12)
    if not solution.success:
        raise ArithmeticError(solution.message)

    def gas_after(minutes: float) -> float:
        return min(1.0, max(0.0, float(solution.sol(minutes)[0])))

    last = spill / through if span == settled else gas_after(span)
    if is_steady:
        return _TimeHistory(start, [span], gas_after, max(gas, last), last)
    # Inside a ramp or a blowdown, the peak lies beside the highest step.
    step = solution.y[0].argmax()
    beside = solution.t[max(step - 1, 0)], solution.t[min(step + 1, len(solution.t) - 1)]
    peak = minimize_scalar(lambda at: -gas_after(at), bounds=beside, options={"xatol": 1e-6 * beside[1]}).x
    return _TimeHistory(start, [peak, span], gas_after, max(gas, gas_after(peak), last), last)
