"""φ in each sample. Oxygen levels are fixed, so only the weights of the solved branches change."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from assessments.calculation.constants import Flags, Floats, Indices
from assessments.calculation.inputs import Inputs
from assessments.calculation.risk.exposure import mixings_at
from assessments.calculation.risk.outcomes import ALL_WORKING, Outcomes, Risk
from assessments.calculation.safeguards.event_tree import EventTree, Trunk, Unavailabilities, fan_chances
from assessments.calculation.safeguards.fan_failures import FanSet
from assessments.calculation.sensitivity.draws import SAMPLES, factor_lines, weighted_sums
from assessments.calculation.sensitivity.uncertain_inputs import UncertainInputs

# Samples are taken in runs, so that no array has more numbers than this.
_MOST_AT_ONCE = 500_000
_SHORTEST_RUN = 64


@dataclass(frozen=True)
class _Part:
    """Ways of one block. A profile is F in each combination of some fans; many ways and trunks share one."""

    tree: EventTree
    ways: Indices
    profiles: dict[tuple[FanSet, ...], Floats]
    # For each trunk: its fans, and the position of the profile by state of the valve, by way.
    trunks: list[tuple[Trunk, tuple[FanSet, ...], Indices]]

    @classmethod
    def of(cls, outcomes: Outcomes, columns: Indices) -> "_Part":
        tree, trunks = outcomes.tree, []
        known = defaultdict[tuple[FanSet, ...], dict[bytes, int]](dict)
        left = outcomes.factor[:, columns][tree.lines[:ALL_WORKING]]
        for trunk in tree.trunks:
            states, fans = len(tree.valve_states(trunk)), tree.fan_sets(trunk)
            own, left = np.split(left, [tree.fan_combinations(trunk) * states])
            seen = known[fans]
            which = [
                seen.setdefault(each.tobytes(), len(seen))
                for each in own.reshape(-1, states * len(columns)).T
            ]
            trunks.append((trunk, fans, np.reshape(which, (states, -1))))
        profiles = {fans: np.array([np.frombuffer(each) for each in seen]) for fans, seen in known.items()}
        return cls(tree, outcomes.block.ways[columns], profiles, trunks)

    def by_trunk(self, q: Unavailabilities) -> list[Floats]:
        """Each trunk's part of the mean F: by state of the valve, by way, by sample."""
        means = {fans: each @ fan_chances(fans, q) for fans, each in self.profiles.items()}
        return [means[fans][which] * trunk.chance(q) for trunk, fans, which in self.trunks]


