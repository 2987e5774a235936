"""The safeguards that a mode's class relies on, each with what must be kept true of it."""

from dataclasses import dataclass
from math import ceil

from assessments.calculation.inputs import Fan, Inputs, Source, Unavailability
from assessments.calculation.result import ModeResult
from assessments.calculation.sizing.safeguard_effect import Worth, safeguard_worth
from assessments.display.figures import minutes_text, percent_text, phi_text
from odhweb.reading.display import System, figure, show_limit
from odhweb.reading.wording import listed


@dataclass(frozen=True, slots=True)
class CreditedControl:
    name: str
    requirement: str
    phi_without: float


def credited_controls(mode: ModeResult, system: System = "us") -> list[CreditedControl]:
    """Empty where the class is the same without ventilation."""
    if not mode.ventilation_credited:
        return []
    return [
        CreditedControl(worth.name, _requirement(mode.inputs, worth, system), worth.phi_without)
        for worth in safeguard_worth(mode.inputs, mode.index)
    ]


def _requirement(inputs: Inputs, worth: Worth, system: System) -> str:
    if isinstance(worth.part, Fan):
        duty = _fan_duty(worth.part, system)
    elif isinstance(worth.part, Source) and (valve := worth.part.isolation):
        trigger = "the alarm" if valve.trigger == "alarm" else "its flow or pressure switch trips"
        duty = f"It closes {_after(valve.delay_minutes)} {trigger}."
    elif worth.kind == "detection" and inputs.detection:
        co2 = inputs.detection.co2_threshold
        or_co2 = f" or {figure(100 * co2)}\xa0% CO₂" if co2 else ""
        oxygen = percent_text(inputs.detection.threshold, 1)
        duty = f"It alarms at {oxygen} oxygen{or_co2}, and the alarm latches."
        if inputs.places:
            heights = (f"{figure(height)}\xa0m" for height in sorted(set(inputs.detection.heights_m)))
            duty += f" It samples the air at {listed(heights, 'and')} above the floor."
    elif worth.path == ("power",):
        outage = inputs.power.outage_minutes if inputs.power else None
        duty = "It feeds the credited fans, detection and valves."
        duty += f" An outage lasts at most {minutes_text(outage)}." if outage else ""
    else:
        duty = "It takes over when mains power fails."
    return f"{duty} {_reliability(worth.unavailability)}"


def _after(delay_minutes: float) -> str:
    return f"within {minutes_text(delay_minutes)} after" if delay_minutes else "at once after"


def _fan_duty(fan: Fan, system: System) -> str:
    number = "It gives" if fan.count == 1 else f"{fan.count} are in service, and each gives"
    duty = (
        f"{number} at least {show_limit(fan.flow_cfm * fan.derating, 'cfm', system, ceil)} of {fan.direction}"
    )
    if fan.start == "always":
        return f"{duty} at all times."
    ramp = f" and reaching full flow {minutes_text(fan.ramp_minutes)} later" if fan.ramp_minutes else ""
    return f"{duty}, starting {_after(fan.delay_minutes)} the alarm{ramp}."


def _reliability(unavailability: Unavailability) -> str:
    if hours := unavailability.test_interval_hours:
        interval = f"{figure(hours / 24)} days" if hours >= 48 else f"{figure(hours)} h"
        return f"Test it at least every {interval}."
    return f"Its unavailability is at most {phi_text(unavailability.q)}."
