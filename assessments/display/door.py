"""What a person at the door needs, read from an approved record and never recalculated."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from assessments.calculation.standards import STANDARDS, Controls
from assessments.documents.fluids import gas_words
from assessments.documents.safeguards import safeguards_of

UNDERGROUND_REQUIREMENTS = (
    "Where people do not enter and leave on foot, a safe area must be within walking reach.",
    "That area must stay safe in every plausible failure, and any fans that it needs have emergency power.",
    "The way there must be marked, lit and kept clear.",
    "There must be an approved written plan for getting from the safe area to the surface.",
)


def alarm_steps(emergency_number: str) -> tuple[str, ...]:
    """After FESHM 5064, procedures 6 to 9."""
    call = f"call {emergency_number}" if emergency_number else "call the site's emergency number"
    return (
        "Leave at once, away from the leak, on any oxygen alarm, vapor cloud or sound of escaping gas.",
        f"If a personal monitor shows low oxygen, put on your escape pack as you go, then {call}.",
        "Tell those who operate the area. Stay out until the safety officer declares it safe.",
        f"Never go in to rescue someone: {call}.",
    )


@dataclass(frozen=True, slots=True)
class EntryRules:
    standard_title: str
    controls: Controls
    gases: list[str]
    safeguards: list[str]
    # Without the safeguards, the class would be higher.
    safeguards_are_credited: bool
    is_underground: bool


def entry_rules(
    content: Mapping[str, Any], mode_names: Collection[str], odh_class: int, safeguard_out: bool = False
) -> EntryRules:
    """The rules that cover all of these modes, at the class now in force."""
    document, result = content["document"], content["result"]
    modes = [mode for mode in result["modes"] if mode["name"] in mode_names]
    levels = [mode["lowest_oxygen_any_branch"] for mode in modes]
    if safeguard_out:
        levels += [mode["without_ventilation"]["min_oxygen"] for mode in modes]
    # A row with only a fixed F has no oxygen level, which is no reason to relax a control.
    lowest = min(0.0 if level is None else level for level in levels)
    standard = STANDARDS[result["standard"]]
    return EntryRules(
        standard_title=standard.title,
        controls=standard.controls(odh_class, lowest),
        gases=_gases(document, modes),
        safeguards=safeguards_of(document, mode_names),
        safeguards_are_credited=any(mode["ventilation_credited"] for mode in modes),
        is_underground=bool(document["area"].get("underground")),
    )


def _gases(document: Mapping[str, Any], modes: list[dict[str, Any]]) -> list[str]:
    typed = [source["gas"] for source in document.get("sources", [])]
    names = {mode["name"] for mode in modes}
    for mode in document.get("modes", []):
        if mode["name"] in names:
            typed += [changes["gas"] for changes in mode.get("sources", {}).values() if "gas" in changes]
    gases: list[str] = list(dict.fromkeys(gas_words(gas) for gas in typed))
    if any(event["source"] is None and event["leak_scfm"] for mode in modes for event in mode["events"]):
        gases.append("other inert gas" if gases else "inert gas")
    return gases
