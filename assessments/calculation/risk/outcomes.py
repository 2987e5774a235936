"""What solving a mode gives, as arrays."""

from dataclasses import dataclass
from functools import cached_property
from math import fsum
from typing import NamedTuple

import numpy as np

from assessments.calculation.constants import Floats, Indices
from assessments.calculation.inputs import Mode
from assessments.calculation.oxygen.lowest import Air
from assessments.calculation.risk.blocks import Block
from assessments.calculation.risk.events import Events
from assessments.calculation.risk.ways import Ways
from assessments.calculation.safeguards.event_tree import EventTree

# The lines of every figure. IN_SERVICE is ALL_WORKING but for what is lost for certain, as in an outage.
# Over BRANCHES, φ and F are the mean and the air is the worst. IDLE is without ventilation.
LINES = IN_SERVICE, BRANCHES, ALL_WORKING, IDLE = range(-4, 0)


@dataclass(frozen=True, slots=True)
class Outcomes:
    """A solved block. Arrays have a line for each of its tree's responses, and a column for each way."""

    block: Block
    tree: EventTree
    air: Air
    factor: Floats


class Figures(NamedTuple):
    """By line, by way."""

    factor: Floats
    oxygen: Floats  # NaN for a row with no leak
    co2: Floats  # NaN where there is none


class Exposure(NamedTuple):
    """What each event does at a place or in a space: the worst of its ways there. By line, by event."""

    phi: Floats
    oxygen: Floats
    co2: Floats
    way: Indices  # the one that gives φ

    def lowest_oxygen(self, line: int, ambient: float) -> float:
        return float(np.fmin.reduce(self.oxygen[line], initial=ambient))

    def highest_co2(self, line: int) -> float | None:
        highest = float(np.fmax.reduce(self.co2[line], initial=-1))
        return None if highest < 0 else highest


@dataclass(frozen=True)
class Risk:
    """A solved mode. An area with no places has the one exposure of all of it."""

    mode: Mode
    events: Events
    ways: Ways
    outcomes: tuple[Outcomes, ...]
    by_way: Figures
    places: tuple[Exposure, ...]
    anywhere: Exposure  # each event at its own worst place
    spaces: tuple[Exposure, ...]
    standing_phi: float

    @cached_property
    def worst_places(self) -> tuple[int, ...]:
        """By line: the place with the largest φ on that side, and of equals the one with the least oxygen."""
        vented, idle = self._worst_place(BRANCHES, ALL_WORKING), self._worst_place(IDLE, IDLE)
        return vented, vented, vented, idle

    def _worst_place(self, phi_line: int, air_line: int) -> int:
        ranks = [(place.phi[phi_line].sum(), -place.lowest_oxygen(air_line, 1)) for place in self.places]
        return ranks.index(max(ranks))

    @cached_property
    def exposure(self) -> Exposure:
        """The mode's own figures: each line is that of its worst place."""
        vented, idle = self.places[self.worst_places[BRANCHES]], self.places[self.worst_places[IDLE]]
        if vented is idle:
            return vented
        return Exposure._make(np.concatenate([a[:IDLE], b[IDLE:]]) for a, b in zip(vented, idle, strict=True))

    def added_phi(self, line: int = BRANCHES) -> float:
        """What the area has besides its events."""
        external = (other.unventilated_phi if line == IDLE else other.phi for other in self.mode.external)
        return fsum([self.standing_phi, *external])

    def phi_at(self, place: Exposure, line: int = BRANCHES) -> float:
        return float(place.phi[line].sum()) + self.added_phi(line)

    def phi_in(self, space: Exposure, line: int = BRANCHES) -> float:
        return float(space.phi[line].sum()) + self.standing_phi

    @property
    def event_phi(self) -> Floats:
        phi: Floats = self.exposure.phi[BRANCHES]
        return phi

    @property
    def phi(self) -> float:
        return self.phi_at(self.exposure)

    @property
    def phi_all_working(self) -> float:
        return self.phi_at(self.exposure, ALL_WORKING)

    @property
    def phi_without_ventilation(self) -> float:
        return self.phi_at(self.exposure, IDLE)

    def locate(self, way: int) -> tuple[Outcomes, int]:
        """The solved block that holds a way, and its column there."""
        for outcomes in self.outcomes:
            column = int(np.searchsorted(outcomes.block.ways, way))
            if column < len(outcomes.block.ways) and outcomes.block.ways[column] == way:
                return outcomes, column
        raise LookupError(f"no way {way}")
