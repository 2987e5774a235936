"""The columns of a component table, under the headings that engineers give them."""

from collections.abc import Iterator
from typing import NamedTuple

from assessments.documents.schema import ROW_KEYS
from assessments.documents.values.rates import Rate
from assessments.documents.values.scalars import Choice, Count, Flag, Measured, Number
from assessments.documents.values.shapes import Group, Key, ListOf, TextOrGroup, capitalised
from odhweb.reading.problems import KeyPath
from odhweb.reading.tables import Column


class _Headings(NamedTuple):
    """What a table adds to a key's declaration. The fields are those of `Column`."""

    names: str = ""
    key: str = ""
    title: str = ""
    required: bool = False
    is_share: bool = False


def _computed(key: str, title: str, names: str, pattern: str | None = None) -> Column:
    return Column(key, title, names, numeric=True, takes_unit=True, pattern=pattern, only_compared=True)


_HEADINGS = {
    "name": _Headings(
        "component, component name, item name, equipment, event, event name, components, part, ?item,"
        "?items, ?description, ?item description, ?component description, ?scenario, ?device",
        required=True,
    ),
    "failure_mode": _Headings("mode of failure, failure type, fail mode, ?failure, ?type, ?mode"),
    "source": _Headings("gas source, source name, leak source, ?supply"),
    "sources": _Headings("sources at once"),
    "count": _Headings(
        "n, qty, quantity, number of items, number of components, no of items, no of components,"
        "item count, component count, num items, total count, count total, total number, total qty, pcs,"
        "pieces, # of items, # of components, # items, ?# of, ?no of, ?number of, ?number, ?num, ?no, ?#"
    ),
    "failure_rate": _Headings(
        "fail rate, unit failure rate, item failure rate, component failure rate,"
        "individual failure rate, failure frequency, failure probability, probability of failure, lambda,"
        "λ, library key, ?event failure rate, ?event frequency, ?rate, ?frequency, ?probability, ?p, ?pi,"
        "?fr",
        required=True,
    ),
    "demands": _Headings("demand rate, demand frequency, number of demands, ?demand, ?operations"),
    "length": _Headings("pipe length, piping length"),
    "diameter_to_wall": _Headings("D/t, diameter/wall, diameter to wall ratio"),
    "conditional_probability": _Headings("cond prob, cond probability, conditional"),
    "isolated": _Headings("isolatable, ?isolation"),
    "planned": _Headings("planned release"),
    "leak": _Headings(
        "leak rate, leakage, leakage rate, leak flow, leak flow rate, spill, spill rate, release rate,"
        "q leak, ?release, ?flow, ?flow rate, ?mass flow, ?r",
        is_share=True,
    ),
    "leak.orifice.area": _Headings("leak area, hole area"),
    "leak.orifice.diameter": _Headings("leak diameter, hole diameter"),
    "leak.orifice.discharge_coefficient": _Headings(
        "Cd", key="discharge_coefficient", title="Discharge coefficient"
    ),
    "leak.orifice.model": _Headings("flow model"),
    # In people's own sheets, “Pipe length” multiplies a rate, and “Pipe diameter” only describes the item.
    **{
        f"leak.pipe.{name}": _Headings(key=f"severed_pipe_{name}", title=f"Severed pipe {name}")
        for name in ("diameter", "length", "roughness", "fittings")
    },
    "leak.boil_off": _Headings("heat load, boil-off heat, heat leak"),
    "leak.flange_gap.inner_diameter": _Headings(
        "flange ID", key="inner_diameter", title="Flange inner diameter"
    ),
    "leak.flange_gap.outer_diameter": _Headings(
        "flange OD", key="outer_diameter", title="Flange outer diameter"
    ),
    "leak.flange_gap.gap": _Headings(key="gap", title="Flange gap"),
    "leak.flange_gap.pressure_drop": _Headings(key="pressure_drop", title="Flange pressure drop"),
    "leak.flange_gap.friction_factor": _Headings(key="friction_factor", title="Flange friction factor"),
    "amount": _Headings("amount released, released amount, release amount", is_share=True),
    "duration": _Headings("release duration, leak duration, event duration, spill duration"),
    "modes": _Headings("operating modes, operating mode, ?mode"),
    "fatality_factor": _Headings("fixed F", key="fixed_f", title="Fixed fatality factor"),
    "basis": _Headings("justification, ?reference, ?references"),
}


def _single_values() -> Iterator[tuple[Key, ...]]:
    """The keys that lead to each value that a cell can hold."""
    for key in ROW_KEYS:
        yield (key,)
        for model in key.node.group.keys.values() if isinstance(key.node, TextOrGroup) else ():
            if isinstance(model.node, Group):
                yield from ((key, model, inner) for inner in model.node.keys.values())
            else:
                yield key, model


def _column(keys: tuple[Key, ...]) -> Column:
    added = _HEADINGS.get(".".join(key.name for key in keys), _Headings())
    node, naming = keys[-1].node, keys[1:] or keys
    takes_unit = isinstance(node, Measured | Rate | TextOrGroup)
    return Column(
        added.key or "_".join(key.name for key in naming),
        added.title or capitalised(" ".join(key.words for key in naming)),
        added.names,
        required=added.required,
        numeric=takes_unit or isinstance(node, Count | Number),
        takes_unit=takes_unit,
        is_share=added.is_share or (isinstance(node, Number) and node.most == 1),
    )


_DECLARED = {_column(keys): keys for keys in _single_values()}
INPUT_COLUMNS = tuple(_DECLARED)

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


def _holding(*types: type) -> tuple[str, ...]:
    return tuple(column.key for column, keys in _DECLARED.items() if isinstance(keys[-1].node, types))


# Where each column's value goes in a component.
PATHS: dict[str, KeyPath] = {
    column.key: tuple(key.name for key in keys) for column, keys in _DECLARED.items()
}
LIST_KEYS = _holding(ListOf)
FLAG_KEYS = _holding(Flag)
SHARE_KEYS = tuple(column.key for column in INPUT_COLUMNS if column.is_share and not column.takes_unit)
# Here a dash says “none”.
DASHED_KEYS = (*_holding(Flag, Choice), *(key.name for key in ROW_KEYS if key.refers_to))
LEAK_KEYS = frozenset(key for key, path in PATHS.items() if path[0] == "leak")
