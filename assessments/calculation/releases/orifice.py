"""Mass flux through an orifice, from a source's state to the atmosphere."""

from dataclasses import dataclass
from functools import lru_cache
from math import exp, sqrt
from typing import Any

from assessments.calculation.constants import ATMOSPHERE_PA
from assessments.calculation.inputs import Gas, Saturated
from assessments.calculation.releases import gases
from odhweb.reading.problems import Refused

_COOLING_STEP = 0.93
_JUST_BELOW_CRITICAL = 1 - 1e-4
# This near the critical temperature, G can dip and then rise again. Elsewhere its first fall is final.
_NEAR_CRITICAL = 0.05


@dataclass(frozen=True, slots=True)
class Throat:
    """A point of the isentrope, in SI. `enthalpy_drop` is h₀ − h."""

    pressure_pa: float
    density: float
    enthalpy_drop: float

    @property
    def mass_flux(self) -> float:
        return self.density * sqrt(2 * max(self.enthalpy_drop, 0.0))


def frozen_throat(gas: Gas, pressure_pa: float, temperature: float | Saturated) -> Throat:
    """G = √(2·ρ₀·(p₀ − 1 atm)): the fluid keeps its density, as a liquid with no time to boil does."""
    density = gases.state_at(gas, pressure_pa, temperature).density
    return Throat(ATMOSPHERE_PA, density, (pressure_pa - ATMOSPHERE_PA) / density)


@lru_cache(maxsize=gases.CACHED_STATES)
def equilibrium_throat(gas: Gas, pressure_pa: float, temperature: float | Saturated) -> Throat:
    """Where G = ρ·√(2·(h₀ − h)) is largest on the isentrope from the source down to 1 atm.

    This is the homogeneous equilibrium model, for any source above 1 atm. G is in kg/(m²·s).

    >>> round(equilibrium_throat("nitrogen", 3e5, 300.0).mass_flux, -1)  # 688 for an ideal gas
    690.0
    """
    source = gases.state_at(gas, pressure_pa, temperature)
    with gases.fluid(gas) as single, gases.fluid(gas) as mixed:
        isentrope = _Isentrope(gas, source, single, mixed)
        if isinstance(temperature, str) and isentrope.is_wet(source.kelvin * (1 - 1e-5)):
            return isentrope.two_phase_peak(source.kelvin)
        return isentrope.peak()


def _larger(first: Throat, second: Throat) -> Throat:
    return first if first.mass_flux >= second.mass_flux else second


