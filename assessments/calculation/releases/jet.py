"""How far along its axis a free jet is unfit to breathe. It does not enter φ."""

from functools import lru_cache
from math import pi, sqrt

from assessments.calculation.constants import (
    ATMOSPHERE_MMHG,
    ATMOSPHERE_PA,
    HAZARDOUS_OXYGEN,
    STANDARD_KELVIN,
)
from assessments.calculation.inputs import Fluid, Gas, Leak, Orifice, Pipe, Saturated, Source
from assessments.calculation.releases import gases
from assessments.calculation.releases.expansion import Expansion, LeavesTheModel, Point
from assessments.calculation.releases.leaks import leak_scfm, throat
from assessments.calculation.releases.mixtures import co2_share, largest_part, molar_mass
from assessments.calculation.releases.orifice import equilibrium_throat
from assessments.calculation.releases.pipe import loss_coefficient, pipe_mass_flux
from assessments.calculation.releases.vessels import drawn_scfm

# Chen and Rodi's law has 5.4, which falls short of some measured jets.
DECAY_CONSTANT = 7.5
HAZARDOUS_CO2 = 0.04
AIR_MOLAR_MASS = 28.9647
_AIR_DENSITY = ATMOSPHERE_PA * AIR_MOLAR_MASS / (8314.46 * STANDARD_KELVIN)


def reach_m(
    leak: Leak | None, source: Source | None, *, ambient_oxygen: float, pressure_mmhg: float
) -> float | None:
    """reach = 7.5·d·√(Cd·ρ_exit/ρ_air) / Y, for one item whose flow can be calculated.

    None for any leak but an orifice or a pipe, and in air that is itself at 18 % or less.

    >>> cylinder = Source("Cylinder", "nitrogen", pressure_pa=8e5, temperature=294.0)
    >>> round(reach_m(Orifice(50.27e-6, 1.0), cylinder, ambient_oxygen=0.21, pressure_mmhg=760), 2)
    0.95
    """
    if not isinstance(leak, Orifice | Pipe) or source is None or ambient_oxygen <= HAZARDOUS_OXYGEN:
        return None
    flow = leak_scfm(leak, source)
    passed = min(1.0, drawn_scfm(source.max_flow, source) / flow) if source.max_flow and flow else 1.0
    if isinstance(leak, Orifice):
        area_m2, density = leak.discharge_coefficient * leak.area_m2, throat(leak, source).density
    else:
        assert source.pressure_pa is not None
        assert source.temperature is not None
        state = largest_part(source.gas), source.pressure_pa, source.temperature
        area_m2, density = pi * leak.diameter_m**2 / 4, _density_at_end(*state, loss_coefficient(leak))
    density *= molar_mass(source.gas) / molar_mass(largest_part(source.gas))
    air_density = _AIR_DENSITY * pressure_mmhg / ATMOSPHERE_MMHG
    source_diameter_m = sqrt(4 / pi * area_m2 * passed * density / air_density)
    return DECAY_CONSTANT * source_diameter_m / hazardous_mass_fraction(source.gas, ambient_oxygen)


def hazardous_mass_fraction(gas: Fluid, ambient_oxygen: float) -> float:
    """Y, at which the gas leaves 18 % oxygen, or brings 4 % CO₂ if that takes less.

    >>> round(hazardous_mass_fraction("helium", 0.21), 4), round(hazardous_mass_fraction("CO2", 0.21), 4)
    (0.0225, 0.0595)
    """
    by_volume = 1 - HAZARDOUS_OXYGEN / ambient_oxygen
    if co2 := co2_share(gas):
        by_volume = min(by_volume, HAZARDOUS_CO2 / co2)
    mass = by_volume * molar_mass(gas)
    return mass / (mass + (1 - by_volume) * AIR_MOLAR_MASS)


@lru_cache(maxsize=gases.CACHED_STATES)
def _density_at_end(gas: Gas, pressure_pa: float, temperature: float | Saturated, loss: float) -> float:
    """Where the flow chokes, or else at 1 atm. Until it chokes, friction lowers the thrust p + G²/ρ."""
    if not loss:
        return equilibrium_throat(gas, pressure_pa, temperature).density
    flux = pipe_mass_flux(gas, pressure_pa, temperature, loss)
    source = gases.state_at(gas, pressure_pa, temperature)
    with gases.fluid(gas) as state:
        line = Expansion(gas, state, source.enthalpy, flux)
        points = [Point(pressure_pa, source.density, source.kelvin, isinstance(temperature, str))]
        try:
            points[0] = line.at(pressure_pa, points[0])
            points.extend(line.points(points[0]))
        except LeavesTheModel:
            pass  # Past the choke, since the flux was found.
    thrusts = [point.pressure_pa + flux**2 / point.density for point in points]
    end = thrusts.index(min(thrusts))
    if not 0 < end < len(points) - 1:
        return points[end].density
    # The choke lies between the steps, at the lowest point of the parabola through these three.
    (x0, x1, x2), (y0, y1, y2) = (p.density for p in points[end - 1 : end + 2]), thrusts[end - 1 : end + 2]
    left, right = (x1 - x0) * (y1 - y2), (x1 - x2) * (y1 - y0)
    return x1 - ((x1 - x0) * left - (x1 - x2) * right) / (2 * (left - right))