@dataclass(frozen=True)
class Sampling:
    """An event with one way adds its φ wherever one stands, so many like it are summed, not drawn."""

    inputs: Inputs
    risk: Risk
    uncertain: UncertainInputs

    @cached_property
    def _sorted(self) -> tuple[list[_Part], list[_Part]]:
        """The ways that can do harm: those that are summed, and those that are drawn one by one."""
        ways, events = self.risk.ways, self.risk.events
        in_area = ways.by_way([each.volume.kind != "space" for each in ways.mixings]) > 0
        is_only_way = (np.bincount(ways.event[in_area], minlength=len(events)) == 1) & ~events.planned
        summed, drawn = [], []
        for outcomes in self.risk.outcomes:
            event = ways.event[outcomes.block.ways]
            left = in_area[outcomes.block.ways] & outcomes.factor.any(axis=0)
            for alike in self._with_like_safeguards(event, left & is_only_way[event]):
                if alike.sum() > len(outcomes.tree.valves):
                    summed.append(_Part.of(outcomes, alike.nonzero()[0]))
                    left &= ~alike
            if left.any():
                drawn.append(_Part.of(outcomes, left.nonzero()[0]))
        return summed, drawn

    def _with_like_safeguards(self, event: Indices, among: Flags) -> Iterator[Flags]:
        events = self.risk.events
        valve, barrier = np.where(events.valve > 0, events.source, -1)[event], events.barrier[event]
        for own_valve, own_barrier in set(zip(valve[among].tolist(), barrier[among].tolist(), strict=True)):
            yield among & (valve == own_valve) & (barrier == own_barrier)

    @property
    def drawn_ways(self) -> int:
        return sum(len(part.ways) for part in self._sorted[1])

    def phi(self) -> Floats:
        """With ventilation, at the place that is worst in each sample."""
        summed, drawn = self._sorted
        phi = np.full(SAMPLES, self.risk.added_phi())
        for part in summed:
            phi += self._summed_phi(part)
        size = max([self.drawn_ways, *(each.shape[1] for part in drawn for each in part.profiles.values())])
        run = max(_MOST_AT_ONCE // max(size, 1), _SHORTEST_RUN)
        for first in range(0, SAMPLES, run) if drawn else ():
            phi[first : first + run] += self._drawn_phi(slice(first, first + run))
        return phi

    def _weighed(self, by_trunk: list[Floats], event: Indices, samples: slice) -> Floats:
        """From figures by state of the valve, by event, by sample, to their mean by event, by sample."""
        mean: Floats = sum((each[0] for each in by_trunk if len(each) == 1), np.zeros(1))
        if with_valve := [each for each in by_trunk if len(each) > 1]:
            works, fails = sum(with_valve[1:], with_valve[0])
            q = self.uncertain.valve_q(self.risk.events.source[event], samples)
            mean = mean + works * (1 - q) + fails * q
        if (self.risk.events.barrier[event] >= 0).any():
            mean = mean * self.uncertain.barrier_q(self.risk.events.barrier[event], samples)
        return mean

    def _summed_phi(self, part: _Part) -> Floats:
        event, every = self.risk.ways.event[part.ways], slice(None)
        rates = self.uncertain.rate_starts[event], self.uncertain.rate_error_factors[event]
        q, by_trunk = partial(self.uncertain.q, samples=every), []
        for trunk, fans, which in part.trunks:
            phis = part.profiles[fans][which] * self.risk.events.rate_per_hour[event, None]
            chances = fan_chances(fans, q) * trunk.chance(q)
            by_trunk.append(
                np.array([[np.einsum("ls,ls->s", weighted_sums(*rates, each), chances)] for each in phis])
            )
        phi: Floats = self._weighed(by_trunk, event[:1], every)[0]
        return phi

    @cached_property
    def _drawn_at_places(self) -> tuple[Indices, list[list[tuple[Indices, Indices, Floats]]]]:
        """The events that are drawn; and for each mixing at each place, its own, their ways and rates."""
        risk, line_of = self.risk, np.full(len(self.risk.ways), -1)
        line_of[np.concatenate([part.ways for part in self._sorted[1]])] = np.arange(self.drawn_ways)
        harmful = {id(each): line_of[each.ways] >= 0 for each in risk.ways.mixings}
        events = np.unique(np.concatenate([each.events[harmful[id(each)]] for each in risk.ways.mixings]))
        return events, [
            [
                (
                    np.searchsorted(events, each.events[own]),
                    line_of[each.ways[own]],
                    each.rates(risk.events)[own, None],
                )
                for each in mixings_at(self.inputs, risk.ways, place)
                if (own := harmful[id(each)]).any()
            ]
            for place in range(len(risk.places))
        ]

    def _drawn_phi(self, samples: slice) -> Floats:
        """Which way is worst for an event depends on the sample too."""
        q, parts = partial(self.uncertain.q, samples=samples), self._sorted[1]
        event = self.risk.ways.event
        mean_factor = np.concatenate(
            [self._weighed(each.by_trunk(q), event[each.ways], samples) for each in parts]
        )
        events, places = self._drawn_at_places
        rates = factor_lines(
            self.uncertain.rate_starts[events], self.uncertain.rate_error_factors[events], samples
        )
        worst = np.zeros(rates.shape[1])
        for mixings in places:
            by_event = np.zeros_like(rates)
            for own, ways, rate in mixings:
                by_event[own] = np.maximum(by_event[own], rate * mean_factor[ways])
            worst = np.maximum(worst, np.einsum("es,es->s", by_event, rates))
        return worst
