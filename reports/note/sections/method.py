"""The equations that an assessment uses, typeset and numbered."""

from dataclasses import dataclass

from assessments.calculation.inputs import BoilOff, FlangeGap, Inputs, Orifice, Pipe
from assessments.calculation.standards.definitions import Standard
from reports.pdf.document import Assets
from reports.plots.formulas import formula_outline

# In the order of the note. Each has its mathtext, and the same in words for readers that see no picture.
_EQUATIONS = {
    "phi": (
        r"\varphi = \sum_{i}\, P_i\; \sum_{b}\, p_{ib}\, F(C_{ib}) + \varphi_{\mathrm{ext}}",
        "φ = Σ P × Σ p × F(C) + external φ",
    ),
    "rate": (r"P = N\,\lambda\,u\,c", "P = N × λ × u × c"),
    "equilibrium": (
        r"\dot{m} = C_{\mathrm{d}}\,A\;\max\left[\,\rho\,\sqrt{2\,(h_0 - h)}\,\right]",
        "mass flow = Cd × A × the largest ρ √(2 (h0 − h))",
    ),
    "frozen": (
        r"\dot{m} = C_{\mathrm{d}}\,A\,\sqrt{2\,\rho_0\,(p_0 - p_{\mathrm{atm}})}",
        "mass flow = Cd × A × √(2 ρ0 (p0 − 1 atm))",
    ),
    "pipe": (
        r"f\,\dfrac{L}{D} + K_{\mathrm{f}} = \int\; \dfrac{2\,\rho}{G^2}\,(-dp)"
        r" - 2\,\ln\dfrac{\rho_{\mathrm{in}}}{\rho_{\mathrm{out}}},"
        r"\qquad f = \left(2\,\log_{10}\dfrac{3.7\,D}{\varepsilon}\right)^{-2}",
        "f L / D + Kf = ∫ 2 ρ / G² (−dp) − 2 ln(ρin / ρout), f = (2 log10(3.7 D / ε))^−2",
    ),
    "blowdown": (r"R = R_0\,e^{-t/\tau},\qquad \tau = I\,/\,R_0", "R = R0 exp(−t / τ), τ = I / R0"),
    "boil_off": (r"\dot{m} = H\,/\,h_{\mathrm{v}}", "mass flow = heat / latent heat"),
    "flange_gap": (
        r"\dot{m} = \pi\,\dfrac{D_{\mathrm{i}} + D_{\mathrm{o}}}{2}\,g\,\sqrt{\dfrac{2\,\rho\,\Delta p}{K}},"
        r"\qquad K = 1.5 + f\,\dfrac{D_{\mathrm{o}} - D_{\mathrm{i}}}{4\,g}",
        "mass flow = π (Di + Do) / 2 × g × √(2 ρ Δp / K), K = 1.5 + f (Do − Di) / (4 g)",
    ),
    "flash": (
        r"x = \left[h(p_0) - h(p_{\mathrm{atm}})\right] /\, h_{\mathrm{v}}",
        "x = (liquid enthalpy at p0 − liquid enthalpy at 1 atm) / latent heat",
    ),
    "balance": (
        r"V\,\dfrac{dC}{dt} = C_0\,(Q - R) - Q\,C,\qquad Q = \max(E,\;S + R)",
        "V dC/dt = C0 (Q − R) − Q C, Q = max(E, S + R)",
    ),
    "solution": (
        r"C(t) = L + (C_{\mathrm{s}} - L)\,e^{-Q\,t/V},\qquad L = C_0\,(1 - R/Q)",
        "C(t) = L + (Cs − L) exp(−Q t / V), L = C0 (1 − R / Q)",
    ),
    "at_once": (
        r"C = \max\left[0,\;C_0\,(1 - W/V)\right]",
        "C = max(0, C0 (1 − W / V))",
    ),
    "layers": (
        r"V_{\mathrm{above}} = V\,\max(0.05,\;1 - z/H),\qquad V_{\mathrm{below}} = V\,\max(0.05,\;z/H)",
        "V above = V max(0.05, 1 − z / H), V below = V max(0.05, z / H)",
    ),
    "stretch": (r"V_{\mathrm{stretch}} = V\,\min(1,\;\ell/L)", "V of a stretch = V min(1, ℓ / L)"),
    "reach": (
        r"x = 7.5\,d\,\sqrt{C_{\mathrm{d}}\,\rho_{\mathrm{exit}}\,/\,\rho_{\mathrm{air}}}\;/\;Y",
        "reach = 7.5 d √(Cd ρ exit / ρ air) / Y",
    ),
    "co2": (r"x = s\,(1 - C/C_0)", "x = s (1 − C / C0)"),
    "binomial": (
        r"p_k = \dfrac{n!}{k!\,(n-k)!}\,(1 - q)^{k}\,q^{\,n-k}",
        "pk = (n choose k) (1 − q)^k q^(n − k)",
    ),
    "common_cause": (
        r"q_{\mathrm{c}} = \beta\,q,"
        r"\qquad q_{\mathrm{own}} = \dfrac{q - q_{\mathrm{c}}}{1 - q_{\mathrm{c}}}",
        "qc = β q, own q = (q − qc) / (1 − qc)",
    ),
    "tested": (r"q = \min(1,\;\lambda\,T/2)", "q = min(1, λ T / 2)"),
    "elevation": (
        r"p = 760\,(1 - 0.0065\,z\,/\,288.15)^{5.255876}",
        "p = 760 (1 − 0.0065 z / 288.15)^5.255876",
    ),
}
_CO2_FACTOR = (
    r"$F_{\mathrm{CO_2}} = \Phi\left(2.3263\,\log_{10}"
    r"\dfrac{30\,(10^{6}\,x)^{8}}{1.5 \times 10^{41}}\right)$",
    "F of CO2 = Φ(2.3263 log10(30 (1e6 x)^8 / 1.5e41))",
)


