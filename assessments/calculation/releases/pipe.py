"""Mass flux along a line that is open at its far end."""

from collections.abc import Callable
from functools import cache, lru_cache
from math import exp, log, log1p, log10, sqrt
from typing import Any

from assessments.calculation.inputs import Gas, Pipe, Saturated
from assessments.calculation.releases import gases
from assessments.calculation.releases.expansion import Expansion, LeavesTheModel, Point
from assessments.calculation.releases.orifice import equilibrium_throat
from assessments.calculation.releases.saturation import saturation
from odhweb.reading.problems import Refused

# Near the critical point a flow can seem to choke and then gain again, so it is followed this much further.
_PAST_THE_CHOKE = 0.7


def friction_factor(pipe: Pipe) -> float:
    """Darcy's, fully rough: f = (2·log₁₀(3.7·D/ε))⁻², the lowest that the pipe can have.

    >>> round(friction_factor(Pipe(0.0266, 1, 0.046e-3)), 4)  # Crane TP-410 has 0.023 for 1 in steel
    0.0225
    """
    if pipe.roughness_m >= pipe.diameter_m / 2:
        raise Refused("A pipe's roughness must be far smaller than its diameter.")
    return (2 * log10(3.7 * pipe.diameter_m / pipe.roughness_m)) ** -2


def loss_coefficient(pipe: Pipe) -> float:
    return friction_factor(pipe) * pipe.length_m / pipe.diameter_m + pipe.fittings


@lru_cache(maxsize=gases.CACHED_STATES)
def pipe_mass_flux(gas: Gas, pressure_pa: float, temperature: float | Saturated, loss: float) -> float:
    """The largest G, in kg/(m²·s), that passes the loss coefficient K without choking or falling below 1 atm.

    The fluid enters along its isentrope and then keeps h + v²/2, so that
    K = ∫ (2ρ/G²)·(−dp) − 2·ln(ρ_in/ρ_out). For a source above 1 atm.

    >>> round(pipe_mass_flux("nitrogen", 10e5, 300.0, 10.0), -2)  # 911 by Fanno's ideal gas
    900.0
    """
    from scipy.optimize import brentq

    if not loss:
        return equilibrium_throat(gas, pressure_pa, temperature).mass_flux
    with gases.fluid(gas) as state:
        line = _Line(gas, state, pressure_pa, temperature)
        # The loss that a line can pass is nearly linear in 1/G², so the search is in its logarithm.
        passes = cache(lambda slower: line.loss_passed(line.most_flux * exp(-slower / 2)))

        def surplus(slower: float) -> float:
            return log1p(passes(slower)[0]) - log1p(loss)

        if surplus(0.0) >= 0:
            slower, is_whole = 0.0, line.entry_is_whole
        else:
            slower = brentq(surplus, *_bracket(surplus, log1p(loss)), xtol=2e-4)
            is_whole = passes(slower)[1]
    if not is_whole:
        raise Refused(
            f"Along this pipe the {gas} passes its {gases.lowest_state(gas)}, or reaches a state that cannot "
            "be solved, before the flow chokes. Use an orifice of the full bore, or give the leak as a flow."
        )
    return line.most_flux * exp(-slower / 2)


def _bracket(surplus: Callable[[float], float], guess: float) -> tuple[float, float]:
    low = 0.0
    while surplus(guess) < 0:
        if guess > 100:
            raise Refused("This pipe is too long and narrow to solve. Check its diameter and its length.")
        low, guess = guess, guess - 1.5 * surplus(guess) + 0.05
    return low, guess


class _Line:
    """All pipes that one source feeds."""

    def __init__(self, gas: Gas, state: Any, pressure_pa: float, temperature: float | Saturated) -> None:
        self.gas, self.state = gas, state
        source = gases.state_at(gas, pressure_pa, temperature)
        self.enthalpy, entropy = source.enthalpy, source.entropy
        boiling = saturation(gas, pressure_pa) if isinstance(temperature, str) else None
        if boiling and temperature == "saturated liquid":
            self.enthalpy, entropy = boiling.liquid_enthalpy, boiling.liquid_entropy
        elif boiling:
            self.enthalpy, entropy = boiling.vapor_enthalpy, boiling.vapor_entropy
        # The entry: its points, and at each h₀ − h = ∫ dp/ρ and the mass flux.
        self.entry = [Point(pressure_pa, source.density, source.kelvin, boiling is not None)]
        self.drops, self.fluxes, self.entry_is_whole = [0.0], [0.0], True
        try:
            self._enter(Expansion(gas, state, entropy))
        except LeavesTheModel:
            self.entry_is_whole = self.fluxes[-1] < max(self.fluxes)
        self.most_flux = max(self.fluxes)

    def _enter(self, isentrope: Expansion) -> None:
        peak = self.entry[0]
        for point in isentrope.points(peak):
            self.drops.append(
                self.drops[-1] + _enthalpy_drop(self.entry[-1], point.pressure_pa, point.density)
            )
            self.entry.append(point)
            self.fluxes.append(point.density * sqrt(2 * self.drops[-1]))
            if self.fluxes[-1] == max(self.fluxes):
                peak = point
            elif point.density < _PAST_THE_CHOKE * peak.density:
                return

    def _inlet(self, flux: float) -> tuple[float, Point]:
        """The pressure at which the entering fluid first has this flux, and a point just before it."""
        from scipy.optimize import brentq

        after = next(index for index, reached in enumerate(self.fluxes) if reached >= flux)
        before, end = self.entry[after - 1], self.entry[after]
        if self.fluxes[after] <= flux * (1 + 1e-9):
            return end.pressure_pa, end

        def short(part: float) -> float:
            pressure_pa = before.pressure_pa + part * (end.pressure_pa - before.pressure_pa)
            density = before.density + part * (end.density - before.density)
            return flux**2 - 2 * density**2 * (
                self.drops[after - 1] + _enthalpy_drop(before, pressure_pa, density)
            )

        return before.pressure_pa + brentq(short, 0, 1) * (end.pressure_pa - before.pressure_pa), before

    def loss_passed(self, flux: float) -> tuple[float, bool]:
        """The largest K that this flux gets through, and whether the line could be followed that far."""
        if not flux:
            return 0.0, False
        fanno, loss, most = Expansion(self.gas, self.state, self.enthalpy, flux), 0.0, 0.0
        try:
            last = peak = fanno.at(*self._inlet(flux))
            for point in fanno.points(last):
                pushed = (last.density + point.density) * (last.pressure_pa - point.pressure_pa) / flux**2
                loss, last = loss + pushed - 2 * log(last.density / point.density), point
                if loss > most:
                    most, peak = loss, point
                elif point.density < _PAST_THE_CHOKE * peak.density:
                    break
        except LeavesTheModel:
            return most, loss < most
        return most, True


def _enthalpy_drop(start: Point, pressure_pa: float, density: float) -> float:
    """∫ dp/ρ by Simpson's rule, with ρ linear in p."""
    volume = (1 / start.density + 8 / (start.density + density) + 1 / density) / 6
    return (start.pressure_pa - pressure_pa) * volume