class _Isentrope:
    """Followed by temperature, at which CoolProp answers ten to fifty times faster than at (p, s)."""

    def __init__(self, gas: Gas, source: gases.State, single: Any, mixed: Any) -> None:
        self.gas, self.source, self.single, self.mixed = gas, source, single, mixed
        self.library, self.limits = gases.coolprop(), gases.valid_range(gas)
        self.density = source.density
        # Naming any phase makes CoolProp evaluate its equation at once, with no search for the phase.
        single.specify_phase(self.library.iphase_gas)

    def peak(self) -> Throat:
        from scipy.optimize import brentq

        warmer = self.source.kelvin
        while warmer > self.limits.lowest_kelvin:
            colder = max(warmer * _COOLING_STEP, self.limits.lowest_kelvin)
            if wet := self.is_wet(colder):
                colder = self._saturates_at(colder, warmer)
            if self._room_to_speed_up(colder) <= 0:
                return self._from_choke(brentq(self._room_to_speed_up, colder, warmer, xtol=1e-10))
            if wet:
                # The two agree where they meet, except in the sliver that is left out at the critical point.
                return _larger(self._single_phase(colder), self.two_phase_peak(colder))
            warmer = colder
        raise self._leaves_the_model()

    def _from_choke(self, kelvin: float) -> Throat:
        choke = self._single_phase(kelvin)
        below, above = (self.limits.critical_kelvin * (1 + side * _NEAR_CRITICAL) for side in (-1, 1))
        if below < kelvin < above and self.is_wet(below):
            return _larger(choke, self.two_phase_peak(self._saturates_at(below, kelvin)))
        return choke

    def two_phase_peak(self, entry_kelvin: float) -> Throat:
        from scipy.optimize import minimize_scalar

        boils = self.limits.triple_pa < ATMOSPHERE_PA
        exit_kelvin = gases.boiling(self.gas).kelvin if boils else self.limits.lowest_kelvin
        nudge = (entry_kelvin - exit_kelvin) * 1e-4
        entry = self._two_phase(entry_kelvin)
        if nudge <= 0:
            return entry
        may_rise_again = entry_kelvin > (1 - _NEAR_CRITICAL) * self.limits.critical_kelvin
        if not may_rise_again and self._two_phase(entry_kelvin - nudge).mass_flux < entry.mass_flux:
            return entry
        last = self._two_phase(exit_kelvin)
        if last.mass_flux >= self._two_phase(exit_kelvin + nudge).mass_flux:
            if boils:
                return last
            raise self._leaves_the_model()
        best = minimize_scalar(
            lambda kelvin: -self._two_phase(kelvin).mass_flux,
            bounds=(exit_kelvin, entry_kelvin),
            options={"xatol": 5 * nudge},
        )
        return _larger(entry, self._two_phase(best.x))

    def is_wet(self, kelvin: float) -> bool:
        below_critical = kelvin < self.limits.critical_kelvin * _JUST_BELOW_CRITICAL
        return below_critical and 0 <= self._quality(kelvin) <= 1

    def _saturated(self, key: int) -> tuple[float, float]:
        return self.mixed.saturated_liquid_keyed_output(key), self.mixed.saturated_vapor_keyed_output(key)

    def _quality(self, kelvin: float) -> float:
        self.mixed.update(self.library.QT_INPUTS, 0, kelvin)
        liquid, vapor = self._saturated(self.library.iSmass)
        return (self.source.entropy - liquid) / (vapor - liquid)

    def _saturates_at(self, colder: float, warmer: float) -> float:
        from scipy.optimize import brentq

        warmer = min(warmer, self.limits.critical_kelvin * _JUST_BELOW_CRITICAL)
        quality = self._quality(warmer)
        if 0 <= quality <= 1:
            return warmer
        side = 0 if quality < 0 else 1
        return float(brentq(lambda kelvin: self._quality(kelvin) - side, colder, warmer, xtol=1e-8))

    def _two_phase(self, kelvin: float) -> Throat:
        quality = self._quality(kelvin)
        densities, enthalpies = self._saturated(self.library.iDmass), self._saturated(self.library.iHmass)
        if quality > 1:  # SF6 dries out again as it expands
            self.density = densities[1]
            return self._single_phase(kelvin)
        density = 1 / ((1 - quality) / densities[0] + quality / densities[1])
        enthalpy = (1 - quality) * enthalpies[0] + quality * enthalpies[1]
        return Throat(self.mixed.p(), density, self.source.enthalpy - enthalpy)

    def _single_phase(self, kelvin: float) -> Throat:
        """Newton's method on ln ρ, from the last point found."""
        library, state = self.library, self.single
        for _ in range(50):
            state.update(library.DmassT_INPUTS, self.density, kelvin)
            slope = self.density * state.first_partial_deriv(library.iSmass, library.iDmass, library.iT)
            step = (self.source.entropy - state.smass()) / slope
            if abs(step) < 1e-12:
                return Throat(state.p(), self.density, self.source.enthalpy - state.hmass())
            self.density *= exp(max(-0.2, min(0.2, step)))
        raise self._leaves_the_model()

    def _room_to_speed_up(self, kelvin: float) -> float:
        """Positive until the flow is sonic or has come down to 1 atm."""
        point = self._single_phase(kelvin)
        mach_squared = 2 * point.enthalpy_drop / float(self.single.speed_sound()) ** 2
        return min(1 - mach_squared, point.pressure_pa / ATMOSPHERE_PA - 1)

    def _leaves_the_model(self) -> Refused:
        return Refused(
            f"As it expands, this {self.gas} passes its {gases.lowest_state(self.gas)} before the flow "
            "peaks, so the equilibrium model has no answer. Use model: frozen, or give the leak as a flow."
        )
