"""What solving a mode gives, as arrays."""

from dataclasses import dataclass, replace
from math import fsum

import numpy as np

from assessments.calculation.constants import Floats, Indices
from assessments.calculation.inputs import Mode
from assessments.calculation.risk.blocks import Block
from assessments.calculation.risk.events import Events
from assessments.calculation.risk.places.layers import Layer

# The last two lines of a block's outcomes, and of a mode's.
ALL_WORKING, IDLE = -2, -1
# In place of a layer's position.
MIXED = -1


@dataclass(frozen=True, slots=True)
class Outcomes:
    """A solved block. Arrays have a line for each leaf, ALL_WORKING and IDLE, and a column for each event."""

    block: Block
    oxygen: Floats  # NaN for a row with no leak
    co2: Floats | None  # NaN for an event with none; None if no event has any
    factor: Floats


@dataclass(frozen=True, slots=True)
class SolvedLayer:
    """`members` are the positions, among the mode's events, of those of `risk`."""

    layer: Layer
    members: Indices
    risk: "Risk"


@dataclass(frozen=True, slots=True)
class Strata:
    """A mode solved mixed and in each layer. `of_places` are the positions of each place's two layers."""

    mixed: "Risk"
    layers: tuple[SolvedLayer, ...]
    of_places: tuple[tuple[int, int], ...]


@dataclass(frozen=True, slots=True)
class PlaceRisk:
    """As a `Risk`. `layer` has the same two lines: the layer that gives each event its φ, or MIXED."""

    oxygen: Floats
    co2: Floats
    factor: Floats
    mean_factor: Floats
    layer: Indices


@dataclass(frozen=True, slots=True)
class Risk:
    """A solved mode, by event. `oxygen`, `co2` and `factor` have the lines ALL_WORKING and IDLE.

    With places, each line is that of its worst place, and `events` and `outcomes` have each event in the
    space that gives its φ with ventilation there. The extremes in any branch are of all places.
    """

    mode: Mode
    events: Events
    outcomes: tuple[Outcomes, ...]
    oxygen: Floats
    co2: Floats  # NaN for an event with none
    factor: Floats
    mean_factor: Floats  # over all branches
    lowest_in_any_branch: Floats
    highest_co2_in_any_branch: Floats
    strata: Strata | None = None
    places: tuple[PlaceRisk, ...] = ()
    worst_places: tuple[int, int] = (0, 0)  # for the lines ALL_WORKING and IDLE
    place: int | None = None  # if it is that of one place

    @property
    def mixed_events(self) -> Events:
        """What `solve` takes."""
        return self.strata.mixed.events if self.strata else self.events

    @property
    def mean_factor_by_place(self) -> Floats:
        """With no places, it has the one line of the whole area."""
        return np.array([place.mean_factor for place in self.places or (self,)])

    @property
    def oxygen_by_place(self) -> Floats:
        """With everything working; as `mean_factor_by_place`."""
        return np.array([place.oxygen[ALL_WORKING] for place in self.places or (self,)])

    @property
    def co2_by_place(self) -> Floats:
        """With everything working; as `mean_factor_by_place`."""
        return np.array([place.co2[ALL_WORKING] for place in self.places or (self,)])

    def at(self, place: int) -> "Risk":
        """The figures of one place. Its branches stay those of the worst."""
        own = self.places[place]
        return replace(
            self,
            oxygen=own.oxygen,
            co2=own.co2,
            factor=own.factor,
            mean_factor=own.mean_factor,
            places=(),
            place=place,
        )

    def lowest_oxygen(self, line: int, ambient: float) -> float:
        """At any place."""
        return min(
            float(np.fmin.reduce(each.oxygen[line], initial=ambient)) for each in self.places or (self,)
        )

    def highest_co2(self, line: int) -> float | None:
        """At any place. None where no event has any."""
        highest = max(float(np.fmax.reduce(each.co2[line], initial=-1)) for each in self.places or (self,))
        return None if highest < 0 else highest

    @property
    def event_phi(self) -> Floats:
        return self.events.rate_per_hour * self.mean_factor

    @property
    def external_phi(self) -> float:
        return fsum(other.phi for other in self.mode.external)

    @property
    def phi(self) -> float:
        return float(self.event_phi.sum()) + self.external_phi

    @property
    def phi_all_working(self) -> float:
        return float((self.events.rate_per_hour * self.factor[ALL_WORKING]).sum()) + self.external_phi

    @property
    def phi_without_ventilation(self) -> float:
        external = (other.unventilated_phi for other in self.mode.external)
        return float((self.events.rate_per_hour * self.factor[IDLE]).sum()) + fsum(external)
