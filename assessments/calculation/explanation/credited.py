"""The safeguards that a mode's class relies on, each with what must be kept true of it."""

from dataclasses import dataclass
from math import ceil, floor

from assessments.calculation.constants import M_PER_FT
from assessments.calculation.findings.assumptions import phi_without_natural_ventilation
from assessments.calculation.inputs import Detection, Fan, Inputs, Unavailability
from assessments.calculation.result import ModeResult
from assessments.calculation.risk.classes import space_classes
from assessments.calculation.risk.outcomes import ALL_WORKING, IDLE
from assessments.calculation.safeguards.identity import Safeguard
from assessments.calculation.sizing.safeguard_effect import safeguard_effects
from assessments.display.figures import minutes_text, percent_text, phi_text
from odhweb.reading.display import System, figure, show_limit
from odhweb.reading.wording import listed


@dataclass(frozen=True, slots=True)
class CreditedControl:
    name: str
    requirement: str
    phi_without: float


def credited_controls(mode: ModeResult, system: System = "us") -> list[CreditedControl]:
    """The safeguards, if the class is higher without them; and natural ventilation, if it rests on that."""
    controls = [
        CreditedControl(
            each.name,
            f"{_duty(mode, each.safeguard, system)} {_reliability(each.unavailability)}",
            each.phi_without,
        )
        for each in (safeguard_effects(mode.inputs, mode.risk) if _any_class_differs(mode) else ())
    ]
    if (phi := phi_without_natural_ventilation(mode)) is not None:
        flow = show_limit(mode.inputs.natural_ventilation_cfm, "cfm", system, ceil)
        duty = f"It gives at least {flow} with the doors shut and no wind. Its openings stay clear."
        controls.append(CreditedControl("Natural ventilation", duty, phi))
    return controls


def _any_class_differs(mode: ModeResult) -> bool:
    """A barrier or a valve may be what the class of a space rests on."""
    with_them, without = (space_classes(mode.inputs, mode.risk, line) for line in (ALL_WORKING, IDLE))
    return mode.ventilation_credited or with_them != without


def _duty(mode: ModeResult, safeguard: Safeguard, system: System) -> str:
    inputs, own = mode.inputs, mode.risk.mode
    match safeguard.kind:
        case "fan":
            return _fan_duty(next(fan for fan in own.fans if fan.name == safeguard.name), system)
        case "valve" if valve := next(each.isolation for each in own.sources if each.name == safeguard.name):
            trigger = "the alarm" if valve.trigger == "alarm" else "its flow or pressure switch trips"
            return f"It closes {_after(valve.delay_minutes)} {trigger}."
        case "barrier":
            return "It is whole and not blocked, and keeps all of the gas of its rows out of the area."
        case "detection" if inputs.detection:
            return _detection_duty(inputs, inputs.detection, system)
        case "power":
            outage = inputs.power.outage_minutes if inputs.power else None
            lasts = f" An outage lasts at most {minutes_text(outage)}." if outage else ""
            return f"It feeds the credited fans, detection and valves.{lasts}"
    return "It takes over when mains power fails."


def _detection_duty(inputs: Inputs, detection: Detection, system: System) -> str:
    levels = [f"{percent_text(detection.threshold, 1)} oxygen"] if detection.threshold else []
    levels += [f"{figure(100 * detection.co2_threshold)}\xa0% CO₂"] if detection.co2_threshold else []
    duty = f"It alarms at {listed(levels)}, and the alarm latches."
    if inputs.places:
        heights = (f"{figure(height)}\xa0m" for height in sorted(set(detection.heights_m)))
        duty += f" It samples the air at {listed(heights, 'and')} above the floor."
    if inputs.area.mixing_length_ft and detection.spacing_ft:
        spacing = show_limit(detection.spacing_ft * M_PER_FT, "m", system, floor)
        duty += f" Its sensors are at most {spacing} apart."
    return duty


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
