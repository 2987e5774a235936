"""The sum over events and branches, at each place and in each space, for one side of one mode."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import inf

from assessments.calculation.inputs import Inputs, Mode, Place, Space
from assessments.calculation.reference.branches import Branch, Side, branches
from assessments.calculation.reference.events import Event, Spill, rate_as_planned_flow
from assessments.calculation.reference.fatality import fatality_factor, rounded
from assessments.calculation.reference.oxygen import Air, air_after, worst_air
from assessments.calculation.reference.volumes import (
    Volume,
    area_and_stretch,
    collects_in,
    share_in,
    volume_of,
    ways,
    whole_area,
)


@dataclass(frozen=True)
class Outcome:
    """The air is the worst of any branch."""

    phi: float
    air: Air


def worst(outcomes: Sequence[Outcome]) -> Outcome:
    """The largest φ and the lowest oxygen, each for itself."""
    return Outcome(max(each.phi for each in outcomes), worst_air(each.air for each in outcomes))


def no_richer(air: Air, cap: Air) -> Air:
    return Air(max(air.oxygen, cap.oxygen), min(air.co2, cap.co2))


@dataclass(frozen=True)
class Risk:
    inputs: Inputs
    mode: Mode
    events: list[Event]
    side: Side

    @property
    def ambient(self) -> Air:
        oxygen = self.inputs.area.ambient_oxygen
        return Air(oxygen, recovery_minutes=inf if rounded(oxygen) < 0.195 else 0.0)

    @property
    def planned(self) -> list[Event]:
        return [event for event in self.events if event.planned_flow]

    @property
    def standing_phi(self) -> float:
        """Where there are planned flows, their F already counts that air."""
        is_deficient = rounded(self.ambient.oxygen) < 0.195 and not self.planned
        return fatality_factor(self.inputs, self.ambient.oxygen) if is_deficient else 0.0

    def total(self, outcomes: Sequence[Outcome]) -> Outcome:
        """Of all events, but for the external φ."""
        air = worst_air([self.ambient, *(each.air for each in outcomes)])
        return Outcome(sum(each.phi for each in outcomes) + self.standing_phi, air)

    def at_place(self, event: Event, place: Place | None) -> Outcome:
        volumes = ways(self.inputs, event, place)
        own = [self._on_its_own(event, volume) for volume in volumes if not event.is_only_a_planned_flow]
        together = [self._as_planned_flow(event, volume) for volume in volumes if event.planned_flow]
        return worst(own + together)

    def in_space(self, event: Event, space: Space, in_area: Outcome) -> Outcome:
        """Gas that has passed through the area is no richer than the area's air, unless it collects."""

        def capped(direct: Outcome, released: Iterable[Event]) -> Outcome:
            if any(collects_in(space, each) for each in released):
                return direct
            return Outcome(min(direct.phi, in_area.phi), no_richer(direct.air, in_area.air))

        forms = []
        if not event.is_only_a_planned_flow:
            forms.append(capped(self._on_its_own(event, volume_of(space)), [event]))
        if event.planned_flow:
            forms.append(capped(self._as_planned_flow(event, volume_of(space)), self.planned))
        return worst(forms)

    def _on_its_own(self, event: Event, volume: Volume) -> Outcome:
        spills = [spill.times(share_in(volume.space, event)) for spill in event.spills]
        co2_share = spills[0].co2_share if spills else 0.0
        phi, airs = 0.0, []
        for branch, probability in branches(self.inputs, self.mode, event, self.side).items():
            if branch.barrier_holds:
                continue
            # A background can trip the alarm early, so the branch is also solved without it.
            starts = dict.fromkeys(
                [self._background(event, volume, replace(branch, valve=None)), self.ambient]
            )
            air = worst_air(self._air_after(spills, co2_share, volume, branch, each) for each in starts)
            factor = event.row.fatality_factor
            if factor is None:
                factor = fatality_factor(self.inputs, air.oxygen, air.co2)
            phi += event.rate * probability * factor
            airs += [air] if spills else []
        return Outcome(phi, worst_air(airs or [self.ambient]))

    def _as_planned_flow(self, event: Event, volume: Volume) -> Outcome:
        rate, phi, airs = rate_as_planned_flow(event, self.events), 0.0, []
        for branch, probability in branches(self.inputs, self.mode, event, self.side).items():
            airs.append(self._planned_air(self.planned, volume, branch))
            phi += rate * probability * fatality_factor(self.inputs, airs[-1].oxygen, airs[-1].co2)
        return Outcome(phi, worst_air(airs))

    def _background(self, event: Event, volume: Volume, branch: Branch) -> Air:
        """What the planned flows give in the same branch. A layer starts as its area or stretch does."""
        if not self.inputs.planned_background:
            return self.ambient
        others = [each for each in self.planned if each is not event]
        if volume.space and not any(collects_in(volume.space, each) for each in others):
            mixed = worst_air(
                self._planned_air(others, each, branch) for each in area_and_stretch(self.inputs)
            )
            airs = [no_richer(self._planned_air(others, volume, branch), mixed)]
        else:
            airs = [self._planned_air(others, volume.layer_of or volume, branch)]
        air = worst_air([*airs, self._planned_air(others, whole_area(self.inputs), branch)])
        return Air(air.oxygen, air.co2)

    def _planned_air(self, planned: list[Event], volume: Volume, branch: Branch) -> Air:
        """A zone gets its own planned flows. Any other volume gets them all."""
        inside = [each for each in planned if volume.zone in (None, each.row.zone)]
        flows = [
            each.planned_flow.times(share_in(volume.space, each)) for each in inside if each.planned_flow
        ]
        if not flows:
            return self.ambient
        starts = [self.ambient]
        if volume.zone and self.inputs.planned_background:
            outside = [each for each in planned if each.row.zone != volume.zone]
            air = self._planned_air(outside, whole_area(self.inputs), branch)
            starts.insert(0, Air(air.oxygen, air.co2))
        return worst_air(self._flowing_together(flows, volume, branch, start) for start in starts)

    def _flowing_together(self, flows: list[Spill], volume: Volume, branch: Branch, start: Air) -> Air:
        """Their CO₂ is solved as a release of its own."""
        air = self._air_after(flows, _least_co2_share(flows), volume, branch, start)
        co2_parts = [flow.times(flow.co2_share) for flow in flows if flow.co2_share]
        return replace(air, co2=self._air_after(co2_parts, 1.0, volume, branch, start).co2)

    def _air_after(
        self, spills: list[Spill], co2_share: float, volume: Volume, branch: Branch, start: Air
    ) -> Air:
        is_shown = self.side != "every branch"
        return air_after(
            spills, co2_share, volume, branch, self.inputs.detection, start, until_recovered=is_shown
        )


def _least_co2_share(flows: list[Spill]) -> float:
    """For the oxygen, a CO₂ sensor is credited with the least share that the flows ever have together."""
    shares = []
    for end in {flow.end for flow in flows}:
        lasting = [flow for flow in flows if flow.end >= end and flow.cfm]
        if lasting:
            shares.append(
                sum(flow.cfm * flow.co2_share for flow in lasting) / sum(flow.cfm for flow in lasting)
            )
    return min(shares, default=0.0)
