"""A failure rate from operating experience, with its uncertainty."""

from dataclasses import dataclass
from typing import Literal

CONFIDENCE = 0.90


@dataclass(frozen=True, slots=True)
class Estimate:
    """`rate`, `lower` and `upper` are per unit of exposure."""

    events: int
    exposure: float
    rate: float
    lower: float
    upper: float

    def place_of(self, rate: float) -> Literal["below", "within", "above"]:
        """Where another figure lies, against the interval."""
        return "below" if rate < self.lower else "above" if rate > self.upper else "within"


def estimate(events: int, exposure: float, *, per_demand: bool = False) -> Estimate | None:
    """The rate n / T, with one event assumed where there were none, as in FESHM 5064, Attachment 2.

    The interval is the two-sided one for a Poisson count over a fixed time, and uses the events seen:
    χ²(0.05; 2n) / 2T to χ²(0.95; 2n + 2) / 2T. For demands it is a little wider than the binomial one,
    and ends at 1. There is no estimate without exposure, or with more failures than demands.

    >>> found = estimate(15, 125_000 * 25)
    >>> f"{found.rate:.2e} from {found.lower:.2e} to {found.upper:.2e}"
    '4.80e-06 from 2.96e-06 to 7.39e-06'
    """
    # SciPy is slow to import, and most commands never need it.
    from scipy.special import chdtri

    counted = max(events, 1)
    if exposure <= 0 or (per_demand and counted > exposure):
        return None
    tail = (1 - CONFIDENCE) / 2
    lower = float(chdtri(2 * events, 1 - tail)) / (2 * exposure) if events else 0.0
    upper = float(chdtri(2 * events + 2, tail)) / (2 * exposure)
    return Estimate(events, exposure, counted / exposure, lower, min(upper, 1.0) if per_demand else upper)


def typed(value: float) -> str:
    """Three significant figures, as a person types them.

    >>> typed(4.8e-6), typed(1.746e-7), typed(0)
    ('4.8e-6', '1.75e-7', '0')
    """
    mantissa, exponent = f"{value:.2e}".split("e")
    return mantissa.rstrip("0").removesuffix(".") + (f"e{int(exponent)}" if int(exponent) else "")
