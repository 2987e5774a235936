"""The RHIC talk's table of helium leaks through small holes."""

from assessments.calculation.releases import gases
from assessments.calculation.releases.orifice import equilibrium_throat
from reports.validation.figures import Figure, Table, Wider
from reports.validation.running import Tree, modes_of, printed_rows, room

_M2_PER_IN2, _DISCHARGE_COEFFICIENT = 0.0254**2, 0.65
_MODELS = Wider(
    0.01,
    "The areas are printed to three digits. The talk steps along the isentrope with its own helium "
    "properties, and we find the peak with CoolProp's.",
)
# Bar and kelvin, in normal operation and after the unusual initiator.
_STATES = {
    "M": ((4, 4.8), (18.6, 10)),
    "H": ((15, 45), (18.6, 56)),
    "S": ((3.5, 4.8), (18.6, 10)),
    "U": ((1.3, 4.8), (18.6, 10)),
    "R": ((1.3, 4.8), (18.6, 10)),
}
_NEAR_BOILING = (1.3, 4.8)


def table() -> Table:
    leaks = [
        (f"{row['line']} line, {row['component']}, {event}", row[f"{event}_scfm"], row["area_in2"], state)
        for row in printed_rows("rhic-leaks.csv")
        for event, state in zip(("normal", "unusual"), _STATES[row["line"]], strict=True)
    ]
    flows = _flows({(area, state) for _, _, area, state in leaks})
    return Table(
        "Leak rates",
        [
            Figure(label, printed, flows[area, state], "scfm", _MODELS)
            for label, printed, area, state in leaks
        ],
        "The discharge coefficient is the talk's 0.65. A document may not hold 1.3 bar at 4.8 K, which is "
        "within 0.5 K of boiling, so the normal U and R rows call the orifice model directly. Entered as "
        "saturated vapor, they are 6 % larger.",
    )


Hole = tuple[str, tuple[float, float]]


def _flows(holes: set[Hole]) -> dict[Hole, float]:
    entered = sorted(hole for hole in holes if hole[1] != _NEAR_BOILING)
    tree = room("1000 ft^3", {}, {})
    tree["sources"] = [
        {"name": f"{bar} {kelvin}", "gas": "helium", "pressure": f"{bar} bar", "temperature": f"{kelvin} K"}
        for bar, kelvin in sorted({state for _, state in entered})
    ]
    tree["components"] = [tree["components"][0] | _row(hole) for hole in entered]
    events = modes_of(tree)[0]["events"]
    flows = {hole: event["leak_scfm"] for hole, event in zip(entered, events, strict=True)}
    return flows | {hole: _directly(hole) for hole in holes - set(entered)}


def _row(hole: Hole) -> Tree:
    area, (bar, kelvin) = hole
    orifice = {"area": f"{area} in^2", "discharge_coefficient": _DISCHARGE_COEFFICIENT}
    return {"source": f"{bar} {kelvin}", "leak": {"orifice": orifice}}


def _directly(hole: Hole) -> float:
    area, (bar, kelvin) = hole
    flux = equilibrium_throat("helium", bar * 1e5, kelvin).mass_flux
    return _DISCHARGE_COEFFICIENT * float(area) * _M2_PER_IN2 * flux * 60 / gases.kg_per_scf("helium")
