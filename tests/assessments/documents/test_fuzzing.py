"""Whatever comes in, the only outcomes are a value or a named error."""

import json
import math
from copy import deepcopy

from hypothesis import given, settings
from hypothesis import strategies as st

from assessments.display.amounts.everyday import how_it_is_read
from assessments.documents import check_document, read_document, to_yaml
from assessments.documents.diff import flattened
from assessments.documents.tables import compare_with_sheet, join_table, read_component_table, read_pasted
from assessments.documents.tables.columns import COLUMNS
from assessments.documents.values.shapes import at_path
from odhweb.reading import quantities
from odhweb.reading.numbers import Decimals
from odhweb.reading.problems import InvalidInput, Refused
from tests.assessments.documents.builders import LIBRARY, document, result_of
from tests.factories import case
from tests.odhweb.reading.workbooks import DATA

SEEDED = settings(derandomize=True, deadline=None, max_examples=200)
PIECES = [
    *"0123456789.,-+eE/^*()[]%\" '×⁻⁹½°\t",
    "500",
    "e-9",
    "e400",
    " x 10^",
    "per ",
    " at ",
    "liquid",
    "gas",
]
UNITS = [
    "m",
    "ft^3",
    "L",
    "h",
    "/h",
    "scfm",
    "cfm",
    "psig",
    "bar",
    "K",
    "kg",
    "%",
    "ACH",
    "/yr",
    "in",
    "mm2",
    "W",
]
NUMBERS = ["0", "1", "2,5", "1,500", "1.500", "1e-30", "1e14", "-3", "1e-6", "19.5", "300"]
QUANTITIES = st.one_of(
    st.lists(st.sampled_from(PIECES + UNITS), max_size=8).map("".join),
    st.tuples(st.sampled_from(NUMBERS), st.sampled_from(["", *UNITS])).map(" ".join),
    st.text(max_size=8),
)
SCALARS = (
    QUANTITIES
    | st.sampled_from([None, True, "", "sudden", "Magnet", "Pit", 10**400])
    | st.floats()
    | st.integers()
)
KEYS = st.sampled_from(["name", "orifice", "area", "failure_rate", "gas", "Magnet", "\0"])
VALUES = st.recursive(
    SCALARS,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS, inner, max_size=2),
    max_leaves=3,
)
EVERY_FEATURE = case("every-feature")
PATHS = sorted({path[:n] for path, _ in flattened(EVERY_FEATURE) for n in range(1, len(path) + 1)}, key=str)
HEADINGS = st.sampled_from(
    [column.title for column in COLUMNS] + ["Unit", "", "Leak (x10^-3 scfm)", "F (%)", "No."]
)
CELLS = QUANTITIES | st.sampled_from([*NUMBERS, "", "Total", '"', "-", "yes", '["', "sudden"])


def attempt(read):
    try:
        return read()
    except InvalidInput as invalid:
        messages = [str(problem) for problem in invalid.problems]
    assert messages
    assert all(message.isprintable() or "\xa0" in message for message in messages), messages
    return None


@SEEDED
@given(text=QUANTITIES, decimals=st.sampled_from(Decimals))
def test_quantities(text, decimals):
    for read in (
        lambda *given: quantities.read_quantity(given[0], quantities.VOLUME, given[1]).to("m^3"),
        lambda *given: quantities.read_rate(*given)[0],
        quantities.read_kelvin,
        quantities.read_fluid_pressure,
    ):
        try:
            outcome = read(text, decimals)
        except Refused as refusal:
            outcome = str(refusal)
        assert outcome.endswith(".") if isinstance(outcome, str) else math.isfinite(outcome)


@SEEDED
@given(changes=st.lists(st.tuples(st.sampled_from(PATHS), VALUES), min_size=1, max_size=2))
def test_documents(changes):
    tree = deepcopy(EVERY_FEATURE)
    for path, value in sorted(changes, key=lambda change: -len(change[0])):
        at_path(tree, path[:-1])[path[-1]] = value
    assert all(how_it_is_read(tree, LIBRARY).values())
    if checked := attempt(lambda: check_document(tree, LIBRARY)):
        assert read_document(to_yaml(checked.document).encode(), LIBRARY) == checked
        json.dumps(result_of(checked), allow_nan=False)


@SEEDED
@given(data=st.binary(max_size=40) | st.text("{}[]:,-&*!|>?#'\"%\n \tab1<", max_size=30).map(str.encode))
def test_files(data):
    assert attempt(lambda: read_document(data, LIBRARY)) is None
    attempt(lambda: read_component_table(data))


@SEEDED
@given(
    headings=st.lists(HEADINGS, max_size=3),
    rows=st.lists(st.tuples(st.booleans(), st.lists(CELLS, max_size=4)), max_size=4),
    separator=st.sampled_from(",;\t"),
)
def test_tables(headings, rows, separator):
    body = [["Hose", "1e-6", "5", *cells[:3]] if is_sound else cells for is_sound, cells in rows]
    text = "\n".join(map(separator.join, [["Name", "Failure rate", "Leak", *headings], *body]))
    attempt(lambda: read_pasted(text, ["name", "count", "leak"]))
    attempt(lambda: read_pasted(text.partition("\n")[2], ["name", "count", "leak", "modes"]))
    table = attempt(lambda: read_component_table(text.encode()))
    if table and (checked := attempt(lambda: join_table(document(), table, LIBRARY))):
        assert (
            len(checked.inputs.components)
            == len(table.rows)
            <= len(rows) + text.count("\r") + text.count("\n")
        )
        compare_with_sheet(table, result_of(checked))


@settings(SEEDED, max_examples=12)
@given(
    kind=st.sampled_from(["xls", "xlsx", "ods"]),
    start=st.integers(4, 5000),
    damage=st.binary(min_size=1, max_size=9),
)
def test_damaged_workbooks(kind, start, damage):
    data = (DATA / f"tables/formulas.{kind}").read_bytes()
    attempt(lambda: read_component_table(data[:start] + damage + data[start + len(damage) :]))
