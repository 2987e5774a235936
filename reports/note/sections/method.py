"""The equations that an assessment uses, each with what its symbols mean."""

from collections.abc import Iterator, Mapping
from typing import Any

from assessments.calculation.constants import DEFICIENT_OXYGEN
from assessments.calculation.inputs import BoilOff, FlangeGap, Inputs, Mixture, Orifice, Pipe
from assessments.calculation.standards.definitions import Standard

# In the order of the note.
_EQUATIONS = {
    "phi": (
        "φ = Σ P × Σ p × F(C) + external φ",
        "Over events, at the rate P, and their branches, with the probability p and lowest oxygen C.",
    ),
    "rate": (
        "P = N × λ × u × c",
        "N items fail at λ. u is any demands, length or D/t, and c any conditional probability.",
    ),
    "planned": (
        "P = 1 /h",
        "Planned flows are certain, and are one release. N multiplies what they release.",
    ),
    "repeats": (
        "t = 0, 1/n, 2/n … < 24 h",
        "A planned release, n times an hour, piles up. If it comes daily, its mean is a planned flow too.",
    ),
    "equilibrium": (
        "ṁ = Cd × A × max ρ √(2 (h₀ − h))",
        "An orifice: the real fluid in equilibrium, on its isentrope to 1 atm. Cd is 0.65 unless given.",
    ),
    "frozen": ("ṁ = Cd × A × √(2 ρ₀ (p₀ − 1 atm))", "An orifice in which a liquid has no time to boil."),
    "pipe": (
        "f L / D + Kf = ∫ 2 ρ / G² (−dp) − 2 ln(ρin / ρout)",
        "A severed pipe passes the largest flux G that does not choke. f is that of a fully rough pipe.",
    ),
    "blowdown": ("R = R₀ exp(−t / τ), τ = I / R₀", "A vessel of gas that empties, with the inventory I."),
    "boil_off": ("ṁ = heat / latent heat", "Boil-off at 1 atm."),
    "flange_gap": (
        "ṁ = π (Di + Do) / 2 × g × √(2 ρ Δp / K)",
        "Saturated vapor through a flange's gap g, with K = 1.5 + f (Do − Di) / (4 g).",
    ),
    "flash": ("x = (h(p₀) − h(1 atm)) / latent heat", "The share of a liquid that boils at once."),
    "mixture": ("R = R₁ √(M₁ / M)", "A mixture leaks as its largest part. Its content is CoolProp's."),
    "balance": (
        "V dC/dt = C₀ (Q − R) − Q C, Q = max(E, S + R)",
        "The spill R, supply fans S and exhaust E, in the volume V. This is FESHM 5064's cases A to D.",
    ),
    "at_once": ("C = max(0, C₀ (1 − W / V))", "A volume W that is released at once pushes out air."),
    "background": (
        "C₀ = lowest C of the planned flows",
        "In the same branch. A branch counts the worse of this and of ambient air.",
    ),
    "standing": (
        "φ = F(C₀) /h",
        "What air below 19.5 % oxygen adds by itself, where no planned flow counts it.",
    ),
    "zones": (
        "V = V of the zone",
        "It has its share of every air flow. Its rows are also solved in the whole area.",
    ),
    "layers": (
        "V × max(0.05, 1 − z / H), V × max(0.05, z / H)",
        "The layers above and below a place at the height z, each with all of the gas that may rise or sink.",
    ),
    "stretch": ("V × min(1, ℓ / L)", "A stretch of the mixing length ℓ, with all of the gas."),
    "spaces": (
        "φ = min(φ directly, φ in the area)",
        "A space takes its share of the gas, with no fan. Gas that starts or collects there has no such cap.",
    ),
    "reach": (
        "x = 7.5 d √(Cd ρexit / ρair) / Y",
        "How far a free jet is unfit to breathe, at the mass fraction Y: Chen and Rodi's law, with 7.5 for "
        "their 5.4. It does not enter φ.",
    ),
    "binomial": ("p = (n choose k) (1 − q)^k q^(n − k)", "Of n equal fans with the unavailability q, k run."),
    "common_cause": (
        "c = β q, own q = (q − c) / (1 − c)",
        "The fans of a common cause share one draw, which stops each whose c is above it.",
    ),
    "tested": ("q = min(1, λ T / 2)", "A safeguard that fails at λ and is tested at the interval T."),
    "elevation": ("p = 760 (1 − 0.0065 z / 288.15)^5.255876", "The pressure in mmHg at z metres."),
    "co2": (
        "F = Φ(2.3263 log₁₀(30 (10⁶ x)⁸ / 1.5e41)), x = s (1 − C / C₀)",
        "Above 4 % CO₂, if that is the larger F. It fits the toxic loads of the UK Health and Safety "
        "Executive, as others quote them.",
    ),
}


def equations_of(
    inputs: Inputs | None, standard: Standard, result: Mapping[str, Any]
) -> list[tuple[str, str]]:
    """If the inputs are not known, all that the record may have used."""
    used = set(_used(inputs)) if inputs else set(_EQUATIONS) - {"co2"}
    used |= {"co2"} if any("max_co2" in mode["with_ventilation"] for mode in result["modes"]) else set()
    pressure = f" p is {result['pressure_mmhg']:.4g} mmHg." * standard.curve.uses_pressure
    factor = f"F = {standard.curve.formula}", f"The chance that this air kills. {standard.bounds}{pressure}"
    chosen = [equation for key, equation in _EQUATIONS.items() if key in used]
    chosen.insert(len(chosen) - ("co2" in used), factor)
    return chosen


def _used(inputs: Inputs) -> Iterator[str]:
    yield from ("phi", "rate", "balance")
    for leak in (row.leak for row in inputs.components):
        match leak:
            case Orifice(model=model):
                yield from (model, "reach")
            case Pipe():
                yield from ("pipe", "reach")
            case BoilOff():
                yield "boil_off"
            case FlangeGap():
                yield "flange_gap"
            case "sudden" | "flash":
                yield from ("at_once", leak)
    fans = [fan for mode in inputs.modes for fan in mode.fans]
    sources = [source for mode in inputs.modes for source in mode.sources]
    safeguards = (
        *fans,
        *(each.isolation for each in sources),
        *inputs.barriers,
        inputs.detection,
        inputs.power,
    )
    chances = [each.unavailability for each in safeguards if each]
    if inputs.power and inputs.power.backup_unavailability:
        chances.append(inputs.power.backup_unavailability)
    optional = {
        "planned": any(row.planned for row in inputs.components),
        "repeats": any(row.planned and row.demands_per_hour for row in inputs.components),
        "mixture": any(isinstance(each.gas, Mixture) for each in sources),
        "blowdown": any(row.blowdown for row in inputs.components),
        "background": inputs.planned_background,
        "standing": inputs.area.ambient_oxygen < DEFICIENT_OXYGEN,
        "zones": inputs.zones,
        "layers": inputs.places,
        "stretch": inputs.area.mixing_length_ft,
        "spaces": inputs.spaces,
        "binomial": any(fan.count > 1 for fan in fans),
        "common_cause": inputs.common_causes,
        "tested": any(chance.test_interval_hours is not None for chance in chances),
        "elevation": inputs.area.elevation_m is not None,
    }
    yield from (key for key, is_used in optional.items() if is_used)
