"""The columns of a component table, under the headings that engineers give them."""

from odhweb.reading.problems import KeyPath
from odhweb.reading.tables import Column


def _measured(
    key: str, title: str, names: str = "", *, required: bool = False, is_share: bool = False
) -> Column:
    return Column(key, title, names, required=required, numeric=True, takes_unit=True, is_share=is_share)


def _number(key: str, title: str, names: str = "") -> Column:
    return Column(key, title, names, numeric=True)


def _share(key: str, title: str, names: str) -> Column:
    return Column(key, title, names, numeric=True, is_share=True)


def _computed(key: str, title: str, names: str, pattern: str | None = None) -> Column:
    return Column(key, title, names, numeric=True, takes_unit=True, pattern=pattern, only_compared=True)


INPUT_COLUMNS = (
    Column(
        "name",
        "Name",
        "component, component name, item name, equipment, event, event name, components, part, ?item, ?items,"
        "?description, ?item description, ?component description, ?scenario, ?device",
        required=True,
    ),
    Column(
        "failure_mode", "Failure mode", "mode of failure, failure type, fail mode, ?failure, ?type, ?mode"
    ),
    Column("source", "Source", "gas source, source name, leak source, ?supply"),
    Column("sources", "Sources", "sources at once"),
    _number(
        "count",
        "Count",
        "n, qty, quantity, number of items, number of components, no of items, no of components, item count,"
        "component count, num items, total count, count total, total number, total qty, pcs, pieces,"
        "# of items, # of components, # items, ?# of, ?no of, ?number of, ?number, ?num, ?no, ?#",
    ),
    _measured(
        "failure_rate",
        "Failure rate",
        "fail rate, unit failure rate, item failure rate, component failure rate, individual failure rate,"
        "failure frequency, failure probability, probability of failure, lambda, λ, library key,"
        "?event failure rate, ?event frequency, ?rate, ?frequency, ?probability, ?p, ?pi, ?fr",
        required=True,
    ),
    _measured("demands", "Demands", "demand rate, demand frequency, number of demands, ?demand, ?operations"),
    _measured("length", "Length", "pipe length, piping length"),
    _number("diameter_to_wall", "Diameter to wall", "D/t, diameter/wall, diameter to wall ratio"),
    _share("conditional_probability", "Conditional probability", "cond prob, cond probability, conditional"),
    Column("isolated", "Isolated", "isolatable, ?isolation"),
    Column("planned", "Planned", "planned release"),
    _measured(
        "leak",
        "Leak",
        "leak rate, leakage, leakage rate, leak flow, leak flow rate, spill, spill rate, release rate,"
        "q leak, ?release, ?flow, ?flow rate, ?mass flow, ?r",
        is_share=True,
    ),
    _measured("orifice_area", "Orifice area", "leak area, hole area"),
    _measured("orifice_diameter", "Orifice diameter", "leak diameter, hole diameter"),
    _share("discharge_coefficient", "Discharge coefficient", "Cd"),
    Column("orifice_model", "Orifice model", "flow model"),
    _measured("boil_off", "Boil-off", "heat load, boil-off heat, heat leak"),
    _measured("inner_diameter", "Flange inner diameter", "flange ID"),
    _measured("outer_diameter", "Flange outer diameter", "flange OD"),
    _measured("gap", "Flange gap"),
    _measured("pressure_drop", "Flange pressure drop"),
    _number("friction_factor", "Flange friction factor"),
    _measured("amount", "Amount", "amount released, released amount, release amount", is_share=True),
    _measured("duration", "Duration", "release duration, leak duration, event duration, spill duration"),
    Column("zone", "Zone"),
    Column("modes", "Modes", "operating modes, operating mode, ?mode"),
    _share("fixed_f", "Fixed fatality factor", "fixed F"),
    Column("basis", "Basis", "justification, ?reference, ?references"),
)

COMPUTED_COLUMNS = (
    _computed(
        "sheet_rate",
        "Group failure rate",
        "group fail rate, group rate, total failure rate, total fail rate, total rate, failure rate total,"
        "failure rate group, combined failure rate, event rate, NP, N x P, N x failure rate",
        r"\b(group|total|combined)\b.*\bfail",
    ),
    _computed(
        "sheet_oxygen",
        "Oxygen",
        "O2, min O2, min oxygen, minimum oxygen, lowest oxygen, ?concentration, ?C",
        r"o2|oxygen",
    ),
    _computed("sheet_f", "Fatality factor", "fatal factor, F, Fi"),
    _computed("sheet_phi", "Fatality rate", "fatal rate, phi, φ, Ø, φi, ODH fatality rate, ODH rate"),
)

COLUMNS = INPUT_COLUMNS + COMPUTED_COLUMNS

# Where a column's value goes in a component, if not under its own key.
_NESTED: dict[str, KeyPath] = {
    "orifice_area": ("leak", "orifice", "area"),
    "orifice_diameter": ("leak", "orifice", "diameter"),
    "discharge_coefficient": ("leak", "orifice", "discharge_coefficient"),
    "orifice_model": ("leak", "orifice", "model"),
    "boil_off": ("leak", "boil_off"),
    "fixed_f": ("fatality_factor",),
} | {
    key: ("leak", "flange_gap", key)
    for key in ("inner_diameter", "outer_diameter", "gap", "pressure_drop", "friction_factor")
}
PATHS: dict[str, KeyPath] = {column.key: _NESTED.get(column.key, (column.key,)) for column in INPUT_COLUMNS}
LIST_KEYS = ("modes", "sources")
LEAK_KEYS = frozenset(key for key, path in PATHS.items() if path[0] == "leak")
