"""The fewest rows whose gas a vent line must carry outdoors for a class."""

from bisect import bisect_left
from dataclasses import replace

import numpy as np

from assessments.calculation.inputs import Barrier, Inputs, Unavailability
from assessments.calculation.phrases import events_named, per_hour
from assessments.calculation.risk.classes import class_of
from assessments.calculation.risk.fatality_rate import Risk, reweighed
from assessments.calculation.sizing.answers import Answer, Search
from assessments.calculation.sizing.causes import what_limits_class
from assessments.calculation.sizing.margins import USUAL_MARGIN
from assessments.calculation.sizing.trials import risk_of
from assessments.calculation.standards.own import standard_of

VENT_LINE_KEY, VENT_LINE_Q = "assumed/vent-line/fails", 1e-2


def vent_line(inputs: Inputs, mode: int, target_class: int) -> Answer:
    """For the target, or for the next lower class if that is met. Rows with the largest φ are taken first."""
    risk = risk_of(inputs, mode)
    now, events = class_of(inputs, risk), risk.events
    goal = max(min(target_class, now - 1), 0)
    can_vent = (~events.planned & events.has_leak & (events.barrier < 0)).nonzero()[0]
    order = can_vent[np.argsort(-risk.event_phi[can_vent], kind="stable")]

    def vented(count: int) -> Risk:
        is_vented = np.isin(np.arange(len(events)), order[:count])
        return reweighed(
            inputs, risk, events=replace(events, barrier_q=np.where(is_vented, VENT_LINE_Q, events.barrier_q))
        )

    def fewest(most_phi: float) -> int:
        def is_enough(count: int) -> bool:
            return (own := vented(count)).phi <= most_phi and class_of(inputs, own) <= goal

        return bisect_left(range(len(order) + 1), True, key=is_enough)

    def with_value(count: float) -> Inputs:
        chosen, name = set(events.row[order[: int(count)]].tolist()), ""
        rows = tuple(
            replace(row, barrier=name) if at in chosen else row for at, row in enumerate(inputs.components)
        )
        return replace(
            inputs, components=rows, barriers=(*inputs.barriers, Barrier(name, Unavailability(VENT_LINE_Q)))
        )

    search, limit = (
        Search(inputs, mode, with_value, len(order), 0, "rows", ("barriers",)),
        standard_of(inputs).class_limits[goal],
    )
    if now == 0:
        return search.answer("any", 0, risk, "The mode is class 0 without one.", goal)
    counts = (fewest(phi) for phi in (limit / USUAL_MARGIN, limit))
    if (count := next((each for each in counts if each <= len(order)), None)) is None:
        left = vented(len(order))
        why = f"No vent line reaches class {goal}. {what_limits_class(inputs, goal, left)}"
        return search.answer("impossible", len(order), left, why, goal)
    rows, after = tuple(events.row[order[:count]].tolist()), vented(count)
    text = (
        f"A vent line on {events_named(inputs, rows)} would give class {class_of(inputs, after)}, with "
        f"φ = {per_hour(after.phi)}. It must carry all of that gas outdoors."
    )
    return replace(search.answer("found", count, after, text, goal), typed="a vent line", rows=rows)
