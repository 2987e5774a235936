"""Leaks in scfm. Each function raises `Refused` for what physics does not allow."""

from dataclasses import dataclass
from functools import lru_cache
from math import pi, sqrt

from assessments.calculation.constants import ATMOSPHERE_PA
from assessments.calculation.inputs import (
    BoilOff,
    FlangeGap,
    Flow,
    Fluid,
    Gas,
    Leak,
    Orifice,
    Pipe,
    Saturated,
    Source,
)
from assessments.calculation.limits import check_size
from assessments.calculation.releases import gases
from assessments.calculation.releases.mixtures import largest_part, molar_mass
from assessments.calculation.releases.orifice import Throat, equilibrium_throat, frozen_throat
from assessments.calculation.releases.pipe import loss_coefficient, pipe_mass_flux
from assessments.calculation.releases.vessels import (
    amount_scf,  # noqa: F401
    drawn_scfm,
    flow_scfm,  # noqa: F401
    holds_liquid,
    in_one_second,  # noqa: F401
)
from odhweb.reading.problems import Refused
from odhweb.reading.wording import quoted

ROUGHNESS_M = 0.00015 * 0.3048
LAMINAR_REYNOLDS = 2300
INLET_AND_OUTLET_LOSS = 1.5

SteadyLeak = Flow | Orifice | Pipe | BoilOff | FlangeGap


@dataclass(frozen=True, slots=True)
class GapFlow:
    """The flow between two flange faces, in SI."""

    area: float
    path_length: float
    density: float
    friction_factor: float
    loss_coefficient: float
    velocity: float

    @property
    def kg_per_s(self) -> float:
        return self.density * self.velocity * self.area


def leak_scfm(leak: SteadyLeak, source: Source | None) -> float:
    """The flow of one item, before the source's `max_flow`.

    A mixture leaks as its largest part would, times √(M of that part / M of the mixture).
    """
    if isinstance(leak, Flow):
        return drawn_scfm(leak, source)
    if source is None:
        raise Refused("This leak depends on the gas, so the row needs a source.")
    gas = largest_part(source.gas)
    return leak_kg_per_s(leak, source) * 60 / gases.kg_per_scf(gas) * mixture_factor(source.gas)


def mixture_factor(fluid: Fluid) -> float:
    return sqrt(molar_mass(largest_part(fluid)) / molar_mass(fluid))


def leak_kg_per_s(leak: SteadyLeak, source: Source) -> float:
    """For a mixture, that through an opening is the flow of its largest part alone."""
    match leak:
        case Flow():
            return drawn_scfm(leak, source) / 60 * gases.kg_per_scf(source.gas)
        case BoilOff(heat_w):
            return heat_w / gases.boiling(gases.pure(source.gas)).latent_heat
        case Orifice(area_m2, discharge_coefficient):
            return discharge_coefficient * area_m2 * throat(leak, source).mass_flux
        case Pipe(diameter_m):
            check_size(diameter_m, leak.length_m, leak.roughness_m)
            return (
                pi * diameter_m**2 / 4 * pipe_mass_flux(*_feeding(source, "a pipe"), loss_coefficient(leak))
            )
        case FlangeGap():
            return gap_flow(leak, largest_part(source.gas)).kg_per_s


def throat(orifice: Orifice, source: Source) -> Throat:
    if orifice.model == "frozen":
        return frozen_throat(*_feeding(source, "an orifice", in_equilibrium=False))
    return equilibrium_throat(*_feeding(source, "an orifice"))


def _feeding(
    source: Source, opening: str, in_equilibrium: bool = True
) -> tuple[Gas, float, float | Saturated]:
    """The state from which a source feeds an opening."""
    if source.pressure_pa is None or source.temperature is None:
        raise Refused(
            f"{opening.capitalize()} needs the pressure and the temperature of its source, "
            f"{quoted(source.name)}."
        )
    _check_above_atmosphere(source, source.pressure_pa, f"flows through {opening}")
    gas = largest_part(source.gas)
    if not isinstance(source.temperature, str):
        gases.check_phase_is_clear(gas, source.pressure_pa, source.temperature)
    if in_equilibrium and gases.is_superfluid(gas, source.temperature):
        raise Refused(
            f"{source.temperature:.5g} K is below the λ point of helium, where the equilibrium model has no "
            "answer. Use an orifice with model: frozen, or give the leak as a flow."
        )
    return gas, source.pressure_pa, source.temperature


