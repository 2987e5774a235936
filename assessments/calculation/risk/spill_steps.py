"""Events as releases: runs of steps, in each of which the spill is constant."""

from collections import defaultdict
from math import inf

import numpy as np

from assessments.calculation.constants import Floats, Indices
from assessments.calculation.oxygen.time_stepping import Releases
from assessments.calculation.releases.blowdown import staircase
from assessments.calculation.risk.events import Events


def releases_of(events: Events, expansion: float) -> tuple[Releases, Indices]:
    """The releases, and each event's position among them. The planned flows of a zone share one."""
    stepped = events.planned_flow | events.blowdown
    if not stepped.any():
        return _steady_releases(events, expansion), np.arange(len(events))
    steady = (~stepped).nonzero()[0]
    groups, group = stepped_releases(events.take(stepped.nonzero()[0]), expansion)
    release = np.empty(len(events), np.intp)
    release[steady], release[stepped] = np.arange(len(steady)), len(steady) + group
    return Releases.joined([_steady_releases(events.take(steady), expansion), groups]), release


def _releases(
    events: Events, first_step: Indices, initial: Floats, co2_share: Floats, steps: Floats
) -> Releases:
    """`events` has one for each release, and `steps` the lines spill, minutes and over."""
    return Releases(
        first_step=first_step,
        initial_deficit=initial,
        share_per_ft3=events.ventilation_share / events.volume_ft3,
        valve_delay=events.valve_delay,
        co2_share=co2_share,
        ambient_oxygen=events.ambient_oxygen,
        ambient_co2=events.ambient_co2,
        spill=steps[0],
        minutes=steps[1],
        over=steps[2] > 0,
    )


def _steady_releases(events: Events, expansion: float) -> Releases:
    count, flows = len(events), events.flows
    steps = np.zeros((3, 2 * count))
    steps[0, ::2] = np.where(flows, events.scfm, 0) * expansion / events.volume_ft3
    steps[1, ::2], steps[1, 1::2], steps[2, 1::2] = np.where(flows, events.minutes, 0), inf, 1
    initial = np.minimum(events.at_once_scf * expansion / events.volume_ft3, 1)
    return _releases(events, 2 * np.arange(count), initial, events.co2_share, steps)


def stepped_releases(events: Events, expansion: float, co2_alone: bool = False) -> tuple[Releases, Indices]:
    """Spills that step down: a zone's planned flows as each of them ends, or a vessel as it empties."""
    label = np.where(events.planned_flow, events.zone, events.zone.max() + 1 + np.arange(len(events)))
    _, example, group = np.unique(label, return_index=True, return_inverse=True)
    # For each release, by time: how much its spill falls then and, as the imaginary part, the CO₂ in that.
    falls = [defaultdict[float, complex](complex) for _ in example]
    spills = events.scfm * expansion / events.volume_ft3
    columns = (group, spills, events.minutes, events.co2_share, events.blowdown, events.tau_minutes)
    for member, spill, end, co2, empties, tau in zip(*(each.tolist() for each in columns), strict=True):
        parts = [(end, spill)]
        if empties:
            ends, levels = staircase(spill, tau, end)
            parts = list(zip(ends.tolist(), (-np.diff(levels, append=0)).tolist(), strict=True))
        for end, fall in parts:
            own = fall * co2 if co2_alone else fall
            falls[member][end if own else 0.0] += complex(own, fall * co2)
    first_step, least_co2_share, steps = [], [], list[tuple[float, float, bool]]()
    for of_release in falls:
        first_step.append(len(steps))
        times = sorted(of_release)
        flowing = np.cumsum([of_release[end] for end in reversed(times)])[::-1].tolist()
        steps += [
            (now.real, end - start, False)
            for now, start, end in zip(flowing, [0.0, *times], times, strict=False)
        ]
        steps.append((0.0, inf, True))
        least_co2_share.append(min((now.imag / now.real for now in flowing if now.real), default=0.0))
    no_deficit, shares = np.zeros(len(example)), np.array(least_co2_share)
    return _releases(
        events.take(example), np.array(first_step), no_deficit, shares, np.array(steps).T.copy()
    ), group
