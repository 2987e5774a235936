"""CO₂ kills as a poison, at levels where there is still oxygen enough."""

import numpy as np

from assessments.calculation.constants import OXYGEN_ROUNDING, Floats

SHORT_TERM_LIMIT = 0.04
WORKING_LIMIT = 0.005
EXPOSURE_MINUTES = 30
# In ppm⁸·min. A tenth of this load kills 1 %, which lies 2.3263 standard deviations lower.
HALF_DIE_LOAD = 1.5e41
PROBITS_PER_DECADE = 2.3263


def co2_fatalities(co2: Floats) -> Floats:
    """F = Φ(2.3263·log₁₀(x⁸ × 30 min / 1.5e41)) with x in ppm, and 0 at or below 4 % or for NaN."""
    from scipy.special import ndtr

    factors = np.zeros(co2.shape)
    toxic = co2 > SHORT_TERM_LIMIT + OXYGEN_ROUNDING / 10
    decades = 8 * np.log10(co2[toxic] * 1e6) + np.log10(EXPOSURE_MINUTES / HALF_DIE_LOAD)
    factors[toxic] = ndtr(PROBITS_PER_DECADE * decades)
    return factors


def co2_fatality(co2: float) -> float:
    """
    >>> round(co2_fatality(0.0917), 2), round(co2_fatality(0.06877), 3), co2_fatality(0.04)
    (0.5, 0.01, 0.0)
    """
    return float(co2_fatalities(np.array([co2]))[0])
