"""Lognormal factors on the uncertain inputs: a Latin hypercube that is the same on every run.

The standard normal is cut into equally likely slices, which are shuffled once. Each input reads that one
cycle from a start of its own, so inputs are independent of each other and none costs a draw.
"""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cache, lru_cache
from math import exp, log

import numpy as np
from numpy.typing import NDArray

from assessments.calculation.constants import Floats, Indices

# More than a document can have inputs, and quick to transform.
SAMPLES = 20_480
_Z_95 = 1.6448536269514722


@cache
def _shuffles() -> tuple[Indices, Indices]:
    """The order of the slices, and the inputs' starts. NumPy never changes this generator's stream."""
    generator = np.random.RandomState(5064)
    return generator.permutation(SAMPLES), generator.permutation(SAMPLES)


@cache
def _edges() -> Floats:
    from scipy.special import ndtri

    edges: Floats = ndtri(np.linspace(0, 1, SAMPLES + 1))
    return edges


@lru_cache(maxsize=32)
def _factors(error_factor: float) -> Floats:
    """A line of samples for each start. A slice has its own mean, so the far tail is not lost."""
    from scipy.special import ndtr

    sigma = log(error_factor) / _Z_95
    means = SAMPLES * exp(sigma**2 / 2) * np.diff(ndtr(_edges() - sigma)) if sigma else np.ones(SAMPLES)
    return np.lib.stride_tricks.sliding_window_view(np.tile(means[_shuffles()[0]], 2), SAMPLES)


@cache
def _polynomial_spectra() -> NDArray[np.complex128]:
    """Of the first three Hermite polynomials of the cycle, each with a variance of 1."""
    from scipy.special import ndtri

    z = ndtri((_shuffles()[0] + 0.5) / SAMPLES)
    polynomials = np.stack([z, z**2 - 1, z**3 - 3 * z])
    return np.fft.rfft(polynomials / polynomials.std(axis=1, keepdims=True))


@dataclass
class Draws:
    """Gives each input its start. Safeguards count from the other end, so a new fan moves no rate's."""

    starts: dict[Hashable, int] = field(default_factory=dict)
    _taken: list[int] = field(default_factory=lambda: [0, 0])

    def start(self, name: Hashable, is_safeguard: bool = False) -> int:
        if name not in self.starts:
            number = self._taken[is_safeguard]
            self._taken[is_safeguard] += 1
            self.starts[name] = int(_shuffles()[1][-1 - number if is_safeguard else number])
        return self.starts[name]


def factors(start: int, error_factor: float, samples: slice) -> Floats:
    line: Floats = _factors(error_factor)[start, samples]
    return line


def factor_lines(starts: Indices, error_factors: Floats, samples: slice) -> Floats:
    """A line for each of several inputs."""
    distinct = np.unique(error_factors).tolist()
    if len(distinct) == 1:
        return _factors(distinct[0])[starts, samples]
    lines = np.empty((len(starts), len(range(SAMPLES)[samples])))
    for error_factor in distinct:
        chosen = error_factors == error_factor
        lines[chosen] = _factors(error_factor)[starts[chosen], samples]
    return lines


def weighted_sums(starts: Indices, error_factors: Floats, weights: Floats) -> Floats:
    """As `weights.T @ factor_lines(…)`. Every input reads one cycle, so that is a correlation with it."""
    spectrum = np.zeros((weights.shape[1], SAMPLES // 2 + 1), complex)
    for error_factor in np.unique(error_factors).tolist():
        chosen = error_factors == error_factor
        by_start = [np.bincount(starts[chosen], column, SAMPLES) for column in weights[chosen].T]
        spectrum += np.fft.rfft(by_start).conj() * np.fft.rfft(_factors(error_factor)[0])
    return np.maximum(np.fft.irfft(spectrum, SAMPLES), 0)


def shares_of_variance(values: Floats) -> Floats:
    """By start: the part of the variance that a cubic in that input alone explains."""
    centred = values - values.mean()
    covariances = np.fft.irfft(_polynomial_spectra() * np.fft.rfft(centred).conj(), SAMPLES) / SAMPLES
    shares: Floats = (covariances**2).sum(axis=0) / centred.var()
    return shares
