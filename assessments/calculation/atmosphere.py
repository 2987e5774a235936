"""The area's air pressure, and how much room a released gas takes at it."""

from assessments.calculation.constants import ATMOSPHERE_MMHG
from assessments.calculation.inputs import Area


def pressure_mmhg(area: Area) -> float:
    """From the elevation, which is geopotential, by the 1976 standard atmosphere."""
    if area.pressure_mmhg is not None:
        return area.pressure_mmhg
    if area.elevation_m is None:
        return ATMOSPHERE_MMHG
    return float(ATMOSPHERE_MMHG * (1 - 0.0065 * area.elevation_m / 288.15) ** 5.255876)


def ft3_per_scf(area: Area) -> float:
    return ATMOSPHERE_MMHG / pressure_mmhg(area) if area.expand_to_room_pressure else 1.0
