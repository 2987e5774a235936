"""A mode's safeguards in the units that the calculation works in."""

from collections.abc import Sequence
from dataclasses import dataclass

from assessments.calculation.explanation.steps import Sheet
from assessments.calculation.inputs import CommonCause, Fan, Inputs, Isolation, Mode
from assessments.calculation.safeguards.event_tree import common_q, power_q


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
    common_causes: tuple[tuple[CommonCause, float], ...]  # each with its probability in this mode


def converted_safeguards(inputs: Inputs, mode_index: int) -> Converted:
    mode = inputs.modes[mode_index]
    return Converted(
        natural_ventilation_cfm=inputs.natural_ventilation_cfm,
        power_q=power_q(inputs.power) if inputs.power else None,
        detection_q=inputs.detection.unavailability.q if inputs.detection else None,
        fans=tuple(map(_fan, mode.fans)),
        valves=tuple((name, valve.unavailability.q) for name, valve in valves_in_use(inputs, mode)),
        common_causes=tuple((cause, common_q(cause, mode.fans)) for cause in inputs.common_causes),
    )


def common_cause_steps(sheet: Sheet, cause: CommonCause, fans: Sequence[Fan], symbol: str) -> None:
    """For a cause that can strike these fans."""
    smallest = min(fan.unavailability.q for fan in fans if fan.count and fan.name in cause.fans)
    sheet.given(f"{cause.name}: share of failures in common", "β", cause.beta)
    sheet.given(f"{cause.name}: smallest unavailability of its fans", "qs", smallest)
    sheet.derive(f"{cause.name}: its fans all fail together", symbol, "{β} × {qs}", common_q(cause, fans))


def valves_in_use(inputs: Inputs, mode: Mode) -> list[tuple[str, Isolation]]:
    """Each that isolates a row of the mode, after the name of its source."""
    isolated = {
        row.source for row in inputs.components if row.isolated and mode.name in (row.modes or [mode.name])
    }
    return [(each.name, each.isolation) for each in mode.sources if each.isolation and each.name in isolated]


def _fan(fan: Fan) -> ConvertedFan:
    flow = fan.flow_cfm * fan.derating
    timing = fan.start, fan.delay_minutes, fan.ramp_minutes
    return ConvertedFan(fan.name, fan.direction, fan.count, flow, fan.unavailability.q, *timing)
