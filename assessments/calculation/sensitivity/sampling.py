"""φ in each sample. Oxygen levels are fixed, so only the weights of the solved branches change."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from math import lgamma

import numpy as np

from assessments.calculation.constants import Floats, Indices
from assessments.calculation.inputs import Inputs
from assessments.calculation.risk.outcomes import Risk, Strata
from assessments.calculation.safeguards.event_tree import Leaf, Safeguards, State, common_q
from assessments.calculation.sensitivity.draws import SAMPLES, factor_lines
from assessments.calculation.sensitivity.uncertain_inputs import UncertainInputs

# Samples are taken in runs, so that no array has more numbers than this.
_MOST_AT_ONCE = 1_500_000


@dataclass(frozen=True, slots=True)
class _Part:
    """Events with one tree and one valve. Leaves that respond alike share a line of `phi`.

    `phi` is what an event gives if that line is certain. `members` are positions among the mode's events.
    """

    tree: Safeguards
    lines: list[list[Leaf]]
    valve_of: str | None
    members: Indices
    phi: Floats


def _parts(inputs: Inputs, risk: Risk, positions: Indices) -> Iterator[_Part]:
    """Without the lines and the events that can do no harm."""
    for outcomes in risk.outcomes:
        block, alike = outcomes.block, dict[object, list[int]]()
        for line, leaf in enumerate(block.leaves):
            alike.setdefault((leaf.response, leaf.valve_works), []).append(line)
        lines = [[block.leaves[line] for line in group] for group in alike.values()]
        phi = outcomes.factor[[group[0] for group in alike.values()]] * block.events.rate_per_hour
        by_valve = dict[str | None, list[int]]()
        for column in np.flatnonzero(phi.sum(axis=0)).tolist():
            source = inputs.components[block.events.row[column]].source if block.tree.valve else None
            by_valve.setdefault(source, []).append(column)
        for source, columns in by_valve.items():
            harmful = np.flatnonzero(phi[:, columns].sum(axis=1))
            kept, members = [lines[line] for line in harmful], positions[block.members[columns]]
            yield _Part(block.tree, kept, source, members, phi[harmful][:, columns])


def _binomial(state: State, q: Floats) -> Floats:
    working, failed = state.working, state.total - state.working
    if state.total == 1:
        return q if failed else 1 - q
    from scipy.special import xlog1py, xlogy

    ways = lgamma(state.total + 1) - lgamma(working + 1) - lgamma(failed + 1)
    chance: Floats = np.exp(ways + xlog1py(working, -q) + xlogy(failed, q))
    return chance


class _Weights:
    """The probabilities of leaves in one run of samples."""

    def __init__(self, inputs: Inputs, risk: Risk, uncertain: UncertainInputs, samples: slice) -> None:
        self._uncertain, self._samples = uncertain, samples
        self._certain = np.ones(len(range(SAMPLES)[samples]))
        self._q: dict[tuple[str, str], Floats] = {}
        self._chances: dict[State, Floats] = {}
        self._of_lines: dict[tuple[int, ...], Floats] = {}
        if inputs.power:
            self._q["power", "Power"] = uncertain.q("power", samples) * uncertain.q("backup", samples)
        if inputs.detection:
            self._q["detection", "Detection"] = uncertain.q("detection", samples)
        fans = [fan for fan in risk.mode.fans if fan.count]
        self._q |= {("fan", fan.name): uncertain.q(("fan", fan.name), samples) for fan in fans}
        for cause in (each for each in inputs.common_causes if common_q(each, fans)):
            own = [("fan", fan.name) for fan in fans if fan.name in cause.fans]
            common = cause.beta * reduce(np.minimum, (self._q[fan] for fan in own))
            self._q["common cause", cause.name] = common
            for fan in own:
                self._q[fan] = (self._q[fan] - common) / np.where(common < 1, 1 - common, 1)

    def _chance(self, state: State) -> Floats:
        if state not in self._chances:
            self._chances[state] = _binomial(state, self._q[state.kind, state.name])
        return self._chances[state]

    def _of_leaves(self, leaves: list[Leaf]) -> Floats:
        """The parts of one block have the same lists of leaves."""
        if (key := tuple(map(id, leaves))) not in self._of_lines:
            each = (reduce(np.multiply, map(self._chance, leaf.states), self._certain) for leaf in leaves)
            self._of_lines[key] = reduce(np.add, each)
        return self._of_lines[key]

    def of(self, part: _Part) -> Floats:
        weights = np.stack([self._of_leaves(leaves) for leaves in part.lines])
        if part.tree.valve:
            q = self._uncertain.q(("valve", part.valve_of), self._samples)
            for line, leaves in zip(weights, part.lines, strict=True):
                if leaves[0].valve_works is not None:
                    line *= 1 - q if leaves[0].valve_works else q
        return weights


def _runs(lines: int) -> Iterator[slice]:
    size = max(_MOST_AT_ONCE // max(lines, 1), 16)
    return (slice(first, first + size) for first in range(0, SAMPLES, size))


def sampled_phi(inputs: Inputs, risk: Risk, uncertain: UncertainInputs) -> Floats:
    """With ventilation, at the place that is worst in each sample."""
    if risk.strata:
        return _at_worst_place(inputs, risk.strata, uncertain) + risk.external_phi
    parts, phi = list(_parts(inputs, risk, np.arange(len(risk.events)))), np.zeros(SAMPLES)
    merged = [_by_draw(part, uncertain) for part in parts]
    lines = max([sum(len(part.lines) for part in parts), *(len(starts) for starts, _, _ in merged)])
    for samples in _runs(lines):
        weights = _Weights(inputs, risk, uncertain, samples)
        for part, (starts, error_factors, of_draws) in zip(parts, merged, strict=True):
            by_line = factor_lines(starts, error_factors, samples).T @ of_draws
            phi[samples] += np.einsum("sl,ls->s", by_line, weights.of(part))
    return phi + risk.external_phi


def _by_draw(part: _Part, uncertain: UncertainInputs) -> tuple[Indices, Floats, Floats]:
    """Events that share a draw and an error factor become one."""
    pairs = uncertain.rate_starts[part.members] + 1j * uncertain.rate_error_factors[part.members]
    distinct, which = np.unique(pairs, return_inverse=True)
    phi = np.zeros((len(distinct), len(part.lines)))
    np.add.at(phi, which, part.phi.T)
    return distinct.real.astype(np.intp), distinct.imag, phi


def _at_worst_place(inputs: Inputs, strata: Strata, uncertain: UncertainInputs) -> Floats:
    """Which layer is worst for an event depends on the sample too, so no events can be merged."""
    count = len(strata.mixed.events)
    mixed = list(_parts(inputs, strata.mixed, np.arange(count)))
    layers = [list(_parts(inputs, layer.risk, layer.members)) for layer in strata.layers]
    lines = sum(len(part.lines) for parts in (mixed, *layers) for part in parts)
    phi = np.zeros(SAMPLES)
    for samples in _runs(max(lines, 4 * count)):
        weights = _Weights(inputs, strata.mixed, uncertain, samples)
        rates = factor_lines(uncertain.rate_starts, uncertain.rate_error_factors, samples)
        when_mixed = np.zeros_like(rates)
        for part in mixed:
            when_mixed[part.members] = part.phi.T @ weights.of(part)
        for pair in strata.of_places:
            by_event = when_mixed.copy()
            for part in (part for layer in pair for part in layers[layer]):
                by_event[part.members] = np.maximum(by_event[part.members], part.phi.T @ weights.of(part))
            phi[samples] = np.maximum(phi[samples], np.einsum("es,es->s", by_event, rates))
    return phi
