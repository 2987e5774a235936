"""What is true of a pure gas and of a mixture alike. Shares are by volume."""

from assessments.calculation.inputs import Fluid, Gas, Mixture

MOLAR_MASS: dict[Gas, float] = {
    "helium": 4.002602,
    "nitrogen": 28.01348,
    "argon": 39.948,
    "neon": 20.179,
    "krypton": 83.798,
    "xenon": 131.293,
    "SF6": 146.0554,
    "CO2": 44.0098,
    "hydrogen": 2.01588,
    "deuterium": 4.0282,
    "methane": 16.0428,
    "ethane": 30.06904,
    "isobutane": 58.1222,
    "CF4": 88.0046,
    "R134a": 102.032,
    "helium-3": 3.01603,
    "N2O": 44.0128,
    "HFC-227ea": 170.0289,
    "oxygen": 31.9988,
}
AIR_MOLAR_MASS = 28.96
# The lower flammable limit in air.
BURNS_FROM: dict[Gas, float] = {
    "hydrogen": 0.04,
    "deuterium": 0.049,
    "methane": 0.05,
    "ethane": 0.03,
    "isobutane": 0.018,
}
# In g/mol. Between the two a gas at room temperature is about as dense as air.
LIGHT_BELOW, HEAVY_ABOVE = 26, 31
HEAVY_WHEN_COLD_ABOVE = 10


def parts_of(fluid: Fluid) -> tuple[tuple[Gas, float], ...]:
    return fluid.parts if isinstance(fluid, Mixture) else ((fluid, 1.0),)


def largest_part(fluid: Fluid) -> Gas:
    """Of equal parts the heaviest, of which a cylinder holds the most."""
    if isinstance(fluid, Mixture):
        fluid = max(fluid.parts, key=lambda part: (part[1], MOLAR_MASS[part[0]]))[0]
    return modelled_as(fluid)


def modelled_as(gas: Gas) -> Gas:
    """CoolProp has no helium-3. As a gas it is helium, mole for mole."""
    return "helium" if gas == "helium-3" else gas


def molar_mass(fluid: Fluid) -> float:
    """
    >>> round(molar_mass(Mixture((("argon", 0.8), ("CO2", 0.2)))), 2)
    40.76
    """
    return sum(share * MOLAR_MASS[gas] for gas, share in parts_of(fluid))


def co2_share(fluid: Fluid) -> float:
    return dict(parts_of(fluid)).get("CO2", 0.0)


def is_heavier_than_air(fluid: Fluid) -> bool:
    return molar_mass(fluid) > HEAVY_ABOVE


def may_rise(fluid: Fluid) -> bool:
    return molar_mass(fluid) < LIGHT_BELOW


def may_sink(fluid: Fluid, is_cold: bool) -> bool:
    return molar_mass(fluid) > (HEAVY_WHEN_COLD_ABOVE if is_cold else HEAVY_ABOVE)


def gas_name(fluid: Fluid) -> str:
    """
    >>> gas_name(Mixture((("argon", 0.8), ("CO2", 0.2))))
    'argon/CO2 80/20'
    """
    if isinstance(fluid, Mixture):
        names, shares = zip(*((gas, f"{share * 100:.6g}") for gas, share in fluid.parts), strict=True)
        return f"{'/'.join(names)} {'/'.join(shares)}"
    return fluid


def fire_hazard(fluid: Fluid) -> str | None:
    """A sentence on the parts that burn."""
    burning = [(gas, share) for gas, share in parts_of(fluid) if gas in BURNS_FROM]
    if not burning:
        return "N2O feeds a fire, and dulls the senses." if "N2O" in dict(parts_of(fluid)) else None
    gas, share = max(burning, key=lambda part: part[1] / BURNS_FROM[part[0]])
    limit = f"burns from {BURNS_FROM[gas] * 100:g} % by volume"
    if isinstance(fluid, Mixture):
        return f"This mixture is {share * 100:g} % {gas}, which {limit} in air."
    return f"{gas.capitalize()} {limit}, before oxygen runs short."
