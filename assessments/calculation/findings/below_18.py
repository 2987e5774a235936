"""The finding for oxygen below 18 % with everything working, at any place, and why no safeguard holds it."""

from collections.abc import Iterator

import numpy as np

from assessments.calculation.constants import HAZARDOUS_OXYGEN, Flags
from assessments.calculation.findings.by_event import about, at_place, ranked, takes_below
from assessments.calculation.phrases import events_named
from assessments.calculation.result import Finding, ModeResult
from assessments.calculation.risk.air import AirIn
from assessments.calculation.risk.outcomes import ALL_WORKING
from assessments.calculation.risk.times import event_times
from assessments.display.figures import minutes_text, percent_text


def _if_prompt(mode: ModeResult) -> Flags:
    """By event: whether a safeguard acts wherever it goes below 18 %, and would hold that from the start."""
    risk = mode.risk
    is_low = takes_below(mode, risk.by_way.oxygen[ALL_WORKING], HAZARDOUS_OXYGEN)
    is_low &= risk.ways.by_way([each.volume.kind != "space" for each in risk.ways.mixings]) > 0
    acts, enough = by_way = np.ones((2, len(risk.ways)), bool)
    for each in risk.outcomes:
        low, response = each.block.ways[is_low[each.block.ways]], each.tree.with_all_or_nothing.take([0])
        if low.size and not response.closes_valve[0]:
            has_fans = risk.ways.by_way([mixing.volume.fan_share for mixing in risk.ways.mixings])[low] > 0
            acts[low], enough[low] = has_fans & response.cfm.any(), False
            if response.detects[0]:
                air = AirIn(mode.inputs, risk.events, risk.ways, response.with_fans_running()).worst(low)
                enough[low] = ~takes_below(mode, air.oxygen[0], HAZARDOUS_OXYGEN)
    by_event = np.ones((2, len(risk.events)), bool)
    for mixing in risk.ways.in_the_area():
        by_event[:, mixing.events] &= by_way[:, mixing.ways]
    return by_event


def below_18_findings(mode: ModeResult) -> Iterator[Finding]:
    oxygen, at_once = mode.risk.anywhere.oxygen[ALL_WORKING], mode.risk.events.at_once
    if not (is_low := takes_below(mode, oxygen, HAZARDOUS_OXYGEN)).any():
        return
    acts, enough = _if_prompt(mode) & ~at_once
    causes = (
        (
            enough,
            "A safeguard starts too late: acting at once, it would hold 18 %. Raise the alarm threshold, or "
            "shorten the delay or the ramp.",
        ),
        (
            acts & ~enough,
            "No earlier start would prevent it: the fans are too small even at full flow. Add ventilation, "
            "limit the flow, or fit an isolation valve.",
        ),
        (
            ~acts & ~at_once,
            "No safeguard is late, because no fan or valve acts there. Add one, or limit the flow or the "
            "inventory.",
        ),
        (at_once, "No safeguard can be in time, because the gas is released at once. Reduce the inventory."),
    )
    for cause, advice in causes:
        if (which := is_low & cause).any():
            worst, rows = ranked(mode, which, oxygen)
            place = int(np.argmin([each.oxygen[ALL_WORKING, worst] for each in mode.risk.places]))
            minutes = event_times(mode.inputs, mode.risk, mode.way_times, place)[0, ALL_WORKING, worst]
            when = f"after {minutes_text(minutes)}" if minutes > 0 else "at once"
            message = (
                f"oxygen goes below 18 % with everything working in {events_named(mode.inputs, rows)}. "
                f"{'In the first of these it' if len(rows) > 1 else 'It'} passes 18 % {when} and reaches "
                f"{percent_text(oxygen[worst])}{at_place(mode, place)}. {advice}"
            )
            yield about(mode, "below-18-with-controls", "warning", rows, message)
