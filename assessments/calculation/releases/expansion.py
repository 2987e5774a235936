"""A fluid in homogeneous equilibrium as its pressure falls, along an isentrope or a Fanno line.

CoolProp's own flashes fail near helium's critical pressure, which real lines pass through. So a wet state
comes from the boiling curve, and any other from Newton's method in density and temperature.
"""

from collections.abc import Iterator
from math import exp, log, sqrt
from typing import Any, NamedTuple

from assessments.calculation.constants import ATMOSPHERE_PA
from assessments.calculation.inputs import Gas
from assessments.calculation.releases import gases
from assessments.calculation.releases.saturation import Saturation, saturation

# In ln ρ and ln p. The trapezoid rule is then right to about 0.1 %.
_DENSITY_STEP, _LONGEST_STEP, _SHORTEST_STEP = 0.07, 0.25, 1e-9


class LeavesTheModel(Exception):
    """The fluid freezes or turns superfluid, or its state cannot be found."""


class Point(NamedTuple):
    pressure_pa: float
    density: float
    kelvin: float
    is_wet: bool


class Expansion:
    """Keeps the entropy `kept` or, with a mass flux G, the total enthalpy h + G²/(2ρ²)."""

    def __init__(self, gas: Gas, state: Any, kept: float, mass_flux: float | None = None) -> None:
        self.gas, self.state, self.kept, self.mass_flux = gas, state, kept, mass_flux
        self.library, self.limits = gases.coolprop(), gases.valid_range(gas)
        # Naming any phase makes CoolProp evaluate its equation at once, with no search for the phase.
        state.specify_phase(self.library.iphase_gas)

    def points(self, start: Point) -> Iterator[Point]:
        """Those after `start`, down to 1 atm, with one wherever the fluid begins or ceases to boil."""
        last, step = start, _DENSITY_STEP
        while last.pressure_pa > ATMOSPHERE_PA:
            pressure_pa = max(last.pressure_pa * exp(-step), ATMOSPHERE_PA)
            if self._is_wet(pressure_pa) != last.is_wet:
                pressure_pa = self._phase_changes_at(last, pressure_pa)
            try:
                point = self.at(pressure_pa, last)
                change = abs(log(point.density / last.density))
            except LeavesTheModel:
                if step < 1e-4:
                    raise
                step /= 4
                continue
            if change <= 1.5 * _DENSITY_STEP or step < _SHORTEST_STEP:
                last = point
                yield point
            step = min(step * min(_DENSITY_STEP / max(change, 1e-12), 3), _LONGEST_STEP)

    def at(self, pressure_pa: float, near: Point) -> Point:
        boiling = saturation(self.gas, pressure_pa)
        if boiling is None:
            if near.is_wet and pressure_pa < self.limits.critical_pa / 2:
                raise LeavesTheModel
            return self._single_phase(pressure_pa, near.density, near.kelvin)
        quality = self._quality(boiling)
        if 0 <= quality <= 1:
            volume = boiling.liquid_volume + quality * (boiling.vapor_volume - boiling.liquid_volume)
            return Point(pressure_pa, 1 / volume, boiling.kelvin, True)
        # Inside the dome the equation has false roots, so the search starts outside it.
        if quality < 0:
            density, kelvin = max(near.density, 1 / boiling.liquid_volume), min(near.kelvin, boiling.kelvin)
        else:
            density, kelvin = min(near.density, 1 / boiling.vapor_volume), max(near.kelvin, boiling.kelvin)
        return self._single_phase(pressure_pa, density, kelvin)

    def _quality(self, boiling: Saturation) -> float:
        """Below 0 for a liquid, and above 1 for a vapor."""
        if self.mass_flux is None:
            return (self.kept - boiling.liquid_entropy) / (boiling.vapor_entropy - boiling.liquid_entropy)
        liquid, rise = (
            self.mass_flux * boiling.liquid_volume,
            self.mass_flux * (boiling.vapor_volume - boiling.liquid_volume),
        )
        spare = self.kept - boiling.liquid_enthalpy - liquid**2 / 2
        linear = boiling.vapor_enthalpy - boiling.liquid_enthalpy + liquid * rise
        return 2 * spare / (linear + sqrt(linear**2 + 2 * rise**2 * max(spare, 0)))

    def _is_wet(self, pressure_pa: float) -> bool:
        boiling = saturation(self.gas, pressure_pa)
        return boiling is not None and 0 <= self._quality(boiling) <= 1

    def _phase_changes_at(self, last: Point, beyond_pa: float) -> float:
        before_pa = last.pressure_pa
        while before_pa - beyond_pa > 1e-7 * before_pa:
            middle = (before_pa + beyond_pa) / 2
            before_pa, beyond_pa = (
                (middle, beyond_pa) if self._is_wet(middle) == last.is_wet else (before_pa, middle)
            )
        return beyond_pa

    def _single_phase(self, pressure_pa: float, density: float, kelvin: float) -> Point:
        library, state = self.library, self.state
        key, squared = (
            (library.iSmass, 0.0) if self.mass_flux is None else (library.iHmass, self.mass_flux**2)
        )
        by_density, by_kelvin = (library.iDmass, library.iT), (library.iT, library.iDmass)
        for _ in range(40):
            state.update(library.DmassT_INPUTS, density, kelvin)
            slope, motion = state.first_partial_deriv, squared / density**2
            short_pa, short = pressure_pa - state.p(), self.kept - state.keyed_output(key) - motion / 2
            p_density, p_kelvin = (
                slope(library.iP, *by_density) * density,
                slope(library.iP, *by_kelvin) * kelvin,
            )
            k_density, k_kelvin = slope(key, *by_density) * density - motion, slope(key, *by_kelvin) * kelvin
            determinant = p_density * k_kelvin - p_kelvin * k_density
            if not determinant > 0:
                break
            denser = (short_pa * k_kelvin - short * p_kelvin) / determinant
            warmer = (short * p_density - short_pa * k_density) / determinant
            size = max(abs(denser), abs(warmer))
            damping = 0.2 / max(size, 0.2)
            density, kelvin = density * exp(denser * damping), kelvin * exp(warmer * damping)
            if size < 1e-4:
                if kelvin < self.limits.lowest_kelvin:
                    break
                return Point(pressure_pa, density, kelvin, False)
        raise LeavesTheModel
