"""The worst air that releases bring about under the responses of their branches, and their times."""

from collections.abc import Iterator
from math import inf, nan
from typing import NamedTuple

import numpy as np

from assessments.calculation.constants import DEFICIENT_OXYGEN, HAZARDOUS_OXYGEN, Floats
from assessments.calculation.inputs import Detection
from assessments.calculation.oxygen.balance import DEFICIT_ROUNDING
from assessments.calculation.oxygen.integration import Releases, follow
from assessments.calculation.safeguards.responses import Responses

# Few enough to stay in the processor's cache, which also bounds the memory in use.
_PERIODS_AT_ONCE = 16_384


class Air(NamedTuple):
    """Fractions by volume. Arrays are by response, by release, or are broadcast to that."""

    oxygen: Floats
    co2: Floats

    def worse_of(self, other: "Air") -> "Air":
        return Air(np.minimum(self.oxygen, other.oxygen), np.maximum(self.co2, other.co2))

    def better_of(self, other: "Air") -> "Air":
        return Air(np.maximum(self.oxygen, other.oxygen), np.minimum(self.co2, other.co2))


def alarm_deficit(releases: Releases, detection: Detection | None, start: Air) -> Floats:
    """CO₂ in the air is the gas's share of it times the deficit, so either sensor trips at a deficit."""
    if detection is None:
        return np.full(len(releases), inf)
    room = (detection.co2_threshold or inf) - start.co2
    with np.errstate(divide="ignore", invalid="ignore"):
        by_co2 = np.where(room > 0, room / releases.co2_share, 0)
    by_oxygen = 1 - (detection.threshold or -inf) / start.oxygen
    return np.where(releases.has_detection, np.minimum(by_oxygen, by_co2), inf)


def _parts(
    releases: Releases, responses: Responses
) -> Iterator[tuple[tuple[slice, slice], Releases, Responses]]:
    most = max(_PERIODS_AT_ONCE // len(releases.spill), 1)
    height = min(len(responses), most)
    width = most // height
    for lines in (slice(line, line + height) for line in range(0, len(responses), height)):
        some = responses.take(lines) if height < len(responses) else responses
        for columns in (slice(column, column + width) for column in range(0, len(releases), width)):
            yield (lines, columns), releases.take(columns), some


def highest_deficit(releases: Releases, responses: Responses, alarm: Floats) -> Floats:
    """The largest share of the air that is ever the released gas, by response by release."""
    peak = np.tile(releases.at_once[0], (len(responses), 1))
    alarm = np.broadcast_to(alarm, peak.shape)
    for part, released, responding in _parts(releases, responses) if releases.edges[-1].any() else ():
        for passage in follow(released, responding, alarm[part]):
            np.maximum(peak[part], passage.periods.highest().max(axis=0), out=peak[part])
    highest: Floats = np.clip(peak, 0, 1)
    return highest


def times(releases: Releases, responses: Responses, alarm: Floats, start_oxygen: Floats) -> Floats:
    """Minutes to 18 %, and from the release's end to 19.5 %, each by response by release; NaN for never."""
    both = np.full((2, len(responses), len(releases)), inf)
    alarm, start = (np.broadcast_to(each, both.shape[1:]) for each in (alarm, start_oxygen))
    for part, released, responding in _parts(releases, responses):
        to_18, recovery = both[0][part], both[1][part]
        hazardous, deficient = 1 - HAZARDOUS_OXYGEN / start[part], 1 - DEFICIENT_OXYGEN / start[part]
        followed = follow(released, responding, alarm[part], beyond_the_end=True)
        for _, _, _, periods, end in followed:
            np.minimum(to_18, periods.time_at(hazardous).min(axis=0), out=to_18)
            already = periods.deficit <= deficient + DEFICIT_ROUNDING
            recovers = (
                (periods.start >= end) & (periods.minutes > 0) & (already | (periods.final < deficient))
            )
            with np.errstate(divide="ignore", invalid="ignore"):
                minutes = periods.start - end + np.where(already, 0, periods.minutes_to_fall_to(deficient))
            np.minimum(recovery, np.where(recovers, minutes, inf).min(axis=0), out=recovery)
    return np.where(both < inf, both, nan)
