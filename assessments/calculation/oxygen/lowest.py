"""The lowest oxygen and the times of releases, under the responses of their branches."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf, nan

import numpy as np

from assessments.calculation.constants import DEFICIENT_OXYGEN, HAZARDOUS_OXYGEN, Flags, Floats, Indices
from assessments.calculation.oxygen.balance import Stretch
from assessments.calculation.oxygen.memory import Task, remembered
from assessments.calculation.oxygen.time_stepping import DEFICIT_ROUNDING, Lanes, March, Releases
from assessments.calculation.safeguards.ventilation import Response


@dataclass(frozen=True, slots=True)
class Alarm:
    """The levels at which it sounds."""

    oxygen: float = 0.0
    co2: float | None = None

    def deficits(self, releases: Releases) -> Floats:
        """CO₂ in the air is the gas's share of it times the deficit, so either sensor trips at a deficit."""
        room = (self.co2 or inf) - releases.ambient_co2
        with np.errstate(divide="ignore", invalid="ignore"):
            by_co2 = np.where(room > 0, room / releases.co2_share, 0)
        return np.minimum(1 - self.oxygen / releases.ambient_oxygen, by_co2)


def lay_out(tasks: Sequence[Task], alarm: Alarm) -> tuple[March, list[Indices]]:
    """One march for all tasks, and the lanes of each, by response by release. Equal work shares its lanes."""
    parts: list[Releases] = []
    first_release: dict[bytes, int] = {}
    responses: dict[Response, int] = {}
    runs: dict[tuple[int, int], int] = {}
    lanes: list[Indices] = []
    places, release_count, lane_count = [], 0, 0
    for releases, wanted in tasks:
        first = first_release.setdefault(releases.content(), release_count)
        if first == release_count:
            parts.append(releases)
            release_count += len(releases)
        keys = [(first, responses.setdefault(response, len(responses))) for response in wanted]
        # Like spills take like paths, which the processor follows faster side by side.
        order = np.argsort(releases.spill[releases.first_step])
        for key in keys:
            if key not in runs:
                runs[key] = lane_count
                lanes.append(first + order)
                lane_count += len(releases)
        rank = np.empty_like(order)
        rank[order] = np.arange(len(order))
        places.append(np.add.outer([runs[key] for key in keys], rank))
    response = np.repeat([number for _, number in runs], [len(run) for run in lanes])
    joined = Releases.joined(parts)
    march = March(joined, list(responses), np.concatenate(lanes), response, alarm.deficits(joined))
    return march, places


@remembered
def lowest_oxygen(tasks: Sequence[Task], alarm: Alarm) -> list[Floats]:
    """For each task, an array of its responses by its releases."""
    if not tasks:
        return []
    march, places = lay_out(tasks, alarm)
    peak = np.zeros(len(march))

    def until_the_peak(lanes: Lanes, stretch: Stretch) -> Flags:
        # Rounding can let a lane that has settled after its peak go on, so the highest so far is kept.
        peak[lanes.number] = np.maximum(peak[lanes.number], stretch.highest())
        return stretch.final_slope > 0

    march.run(until_the_peak)
    oxygen = march.releases.ambient_oxygen[march.release] * (1 - np.clip(peak, 0, 1))
    return [oxygen[lanes] for lanes in places]


class _Clock:
    """Observes a march and notes the minutes to 18 % and to recovery; NaN for never."""

    def __init__(self, march: March) -> None:
        self.march = march
        ambient = march.releases.ambient_oxygen[march.release]
        self.hazardous, self.deficient = 1 - HAZARDOUS_OXYGEN / ambient, 1 - DEFICIENT_OXYGEN / ambient
        self.now = np.zeros(len(march))
        self.to_18, self.recovery = np.full((2, len(march)), nan)
        self._since_end = np.zeros(len(march))

    def __call__(self, lanes: Lanes, stretch: Stretch) -> Flags:
        now = self.now[lanes.number]
        self._note_18(lanes, stretch, now)
        going_on = np.ones(now.size, bool)
        over = self.march.releases.over[lanes.step].nonzero()[0]
        if over.size:
            number, after = lanes.number[over], stretch.take(over)
            deficient = self.deficient[number]
            already = after.deficit <= deficient + DEFICIT_ROUNDING
            recovered = already | (stretch.final[over] < deficient)
            minutes = np.where(already, 0, after.minutes_to_fall_to(deficient))
            self.recovery[number[recovered]] = (self._since_end[number] + minutes)[recovered]
            self._since_end[number] += after.minutes
            going_on[over] = ~recovered
        self.now[lanes.number] = now + stretch.minutes
        return going_on

    def _note_18(self, lanes: Lanes, stretch: Stretch, now: Floats) -> None:
        level, pending = self.hazardous[lanes.number], np.isnan(self.to_18[lanes.number])
        there = pending & (stretch.deficit >= level - DEFICIT_ROUNDING)
        self.to_18[lanes.number[there]] = now[there]
        # A level that is only approached for ever is never reached.
        heading = pending & ~there & (stretch.spill > stretch.exchange * (level + DEFICIT_ROUNDING))
        if heading.any():
            passing = (heading & (stretch.highest() >= level)).nonzero()[0]
            self.to_18[lanes.number[passing]] = now[passing] + stretch.take(passing).minutes_to_rise_to(
                level[passing]
            )


@remembered
def timings(tasks: Sequence[Task], alarm: Alarm) -> list[Floats]:
    """For each task, an array of (minutes to 18 %, recovery minutes) by its responses by its releases."""
    if not tasks:
        return []
    march, places = lay_out(tasks, alarm)
    clock = _Clock(march)
    march.run(clock)
    both = np.stack([clock.to_18, clock.recovery])
    both[both == inf] = nan
    return [both.take(lanes, axis=1) for lanes in places]
