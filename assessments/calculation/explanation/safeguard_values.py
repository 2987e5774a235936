"""A mode's safeguards in the units that the calculation works in."""

from collections.abc import Sequence
from dataclasses import dataclass

from assessments.calculation.explanation.working.steps import Sheet
from assessments.calculation.inputs import Barrier, CommonCause, Fan, Inputs, Isolation, Mode
from assessments.calculation.safeguards.event_tree import power_q
from assessments.calculation.safeguards.fan_failures import can_strike


@dataclass(frozen=True, slots=True)
class ConvertedFan:
    name: str
    direction: str
    count: int
    flow_cfm: float  # of one fan, derated
    q: float
    start: str
    delay_minutes: float
    ramp_minutes: float


@dataclass(frozen=True, slots=True)
class Converted:
    """`valves` holds the name of each source whose valve isolates a row, and its q."""

    natural_ventilation_cfm: float
    power_q: float | None
    detection_q: float | None
    fans: tuple[ConvertedFan, ...]
    valves: tuple[tuple[str, float], ...]
    common_causes: tuple[tuple[CommonCause, float], ...]  # each with the chance that it stops all its fans
    barriers: tuple[Barrier, ...]


def converted_safeguards(inputs: Inputs, mode_index: int) -> Converted:
    mode = inputs.modes[mode_index]
    return Converted(
        natural_ventilation_cfm=inputs.natural_ventilation_cfm,
        power_q=power_q(inputs.power) if inputs.power else None,
        detection_q=inputs.detection.unavailability.q if inputs.detection else None,
        fans=tuple(map(_fan, mode.fans)),
        valves=tuple((name, valve.unavailability.q) for name, valve in valves_in_use(inputs, mode)),
        common_causes=tuple((cause, _all_stopped(cause, mode.fans)) for cause in inputs.common_causes),
        barriers=barriers_in_use(inputs, mode),
    )


def common_cause_steps(sheet: Sheet, cause: CommonCause, fan: Fan, symbol: str) -> None:
    """For a cause that can strike this fan."""
    if sheet.values.get("β") != cause.beta:
        sheet.given(f"{cause.name}: share of failures in common", "β", cause.beta)
    sheet.values["qf"] = fan.unavailability.q
    name, note = f"{cause.name} stops all of {fan.name}", "qf is the unavailability of that fan."
    sheet.derive(name, symbol, "{β} × {qf}", cause.beta * fan.unavailability.q, note=note)


def _all_stopped(cause: CommonCause, fans: Sequence[Fan]) -> float:
    own = (fan.unavailability.q for fan in fans if fan.count and fan.name in cause.fans)
    return cause.beta * min(own) if can_strike(cause, fans) else 0.0


def valves_in_use(inputs: Inputs, mode: Mode) -> list[tuple[str, Isolation]]:
    """Each that isolates a row of the mode, after the name of its source."""
    isolated = {
        row.source for row in inputs.components if row.isolated and mode.name in (row.modes or [mode.name])
    }
    return [(each.name, each.isolation) for each in mode.sources if each.isolation and each.name in isolated]


def barriers_in_use(inputs: Inputs, mode: Mode) -> tuple[Barrier, ...]:
    named = {row.barrier for row in inputs.components if mode.name in (row.modes or [mode.name])}
    return tuple(each for each in inputs.barriers if each.name in named)


def _fan(fan: Fan) -> ConvertedFan:
    flow = fan.flow_cfm * fan.derating
    timing = fan.start, fan.delay_minutes, fan.ramp_minutes
    return ConvertedFan(fan.name, fan.direction, fan.count, flow, fan.unavailability.q, *timing)