def flash_fraction(source: Source) -> float:
    """The part of a saturated liquid that boils as it falls to 1 atm: Δh of the liquid / latent heat."""
    if source.pressure_pa is None:
        raise Refused(f"A flash needs the pressure of its source, {quoted(source.name)}.")
    gas = gases.pure(source.gas)
    after = gases.boiling(gas)
    _check_above_atmosphere(source, source.pressure_pa, "flashes")
    before = gases.boiling(gas, source.pressure_pa)
    return min(1.0, max(0.0, (before.liquid_enthalpy - after.liquid_enthalpy) / after.latent_heat))


def _check_above_atmosphere(source: Source, pressure_pa: float, action: str) -> None:
    if pressure_pa <= ATMOSPHERE_PA * (1 + 1e-9):
        raise Refused(
            f"{quoted(source.name)} is at {gases.bar(pressure_pa)} absolute, not above 1 atm, so nothing "
            f"{action}. If that is a gauge pressure, write psig or barg."
        )


def leaks_liquid(leak: Leak | None) -> bool:
    return leak == "flash" or isinstance(leak, BoilOff) or (isinstance(leak, Flow) and holds_liquid(leak))


def is_liquid(source: Source) -> bool:
    """Whether the source's pressure and temperature are those of a liquid."""
    if isinstance(source.temperature, str):
        return source.temperature == "saturated liquid"
    if source.temperature is None or source.pressure_pa is None:
        return False
    gas = largest_part(source.gas)
    limits = gases.valid_range(gas)
    density = gases.state_at(gas, source.pressure_pa, source.temperature).density
    return source.temperature < limits.critical_kelvin and density > limits.critical_density


@lru_cache(maxsize=gases.CACHED_STATES)
def gap_flow(gap: FlangeGap, gas: Gas) -> GapFlow:
    """Saturated vapor at the mean pressure: v = √(2·Δp / (ρ·K)), K = 1.5 + f·L / (2·gap).

    The method is that of "T962 PAB ODH Analysis", section 3.8.
    """
    if gap.outer_diameter_m <= gap.inner_diameter_m:
        raise Refused("A flange's outer diameter must be larger than its inner diameter.")
    if gap.gap_m <= 0 or gap.pressure_drop_pa <= 0:
        raise Refused("A flange's gap and pressure drop must be above zero.")
    check_size(gap.outer_diameter_m, gap.gap_m, gap.pressure_drop_pa, gap.friction_factor)
    mean_pa = ATMOSPHERE_PA + gap.pressure_drop_pa / 2
    density = gases.boiling(gas, mean_pa).vapor_density
    area = pi * (gap.inner_diameter_m + gap.outer_diameter_m) / 2 * gap.gap_m
    length, diameter = (gap.outer_diameter_m - gap.inner_diameter_m) / 2, 2 * gap.gap_m

    def flow_at(friction_factor: float) -> GapFlow:
        loss = INLET_AND_OUTLET_LOSS + friction_factor * length / diameter
        velocity = sqrt(2 * gap.pressure_drop_pa / (density * loss))
        return GapFlow(area, length, density, friction_factor, loss, velocity)

    if gap.friction_factor is not None:
        return flow_at(gap.friction_factor)
    reynolds_per_velocity = density * diameter / gases.vapor_viscosity(gas, mean_pa)
    # With f = 64/Re the velocity is the root of a quadratic.
    drag, head = 64 * length / diameter / reynolds_per_velocity, 2 * gap.pressure_drop_pa / density
    laminar_velocity = 2 * head / (drag + sqrt(drag**2 + 4 * INLET_AND_OUTLET_LOSS * head))
    flow = flow_at(64 / (laminar_velocity * reynolds_per_velocity))
    if flow.velocity * reynolds_per_velocity < LAMINAR_REYNOLDS:
        return flow
    from fluids.friction import Colebrook

    for _ in range(30):
        # Where neither law agrees with its own Reynolds number, the flow stays at the transition.
        reynolds = max(flow.velocity * reynolds_per_velocity, LAMINAR_REYNOLDS)
        flow = flow_at(Colebrook(reynolds, min(ROUGHNESS_M / diameter, 1.0), tol=-1))
    if flow.velocity * reynolds_per_velocity < LAMINAR_REYNOLDS:
        loss = head / (LAMINAR_REYNOLDS / reynolds_per_velocity) ** 2
        return flow_at((loss - INLET_AND_OUTLET_LOSS) * diameter / length)
    return flow
