"""The spread of a mode's φ, the probability of each class, and the inputs that cause the spread."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from assessments.calculation import limits
from assessments.calculation.constants import Floats
from assessments.calculation.inputs import Inputs
from assessments.calculation.result import Json, ModeResult
from assessments.calculation.risk.fatality_rate import Risk, reweighed
from assessments.calculation.sensitivity.draws import SAMPLES, shares_of_variance
from assessments.calculation.sensitivity.sampling import Sampling
from assessments.calculation.sensitivity.uncertain_inputs import UncertainInputs, Use
from assessments.calculation.workload import too_much_work
from odhweb.reading.problems import Problem

_MOST_RANKED = 8
_LEAST_SHARE = 0.01
_NEARLY_ONE = 1 - 1e-12


def _with_every_branch(inputs: Inputs, risk: Risk) -> tuple[Inputs, Risk, list[str]]:
    """With β = 1 the best fan never fails alone, so its tree lacks branches that another sample needs.

    If they are too many to solve, those fans are named, and keep their q.
    """
    total = [cause for cause in inputs.common_causes if cause.beta == 1 and len(cause.fans) > 1]
    if not total:
        return inputs, risk, []
    causes = tuple(replace(c, beta=_NEARLY_ONE) if c in total else c for c in inputs.common_causes)
    whole = replace(inputs, common_causes=causes, assess_outages=False)
    if any(too_much_work(whole, ((risk.mode, risk.events),))):
        return inputs, risk, [fan for cause in total for fan in cause.fans]
    return whole, reweighed(whole, risk), []


def _short(value: float) -> float:
    """The last digits differ between processors, and a record's hash should not."""
    return float(f"{value:.5e}")


def uncertainties_of(modes: Sequence[ModeResult]) -> Iterator[Json | None]:
    """None for a mode that would take the work past its limit."""
    left = limits.MAX_SAMPLED_WAYS
    for mode in modes:
        inputs, risk, held = _with_every_branch(mode.inputs, mode.risk)
        sampling = Sampling(inputs, risk, UncertainInputs(inputs, mode.index, risk.events, held))
        if sampling.drawn_ways > left:
            yield None
        else:
            left -= sampling.drawn_ways
            yield _uncertainty(mode, sampling)


def _uncertainty(mode: ModeResult, sampling: Sampling) -> Json:
    inputs, uncertain, phi = mode.inputs, sampling.uncertain, sampling.phi()
    p05, p50, p95 = np.quantile(phi, (0.05, 0.5, 0.95)).tolist()
    return {
        "mean": _short(phi.mean()),
        "p05": _short(p05),
        "p50": _short(p50),
        "p95": _short(p95),
        "class_probabilities": _class_probabilities(mode, phi),
        "samples": SAMPLES,
        "error_factors": {"rates": inputs.error_factors.rates, "safeguards": inputs.error_factors.safeguards},
        "inputs": _ranked(uncertain, phi),
    }


def _class_probabilities(mode: ModeResult, phi: Floats) -> list[float]:
    standard, ordered = mode.standard, np.sort(phi)
    classes = range(len(standard.class_limits) + 1)
    at_most = [bisect_right(ordered, odh_class, key=mode.class_with) for odh_class in classes]
    return [count / SAMPLES for count in np.diff(at_most, prepend=0).tolist()]


def _ranked(uncertain: UncertainInputs, phi: Floats) -> list[Json]:
    """By their share of the variance of log φ. In φ itself, a few samples would decide."""
    if phi.max() <= phi.min() * (1 + 1e-9):
        return []
    shares = shares_of_variance(np.log(np.maximum(phi, phi[phi > 0].min())))
    ranked = sorted(uncertain.uses, key=lambda start: -shares[start])[:_MOST_RANKED]
    return [
        _input_json(uncertain.uses[start], float(shares[start]))
        for start in ranked
        if shares[start] >= _LEAST_SHARE
    ]


def _input_json(uses: list[Use], share: float) -> Json:
    first = uses[0]
    return {
        "name": first.key if len(uses) > 1 else first.name,
        "path": Problem(first.path, "").place,
        "key": first.key,
        "uses": len(uses),
        "error_factor": max(use.error_factor for use in uses),
        "share": round(min(share, 1), 3),
    }