@dataclass(frozen=True, slots=True)
class Equation:
    number: int
    address: str
    text: str


def equations_of(
    inputs: Inputs | None, standard: Standard, assets: Assets, *, has_co2: bool
) -> dict[str, Equation]:
    """If the inputs are not known, all that the record may have used."""
    used = _used(inputs) if inputs else set(_EQUATIONS) - {"co2"}
    used |= {"co2"} if has_co2 else set()
    chosen = {key: (f"${mathtext}$", text) for key, (mathtext, text) in _EQUATIONS.items() if key in used}
    chosen["factor"] = standard.curve.mathtext, f"F = {standard.curve.formula}"
    if "co2" in chosen:
        chosen["co2_factor"] = _CO2_FACTOR
    return {
        key: Equation(number, assets.add_outline(formula_outline(mathtext)), text)
        for number, (key, (mathtext, text)) in enumerate(chosen.items(), start=1)
    }


def _used(inputs: Inputs) -> set[str]:
    used = {"phi", "rate", "balance", "solution"}
    for row in inputs.components:
        match row.leak:
            case Orifice(model=model):
                used |= {model, "reach"}
            case Pipe():
                used |= {"pipe", "reach"}
            case BoilOff():
                used.add("boil_off")
            case FlangeGap():
                used.add("flange_gap")
            case "sudden":
                used.add("at_once")
            case "flash":
                used |= {"at_once", "flash"}
    fans = [fan for mode in inputs.modes for fan in mode.fans]
    valves = [source.isolation for mode in inputs.modes for source in mode.sources]
    chances = [
        each.unavailability
        for each in (*fans, *valves, *inputs.barriers, inputs.detection, inputs.power)
        if each
    ]
    if inputs.power and inputs.power.backup_unavailability:
        chances.append(inputs.power.backup_unavailability)
    optional = {
        "binomial": any(fan.count > 1 for fan in fans),
        "tested": any(chance.test_interval_hours is not None for chance in chances),
        "blowdown": any(row.blowdown for row in inputs.components),
        "layers": bool(inputs.places),
        "stretch": bool(inputs.area.mixing_length_ft),
        "common_cause": bool(inputs.common_causes),
        "elevation": inputs.area.elevation_m is not None,
    }
    return used | {key for key, is_used in optional.items() if is_used}
