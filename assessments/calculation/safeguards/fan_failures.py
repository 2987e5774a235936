"""How many units of each fan run, and how likely that is: alone, and with a common cause."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from math import comb, prod

import numpy as np

from assessments.calculation.constants import Floats, Indices
from assessments.calculation.inputs import CommonCause, Fan


def binomial(working: Indices, count: int, q: Floats) -> Floats:
    """A line for each number that works, and a column for each q.

    >>> binomial(np.array([2, 1, 0]), 2, np.array([0.1])).round(2).ravel().tolist()
    [0.81, 0.18, 0.01]
    """
    up = working[:, None]
    if count == 1:
        return np.where(up > 0, 1 - q, q)
    if count <= 100:
        ways = np.array([[float(comb(count, each))] for each in working.tolist()])
        return np.asarray(ways * (1 - q) ** up * q ** (count - up))
    from scipy.special import gammaln, xlog1py, xlogy

    ways = gammaln(count + 1) - gammaln(up + 1) - gammaln(count - up + 1)
    return np.asarray(np.exp(ways + xlog1py(up, -q) + xlogy(count - up, q)))


def working_counts(count: int, q: float) -> range:
    """Most working first. What cannot happen is not a branch."""
    return range(0 if q == 1 else count, count - 1 if q == 0 else -1, -1)


def lone_q(q: Floats, common: Floats) -> Floats:
    """What is left of a fan's q if its common cause does not strike it.

    >>> lone_q(np.array([0.1]), np.array([0.01])).round(4).tolist()
    [0.0909]
    """
    return (q - common) / np.where(common < 1, 1 - common, 1)


def _joint(tables: Sequence[Floats], first: Floats) -> Floats:
    """`first` times the chance of each combination of independent tables' lines, in the order of `grid`."""
    return reduce(lambda so_far, table: (so_far[:, None] * table).reshape(-1, table.shape[1]), tables, first)


def can_strike(cause: CommonCause, fans: Sequence[Fan]) -> bool:
    """Whether two or more of its units are in service."""
    return cause.beta > 0 and sum(fan.count for fan in fans if fan.name in cause.fans) > 1


@dataclass(frozen=True, slots=True)
class FanSet:
    """Fans that share one draw u: all units of a fan fail if u < c = β × its q. With β = 0, none do."""

    fans: tuple[Fan, ...]
    beta: float = 0.0
    name: str = ""

    @property
    def common_qs(self) -> list[float]:
        return [self.beta * fan.unavailability.q for fan in self.fans]

    def strikes(self) -> list[tuple[float, list[bool]]]:
        """Each chance with the fans that it takes, from none to all."""
        common = self.common_qs
        levels = sorted({0.0, 1.0, *common}, reverse=True)
        return [(upper - lower, [each > lower for each in common]) for upper, lower in pairwise(levels)]

    def counts(self) -> list[range]:
        """By fan, if the common cause spares it."""
        return [working_counts(fan.count, fan.unavailability.q * (self.beta < 1)) for fan in self.fans]

    def size(self) -> int:
        """As `len(self.running())`, without building it."""
        return len(self.strikes()) if self.beta == 1 else prod(map(len, self.counts()))

    def running(self) -> Indices:
        """A line for each combination, and a column for each fan."""
        if self.beta == 1:
            struck = [struck for _, struck in self.strikes()]
            return np.where(struck, 0, [fan.count for fan in self.fans])
        return grid([np.array(each, np.intp)[:, None] for each in self.counts()])

    def chances(self, samples: Sequence[Floats], before: Floats) -> Floats:
        """Each line of `before` times the chance of each line of `running`. Columns are samples.

        `samples` are those of each fan's q. With β = 1 they must keep the order of the fans' own.
        """
        qs = np.reshape(samples, (len(self.fans), before.shape[1]))
        if self.beta == 1:
            strikes = [struck for _, struck in self.strikes()]
            widths = [np.where(s, qs.T, 1).min(axis=1) - np.where(s, 0, qs.T).max(axis=1) for s in strikes]
            return _joint([np.array(widths)], before)
        common, counts = self.beta * qs, [np.array(each, np.intp) for each in self.counts()]
        alone = list(map(binomial, counts, (fan.count for fan in self.fans), lone_q(qs, common)))
        total = _joint(alone, before * (1 - common.max(axis=0, initial=0)))
        for lower, upper in pairwise([0.0, *np.sort(common, axis=0)]) if self.beta else ():
            tables = zip(common, counts, alone, strict=True)
            struck = [np.where(own > lower, working[:, None] == 0, table) for own, working, table in tables]
            total += _joint(struck, before * (upper - lower))
        return total


def grid(parts: Sequence[Indices]) -> Indices:
    """Every combination of the parts' lines, side by side, the last varying fastest."""
    combined = np.zeros((1, 0), np.intp)
    for part in parts:
        combined = np.hstack([combined.repeat(len(part), axis=0), np.tile(part, (len(combined), 1))])
    return combined
