"""How firm a mode's class is, in words. It reads the mode's JSON, so a signed record reads the same."""

from collections.abc import Mapping, Sequence
from typing import Any

from assessments.display.figures import phi_text

Json = Mapping[str, Any]

ASSUMED_BETA = 0.1
ASSUMED_WIDTHS = 5
LONG = "long"
COMMON_CAUSE, BACKGROUND, STRATIFIED, ALL = "common-cause", "planned-background", "stratified", "all"
_CONDITIONS = {
    COMMON_CAUSE: "like fans share a cause of failure",
    BACKGROUND: "a leak starts from the air that the planned flows leave",
    STRATIFIED: "the gas gathers in a layer",
    LONG: "the gas stays in a short stretch of this long area",
    ALL: "all the cases come together",
}
_TITLES = {
    COMMON_CAUSE: f"Like fans share a cause of failure, with β = {ASSUMED_BETA} assumed",
    BACKGROUND: "Leaks start from the planned background",
    STRATIFIED: "Gas gathers in a layer, above or below 1.5\xa0m",
    LONG: "Gas stays in a stretch of five widths, which is assumed",
    ALL: "All of these together",
}
CASE_CODES = tuple(_CONDITIONS)


def condition(code: str) -> str:
    """What follows “if”."""
    return _CONDITIONS[code]


def raising(cases: Sequence[Json], odh_class: int) -> list[Json]:
    """The cases above the class. `all` is among them only if it goes beyond each of its parts."""
    parts = [case for case in cases if case["code"] != ALL and case["class"] > odh_class]
    highest = max([odh_class, *(case["class"] for case in parts)])
    return parts + [case for case in cases if case["code"] == ALL and case["class"] > highest]


def probability_text(probability: float) -> str:
    """Samples show neither that a class is certain nor that it cannot be.

    >>> [probability_text(each).replace("\\xa0", " ") for each in (0.804, 0.9951, 0.0)]
    ['80 %', 'over 99 %', 'under 1 %']
    """
    if probability > 0.99:
        return "over 99\xa0%"
    return "under 1\xa0%" if probability < 0.01 else f"{probability * 100:.0f}\xa0%"


def spread_of(mode: Json) -> Json | None:
    """None where it was not found, and for a mode with no event, about which it would say nothing."""
    spread: Json | None = mode.get("sensitivity", {}).get("uncertainty")
    return spread if mode["events"] else None


def firmness_sentence(mode: Json) -> str:
    """What a case raises comes first, since the probabilities leave it out. Empty with no `sensitivity`."""
    if not (sensitivity := mode.get("sensitivity")):
        return ""
    odh_class = mode["with_ventilation"]["class"]
    conditions: dict[int, list[str]] = {}
    for case in raising(sensitivity["cases"], odh_class):
        conditions.setdefault(case["class"], []).append(condition(case["code"]))
    clauses = [f"class {each} if {', or if '.join(conditions[each])}" for each in sorted(conditions)]
    clauses += [f"not known if {condition(code)}" for code in sensitivity.get("unsolved_cases", [])[:1]]
    first = f"Class {odh_class}, but {'; '.join(clauses)}." if clauses else f"Class {odh_class}."
    if not (spread := spread_of(mode)):
        return f"{first} {'Its probability was not found.' if mode['events'] else 'No event is listed.'}"
    probabilities = spread["class_probabilities"]
    own, higher = probabilities[odh_class], probabilities[odh_class + 1 :]
    opening = f"{first} Leaving that out, class" if clauses else "Class"
    chance = f", and a higher class {probability_text(sum(higher))}" if higher else ""
    return f"{opening} {odh_class} has a probability of {probability_text(own)}{chance}."


def case_title(code: str) -> str:
    return _TITLES[code]


def assumptions_sentence(uncertainty: Json) -> str:
    factors = uncertainty["error_factors"]
    return (
        "Each rate and unavailability is taken as lognormal, with the typed value as its median. Its error "
        f"factor, the 95th percentile over the median, is {factors['rates']:g} for a rate whose row gives "
        f"none, and {factors['safeguards']:g} for a safeguard. Error factors and β are assumptions, not "
        f"measurements. The figures come from {uncertainty['samples']:,} samples, with ventilation. "
        "The class that is signed is that of the typed values."
    )


def is_raised(mode: Json) -> bool:
    return bool(raising(mode["sensitivity"]["cases"], mode["with_ventilation"]["class"]))


def range_sentence(uncertainty: Json) -> str:
    low, median, high, mean = (phi_text(uncertainty[key], 2) for key in ("p05", "p50", "p95", "mean"))
    if uncertainty["p05"] == uncertainty["p95"] == uncertainty["mean"]:
        return "No uncertain rate or safeguard changes φ."
    return f"In 9 of 10 samples φ is from {low} to {high}\xa0/h. Its median is {median}, and its mean {mean}."


def input_title(ranked: Json) -> str:
    return f"{ranked['name']} (used {ranked['uses']:,} times)" if ranked["uses"] > 1 else str(ranked["name"])
