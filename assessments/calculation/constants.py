"""Fixed numbers of the method, and the array types that it works on."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

ATMOSPHERE_PA = 101_325.0
ATMOSPHERE_MMHG = 760.0
STANDARD_KELVIN = (70 + 459.67) / 1.8
BREATHING_HEIGHT_M = 1.5
COLD_BELOW_KELVIN = 250.0
M_PER_FT = 0.3048
M3_PER_FT3 = M_PER_FT**3

ORDINARY_OXYGEN = 0.21
DEFICIENT_OXYGEN = 0.195
HAZARDOUS_OXYGEN = 0.18

# Half a unit in the twelfth significant figure of an oxygen fraction: closer than this is equal.
OXYGEN_ROUNDING = 5e-13


def is_below(oxygen: float, limit: float) -> bool:
    return oxygen < limit - OXYGEN_ROUNDING
