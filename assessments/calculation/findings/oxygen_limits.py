"""Findings under a standard that also judges by concentration."""

from collections.abc import Iterator

import numpy as np

from assessments.calculation.constants import OXYGEN_ROUNDING
from assessments.calculation.phrases import events_named, mode_name
from assessments.calculation.result import Finding, ModeResult
from assessments.calculation.risk.classes import oxygen_by_event
from assessments.display.figures import percent_text
from assessments.display.limits import limit_words


def oxygen_limit_findings(mode: ModeResult) -> Iterator[Finding]:
    if not mode.standard.oxygen_limits:
        return
    name, rows, levels = mode_name(mode.risk.mode), mode.risk.events.row, oxygen_by_event(mode.risk.anywhere)
    if limit := mode.standard.deciding_limit(mode.phi, mode.air):
        oxygen = levels[int(limit.branch == "any")]
        lowest_first = np.argsort(oxygen, kind="stable")
        below = rows[lowest_first[: (oxygen < limit.below - OXYGEN_ROUNDING).sum()]].tolist()
        cause = events_named(mode.inputs, below) if below else "the ambient air"
        reached = percent_text(mode.air.under(limit), limits=(limit.below,))
        message = (
            f"An oxygen limit of {mode.standard.title}, not φ, puts {name} in class {mode.odh_class}: oxygen "
            f"is {limit_words(limit.below, limit.branch)} in {cause}, at {reached}. Rarer failures would not "
            "lower the class."
        )
        path = ("components", below[0]) if below else ("area", "ambient_oxygen")
        yield Finding("oxygen-limit", "note", message, path, mode.name, tuple(below))
    highest = max(each.odh_class for each in mode.standard.oxygen_limits)
    if highest > mode.odh_class and (unknown := rows[np.isnan(levels[0])].tolist()):
        message = (
            f"In {name}, no leak is given for {events_named(mode.inputs, unknown)}, so the oxygen limits of "
            f"{mode.standard.title} cannot be checked there. They could give class {highest}. Give the leak, "
            "or say why oxygen stays above them."
        )
        place = ("components", unknown[0], "leak")
        yield Finding("oxygen-limit-unchecked", "warning", message, place, mode.name, tuple(unknown))
