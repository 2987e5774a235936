"""What a person at the door needs, read from an approved record and never recalculated."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

from assessments.calculation.standards.controls import exception_note
from assessments.calculation.standards.definitions import Controls, Standard
from assessments.display.figures import co2_text, percent_text
from assessments.display.places.classes import place_classes, signed_places, where_classes_differ
from assessments.documents.gases import gases_without_source
from assessments.documents.rules.standard import standard_in
from assessments.documents.safeguards import credited_safeguards
from assessments.documents.values.fluids import gas_words

UNDERGROUND_REQUIREMENTS = (
    "Where people do not enter and leave on foot, a safe area must be within walking reach.",
    "That area must stay safe in every plausible failure, and any fans that it needs have emergency power.",
    "The way there must be marked, lit and kept clear.",
    "There must be an approved written plan for getting from the safe area to the surface.",
)
_CO2_DANGER = "CO₂ is dangerous to life above 4\xa0%, and an oxygen monitor may not warn of it in time."


def alarm_steps(emergency_number: str) -> tuple[str, ...]:
    """After FESHM 5064, procedures 6 to 9."""
    call = f"call {emergency_number}" if emergency_number else "call the site's emergency number"
    return (
        "Leave at once, away from the leak, on any gas alarm, vapor cloud or sound of escaping gas.",
        f"If a personal monitor shows low oxygen, put on your escape pack as you go, then {call}.",
        "Tell those who operate the area. Stay out until the safety officer declares it safe.",
        f"Never go in to rescue someone: {call}.",
    )


def on_an_alarm(standard: Standard, site_number: str) -> dict[str, Any]:
    """Whom to call and what to do: the standard's own words, or else the site's."""
    number = standard.sign.call or site_number
    return {"emergency_number": number, "alarm_steps": standard.sign.alarm_steps or alarm_steps(number)}


@dataclass(frozen=True, slots=True)
class EntryRules:
    standard: Standard
    controls: Controls
    gases: list[str]
    safeguards: list[str]
    # Without the safeguards, the class would be higher.
    safeguards_are_credited: bool
    is_underground: bool
    # Empty where no source has any.
    co2_warning: str
    # Each class with its places, highest first. Empty unless they differ.
    places: list[tuple[int, list[str]]]

    @property
    def standard_title(self) -> str:
        return self.standard.title


def lowest_oxygen_of(modes: Collection[Mapping[str, Any]], *, safeguard_out: bool) -> float:
    """A row that harms by a fixed F alone has no oxygen level, which is no reason to relax a control."""
    levels = [mode["lowest_oxygen_any_branch"] for mode in modes]
    if safeguard_out:
        levels += [mode["without_ventilation"]["min_oxygen"] for mode in modes]
    sides = (event["with_ventilation"] for mode in modes for event in mode["events"])
    levels += [None for side in sides if side["min_oxygen"] is None and side["phi"]]
    return float(min(level or 0 for level in levels))


def entry_rules(
    content: Mapping[str, Any], mode_names: Collection[str], odh_class: int, safeguard_out: bool = False
) -> EntryRules:
    """The rules that cover all of these modes, at the class now in force."""
    document, result = content["document"], content["result"]
    modes = [mode for mode in result["modes"] if mode["name"] in mode_names]
    standard = standard_in(document)
    return EntryRules(
        standard=standard,
        controls=_controls(standard, odh_class, lowest_oxygen_of(modes, safeguard_out=safeguard_out)),
        gases=_gases(document, modes),
        safeguards=credited_safeguards(document, modes),
        safeguards_are_credited=any(mode["ventilation_credited"] for mode in modes),
        is_underground=bool(document["area"].get("underground")),
        co2_warning=_co2_warning(document, modes),
        places=where_classes_differ(
            place_classes(map(signed_places, modes), odh_class, safeguard_out=safeguard_out)
        ),
    )


def rules_of_space(content: Mapping[str, Any], mode_name: str, space_name: str, odh_class: int) -> EntryRules:
    """A space has no places, and its oxygen is taken at the lowest that it can be."""
    [mode] = [mode for mode in content["result"]["modes"] if mode["name"] == mode_name]
    [space] = [space for space in mode["spaces"] if space["name"] == space_name]
    sides = space["with_ventilation"], space["without_ventilation"]
    rules = entry_rules(content, [mode_name], odh_class)
    return replace(
        rules,
        controls=_controls(rules.standard, odh_class, min(side["min_oxygen"] or 0.0 for side in sides)),
        safeguards_are_credited=sides[1]["class"] > sides[0]["class"],
        places=[],
    )


def rules_on_paper(standard: Standard, gases: list[str], odh_class: int) -> EntryRules:
    """A paper gives no oxygen level and lists no safeguard, which is no reason to relax a control."""
    return EntryRules(
        standard=standard,
        controls=_controls(standard, odh_class, 0.0),
        gases=gases,
        safeguards=[],
        safeguards_are_credited=False,
        is_underground=False,
        co2_warning=f"Carbon dioxide (CO₂) can escape here. {_CO2_DANGER}" if "CO2" in gases else "",
        places=[],
    )


def _controls(standard: Standard, odh_class: int, lowest_oxygen: float) -> Controls:
    """A paper or a submitted revision may have a class above the standard's highest, which has no ceiling."""
    controls = standard.controls(min(odh_class, standard.highest_class), lowest_oxygen)
    if odh_class > standard.highest_class and standard.needs_exception(odh_class):
        return replace(controls, notes=(exception_note(standard.exception_above),))
    return controls


