"""A mode's class while safeguards are out: that of its assessed outage, or else without ventilation."""

from collections.abc import Mapping, Sequence
from typing import Any

from assessments.services.recalculation import steps

# By safeguard, how many of its units are out. None is all.
Out = Mapping[str, int | None]
# By mode, the `outages` of its result.
Outages = Mapping[str, Sequence[Mapping[str, Any]]]


def outages_of(result: Mapping[str, Any]) -> Outages:
    return {mode["name"]: mode["outages"] for mode in result["modes"] if mode.get("outages")}


def covering(outages: Sequence[Mapping[str, Any]], out: Out) -> list[Mapping[str, Any]]:
    """A mode's outages that are no more than what is out, and none if they do not cover it.

    Where a mode runs fewer units than the area has, those that are out are taken to be the ones that it runs.
    """
    if len(out) != 1:
        return []
    [(safeguard, count)] = out.items()
    return [
        each
        for each in outages
        if each["safeguard"] == safeguard and (count is None or each["count"] <= count)
    ]


def covered_modes(result: Mapping[str, Any], out: Out) -> list[str]:
    return [name for name, outages in outages_of(result).items() if covering(outages, out)]


def assessed_figures(result: Mapping[str, Any], out: Out) -> dict[str, list[Any]]:
    """[class, φ] of each mode with assessed outages. More out never gives less, nor less than none out."""
    figures = {}
    for mode in result["modes"]:
        if out and (outages := mode.get("outages")):
            cases = covering(outages, out) or [mode["without_ventilation"], *outages]
            cases.append(mode["with_ventilation"])
            figures[mode["name"]] = [max(case[key] for case in cases) for key in ("class", "phi")]
    return figures


def narrowed(classes: steps.Classes, outages: Outages, out: Out) -> steps.Classes:
    """With the assessed outage's class in place of that without ventilation, where a mode has one."""
    return {
        name: [own, max((each["class"] for each in covering(outages.get(name, []), out)), default=unvented)]
        for name, (own, unvented) in classes.items()
    }


def step_of(reason: str, result: Mapping[str, Any]) -> dict[str, Any]:
    """A step of a recalculation."""
    outages = outages_of(result)
    return {"reason": reason, "classes": steps.classes_of(result)} | ({"outages": outages} if outages else {})


def outages_after(taken: steps.Steps, reason: str | None = None) -> Outages:
    """As the recalculation's step for this reason found them, or its last step."""
    found = [step.get("outages", {}) for step in taken if reason in (None, step["reason"])]
    return found[-1] if found else {}


def signed_classes(result: Mapping[str, Any], out: Out) -> steps.Classes:
    return narrowed(steps.classes_of(result), outages_of(result), out)


def rises(result: Mapping[str, Any], taken: steps.Steps, out: Out) -> tuple[dict[str, int], list[str]]:
    """As `steps.rises`, between the classes that hold with these safeguards out."""
    today = [{**step, "classes": narrowed(step["classes"], step.get("outages", {}), out)} for step in taken]
    return steps.rises(signed_classes(result, out), today, safeguard_out=bool(out))
