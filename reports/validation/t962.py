"""“T962 PAB ODH Analysis”, step by step. Labels start with the note's section."""

from assessments.calculation.inputs import FlangeGap, Source
from assessments.calculation.releases import gases
from assessments.calculation.releases.leaks import flash_fraction, gap_flow
from assessments.calculation.result import Json
from reports.validation.figures import CLASS, Comparison, Figure, Table, Wider
from reports.validation.running import Tree, case, modes_of, per_hour, percent, room, scf, scfm

_INCH, _FOOT, _POUND, _PSI = 0.0254, 0.3048, 0.45359237, 6894.757293168
_CUT = Wider(1e-8, "The note cuts its figures off after ten digits, and we enter some of them as inputs.")
_PROPERTIES = Wider(
    0.001, "The note takes argon's properties from a handbook, to four digits. Ours are CoolProp's."
)
_HANDBOOK = Wider(0.003, "The hand value uses the note's handbook densities. Ours are CoolProp's.")

# Inner and outer diameter in inches, then the printed area, loss coefficient, velocity and mass flow.
_FLANGES = {
    "3.8 End flange": (41.5, 48, "1.40586271", "8.1787499999", "116.6506337687", "0.4741043431"),
    "3.9 Side flange": (14, 18, "0.502654824", "5.6100000001", "140.8474986762", "0.204674111"),
}


def compare() -> Comparison:
    return Comparison(
        tables=[_releases(), _risk()],
        disagreements=[_density(), _flash(), _fill_system(), _friction()],
        not_reproduced=[
            "The mass and energy balance of section 2.7 has no counterpart here. Our flash is the fall in "
            "the liquid's enthalpy over its latent heat; the fraction that results is compared.",
            "Flare's 4.57e-9 per hour, the fan's availability and the 61.97 lb/h after a loss of vacuum come "
            "from other documents. They are inputs.",
        ],
    )


def _gap(inner: float, outer: float, friction_factor: float | None = 0.0411) -> Tree:
    sizes = {"inner_diameter": f"{inner} in", "outer_diameter": f"{outer} in", "gap": "0.010 in"}
    return {"flange_gap": sizes | {"pressure_drop": "5 psi", "friction_factor": friction_factor}}


def _releases() -> Table:
    gas_density = gases.kg_per_scf("argon") / _POUND
    figures = [
        Figure("2.2 Density of the gas", "0.1034", gas_density, "lb/ft³"),
        Figure(
            "3.6 Boil-off at 550 W", "4.3665078438", scfm({"boil_off": "550 W"}, "argon"), "scfm", _PROPERTIES
        ),
    ]
    for name, (inner, outer, area, loss, velocity, mass) in _FLANGES.items():
        flow = gap_flow(FlangeGap(inner * _INCH, outer * _INCH, 0.010 * _INCH, 5 * _PSI, 0.0411), "argon")
        figures += [
            Figure(f"{name}: area", area, flow.area / _INCH**2, "in²", _CUT),
            Figure(f"{name}: loss coefficient", loss, flow.loss_coefficient, "", _CUT),
            Figure(f"{name}: vapor density", "0.4163", flow.density * _FOOT**3 / _POUND, "lb/ft³"),
            Figure(f"{name}: velocity", velocity, flow.velocity / _FOOT, "ft/s", _PROPERTIES),
            Figure(f"{name}: mass flow", mass, flow.kg_per_s / _POUND, "lb/s", _PROPERTIES),
        ]
    both = sum(scfm(_gap(inner, outer), "argon") for inner, outer, *_ in _FLANGES.values())
    figures += [
        Figure("3.9 Both flanges", "393.8753119367", both, "scfm", _PROPERTIES),
        Figure("3.10 Loss of vacuum", "9.9887169568", scfm("61.97 lb/h", "argon"), "scfm", _PROPERTIES),
    ]
    return Table("Release rates", figures, "The friction factor is the note's 0.0411.")


def _with_every_digit() -> Tree:
    """The shipped case rounds the note's figures."""
    tree = case("t962-pab")
    flanges, _, *piping, _, vent = tree["components"]
    flanges["leak"] = "393.8753119367 scfm"
    for row in piping:
        row["leak"] = "9.9887169568 scfm"
    vent["demands"] = f"{1 / (90 * 24)} /h"
    tree["sources"][1]["inventory"] = "2156.4410058027 scf"
    return tree


