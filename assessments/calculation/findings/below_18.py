"""The finding for oxygen below 18 % with everything working, at any place, and why no safeguard holds it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from assessments.calculation.constants import HAZARDOUS_OXYGEN, Flags, Indices
from assessments.calculation.findings.by_event import about, at_place, below, ranked
from assessments.calculation.inputs import Inputs
from assessments.calculation.oxygen.lowest import lowest_oxygen
from assessments.calculation.phrases import events_named
from assessments.calculation.result import Finding, ModeResult
from assessments.calculation.risk.blocks import alarm_of
from assessments.calculation.risk.fatality_rate import ALL_WORKING, Risk, time_events
from assessments.calculation.safeguards.ventilation import Response
from assessments.display.figures import minutes_text, percent_text


def below_18_findings(inputs: Inputs, modes: Sequence[ModeResult]) -> list[list[Finding]]:
    """For each mode."""
    verdicts = _if_prompt(inputs, modes)
    return [list(_findings(mode, *verdict)) for mode, verdict in zip(modes, verdicts, strict=True)]


def _spaces(risk: Risk) -> list[tuple[Indices, Risk]]:
    """The mixed area and each layer, with the positions of its events among the mode's."""
    every = np.arange(len(risk.events))
    if (strata := risk.strata) is None:
        return [(every, risk)]
    return [(every, strata.mixed), *((layer.members, layer.risk) for layer in strata.layers)]


def _if_prompt(inputs: Inputs, modes: Sequence[ModeResult]) -> list[tuple[Flags, Flags]]:
    """By event: whether a safeguard acts wherever it goes below 18 %, and would hold that from the start."""
    verdicts, doubtful = [], []
    for mode in modes:
        acts, enough = np.ones((2, len(mode.risk.events)), bool)
        verdicts.append((acts, enough))
        for positions, space in _spaces(mode.risk):
            for each in space.outcomes:
                block, response = each.block, each.block.safeguards.all_working
                is_low = below(each.oxygen[ALL_WORKING], HAZARDOUS_OXYGEN)
                low = positions[block.members[is_low]]
                if not block.flows or response == block.safeguards.idle:
                    acts[low] = enough[low] = False
                elif not response.valve and not response.alarm_fans:
                    enough[low] = False
                elif not response.valve and low.size:
                    task = block.releases, [_at_full_flow(response)]
                    doubtful.append((task, block.release[is_low], low, enough))
    solved = lowest_oxygen([task for task, *_ in doubtful], alarm_of(inputs))
    for (_, releases, low, enough), oxygen in zip(doubtful, solved, strict=True):
        enough[low] &= ~below(oxygen[0, releases], HAZARDOUS_OXYGEN)
    return verdicts


def _at_full_flow(response: Response) -> Response:
    return Response(
        response.natural_cfm,
        exhaust_cfm=response.exhaust_cfm + sum(fans.exhaust_cfm for fans in response.alarm_fans),
        supply_cfm=response.supply_cfm + sum(fans.supply_cfm for fans in response.alarm_fans),
    )


def _minutes_to_18(mode: ModeResult, place: int, position: int) -> float:
    times = mode.times
    if place != mode.risk.worst_places[ALL_WORKING]:
        (times,) = time_events(mode.inputs, [replace(mode.risk, worst_places=(place, place))])
    return float(times[0, ALL_WORKING, position])


def _findings(mode: ModeResult, acts: Flags, enough: Flags) -> Iterator[Finding]:
    by_place = mode.risk.oxygen_by_place
    oxygen, at_once = by_place.min(axis=0), mode.risk.events.at_once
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
        if (which := below(oxygen, HAZARDOUS_OXYGEN) & cause).any():
            worst, rows = ranked(mode, which, oxygen)
            place = int(by_place[:, worst].argmin())
            minutes = _minutes_to_18(mode, place, worst)
            when = f"after {minutes_text(minutes)}" if minutes > 0 else "at once"
            message = (
                f"oxygen goes below 18 % with everything working in {events_named(mode.inputs, rows)}. "
                f"{'In the first of these it' if len(rows) > 1 else 'It'} passes 18 % {when} and reaches "
                f"{percent_text(oxygen[worst])}{at_place(mode, place)}. {advice}"
            )
            yield about(mode, "below-18-with-controls", "warning", rows, message)