def _co2_warning(document: Mapping[str, Any], modes: list[dict[str, Any]]) -> str:
    sides = [mode["without_ventilation"] for mode in modes]
    if any("max_co2" in side for side in sides):
        highest = max(side.get("max_co2", 0) for side in sides)
        oxygen = percent_text(min(side["min_oxygen"] for side in sides))
        when = "" if _is_unaided(modes) else " if safeguards fail"
        levels = f"can reach {co2_text(highest)}{when}, and oxygen fall to {oxygen}"
        return f"Carbon dioxide (CO₂) {levels}. {_CO2_DANGER}"
    # With no level, either a row has a fixed F and no leak, or the result was signed on oxygen alone.
    events = [event for mode in modes for event in _events_of_co2(document, mode)]
    is_uncounted = any(event["with_ventilation"]["min_oxygen"] is not None for event in events)
    uncounted = ", and this class does not count its harm" if is_uncounted else ""
    return f"Carbon dioxide (CO₂) can escape here{uncounted}. {_CO2_DANGER}" if events else ""


def _events_of_co2(document: Mapping[str, Any], mode: Mapping[str, Any]) -> list[dict[str, Any]]:
    own = (each.get("sources", {}) for each in document.get("modes", []) if each["name"] == mode["name"])
    changes: Mapping[str, Any] = next(own, {})
    sources = (source | changes.get(source["name"], {}) for source in document.get("sources", []))
    names = {source["name"] for source in sources if "CO2" in gas_words(source["gas"])}
    return [event for event in mode["events"] if event["source"] in names]


def _is_unaided(modes: list[dict[str, Any]]) -> bool:
    return all(
        mode["with_ventilation"].get(key) == mode["without_ventilation"].get(key)
        for mode in modes
        for key in ("max_co2", "min_oxygen")
    )


def _gases(document: Mapping[str, Any], modes: list[dict[str, Any]]) -> list[str]:
    typed = [source["gas"] for source in document.get("sources", [])]
    names = {mode["name"] for mode in modes}
    for mode in document.get("modes", []):
        if mode["name"] in names:
            typed += [changes["gas"] for changes in mode.get("sources", {}).values() if "gas" in changes]
    gases: list[str] = list(dict.fromkeys(map(gas_words, [*typed, *gases_without_source(document)])))
    if any(event["source"] is None and event["leak_scfm"] for mode in modes for event in mode["events"]):
        gases.append("other inert gas" if gases else "inert gas")
    return gases