def _risk() -> Table:
    (mode,) = modes_of(_with_every_digit())
    flanges, both, *piping, fill, vent = mode["events"]
    flashed = {"gas": "argon", "inventory": f"{0.05172355349 * 9952.551549486} scf"}
    pocket = modes_of(room("9800 ft^3", {"leak": "sudden"}, flashed, standard="partial-pressure"))[0]

    def side(event: Json) -> Json:
        outcome: Json = event["with_ventilation"]
        return outcome

    steps = [
        ("3.4 Oxygen after the flash", "19.89689714", percent(side(pocket)), "%"),
        ("3.4 F after the flash", "0.0", side(pocket["events"][0])["fatality_factor"], ""),
        ("3.5 Oxygen after a dewar spills", "16.37905498", percent(side(fill)), "%"),
        ("3.5 F after a dewar spills", "1.643269366e-6", side(fill)["fatality_factor"], ""),
        ("4.2 Rate, both vessels fail", "1.6e-12", both["rate_per_hour"], "/h"),
        ("4.3 Rate, piping fails", "4.455e-6", sum(event["rate_per_hour"] for event in piping), "/h"),
        ("4.5 Rate, a valve is left open", "9.722222222e-6", vent["rate_per_hour"], "/h"),
        ("5.1 Oxygen with the fan", "17.54477344", percent(side(flanges)), "%"),
        ("5.1 F with the fan", "2.194926173e-7", flanges["branches"][0]["fatality_factor"], ""),
        ("5.1 F with no fan", "1.0", flanges["branches"][1]["fatality_factor"], ""),
        ("5.1 φ, the inner vessel fails", "1.120350942e-9", side(flanges)["phi"], "/h"),
        ("5.2 φ, both vessels fail", "1.6e-12", side(both)["phi"], "/h"),
        ("5.3 Oxygen with the fan", "20.89563968", percent(side(piping[0])), "%"),
        ("5.3 F with the fan", "0.0", piping[0]["branches"][0]["fatality_factor"], ""),
        ("5.3 F with no fan", "1.0", piping[0]["branches"][1]["fatality_factor"], ""),
        ("5.3 φ, piping fails", "3.1185e-9", sum(side(event)["phi"] for event in piping), "/h"),
        ("5.5 φ, the fill system fails", "6.908468744e-11", side(fill)["phi"], "/h"),
        ("5.6 φ, a valve is left open", "1.597622995e-11", side(vent)["phi"], "/h"),
        ("5.7 Total φ", "8.895511859e-9", side(mode)["phi"], "/h"),
        ("5.7 Class", "0", side(mode)["class"], CLASS),
    ]
    inner_vessel = per_hour("feshm-5064/dewar/loss-of-vacuum") + per_hour("3e-7 /h", count=2)
    steps.insert(4, ("4.1 Rate, the inner vessel fails", "1.6e-6", inner_vessel, "/h"))
    return Table(
        "Oxygen, rates and φ",
        [Figure(label, printed, ours, unit, _CUT) for label, printed, ours, unit in steps],
        "Fitted input: the note prints neither its pressure nor its fatality curve. 750 mmHg and the "
        "partial-pressure curve fit its two fatality factors, so those two are no independent check. Leak "
        "rates and inventories are the note's own.",
    )


def _density() -> Table:
    tree = case("t962-pab")
    tree["sources"][1]["inventory"] = "160 L liquid"
    vented = modes_of(tree)[0]["with_ventilation"]
    return Table(
        "Liquid argon is 1.3936 kg/L, and the note has lb/L",
        [
            Figure("2.5 One dewar", "2156.44", scf("160 L liquid", "argon"), "scf").held_to(
                "4,754", _HANDBOOK
            ),
            Figure("2.5 All the argon", "9952.55", scf("738.44 L liquid", "argon"), "scf").held_to(
                "21,942", _HANDBOOK
            ),
            Figure("3.5 Oxygen after a dewar spills", "16.38", percent(vented), "%").held_to("10.8"),
            Figure("5.7 Total φ", "8.90e-9", vented["phi"], "/h").held_to("1.32e-6"),
            Figure("5.7 Class", "0", vented["class"], CLASS).held_to("1"),
        ],
        "A dewar holds 2.2 times as much gas. On the note's own assumptions, the hall is then class 1.",
    )


def _flash() -> Table:
    fraction = flash_fraction(Source("Cryostat", "argon", pressure_pa=3e5))
    return Table(
        "The flash from 3 bar uses properties near 2 bar",
        [Figure("2.7 Part of the liquid that boils", "5.17", 100 * fraction, "%").held_to("8.3")],
        "From 3 bar the liquid's enthalpy falls by 13.4 J/g, and the latent heat is 161.1 J/g.",
    )


def _fill_system() -> Table:
    parts = {"1e-6 /h": 2, "1e-9 /h": 1, "1e-8 /h": 12, "3e-9 /h": 10, "1e-5 /h": 4}
    rate = sum(per_hour(each, count=count) for each, count in parts.items())
    return Table(
        "The fill system's rate counts 1 valve, and its list has 12",
        [Figure("4.4 Rate, the fill system fails", "4.2041e-5", rate, "/h").held_to("4.2151e-5")],
        "The formula multiplies the valves' rate by the number of pipe sections.",
    )


def _friction() -> Table:
    flow = scfm(_gap(41.5, 48, friction_factor=None), "argon")
    return Table(
        "The friction factor is lower than Colebrook's for the gap",
        [Figure("3.8 End flange, with no f given", "275.1", flow, "scfm").held_to("189")],
        "With the note's roughness in a gap of 0.010 in, f is 0.097, not 0.0411. The note's flow, 0.4741 "
        "lb/s or 275.1 scfm, is the larger and safer one. Give friction_factor to keep it.",
    )
