import json
from pathlib import Path

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from assessments.documents import check_document, read_document, standalone, to_json, to_yaml
from assessments.documents.schema import DOCUMENT
from assessments.documents.tables import component_rows, join_table, read_component_table
from odhweb.reading.writing import csv_bytes, xlsx_bytes
from tests.assessments.documents.builders import LIBRARY, checked, document
from tests.factories import CASES, case

TEXT = st.text(
    st.characters(exclude_categories=["Cs", "Cc"], exclude_characters="\ufffe\uffff") | st.just("\n"),
    max_size=12,
)
TRAPS = st.sampled_from(
    ["no", "null", "~", "0123", "1e3", "4.50", "a: b", "<<", "=1+1", "Total", "a\r\nb", "\x85x", "all"]
)
WORDS = (TRAPS | TEXT).filter(str.strip)


@pytest.mark.parametrize("name", CASES)
def test_a_case_is_written_back_with_nothing_lost(name):
    first = check_document(case(name), LIBRARY)
    for write in (to_yaml, to_json):
        assert read_document(write(first.document).encode(), LIBRARY) == first
    stored = json.loads(json.dumps(first.document, sort_keys=True))
    assert to_json(check_document(stored, LIBRARY).document) == to_json(first.document)
    assert to_json(standalone(stored, first.library_used, LIBRARY)) == to_json(first.document)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(name=WORDS, prose=WORDS)
def test_any_text_survives_yaml_and_json(name, prose):
    first = checked(row={"name": name, "basis": prose}, modes=[{"name": name}], discussion={"summary": prose})
    assert first.document["discussion"]["summary"] == prose
    for write in (to_yaml, to_json):
        assert read_document(write(first.document).encode(), LIBRARY) == first
    assert yaml.safe_load(to_yaml(first.document)) == first.document


def imported_again(first, data):
    table = read_component_table(data, mode_names=[mode.name for mode in first.inputs.modes])
    return join_table(first.document, table, LIBRARY)


@pytest.mark.parametrize("write", [csv_bytes, lambda rows: xlsx_bytes({"Components": rows})])
@pytest.mark.parametrize("name", CASES)
def test_a_component_export_imports_to_the_same_inputs(name, write):
    first = check_document(case(name), LIBRARY)
    assert imported_again(first, write(component_rows(first.document, LIBRARY))).inputs == first.inputs


@settings(derandomize=True, deadline=None, max_examples=60)
@given(name=WORDS.filter(lambda name: "\r" not in name), mode=WORDS)
def test_any_name_survives_a_csv(name, mode):
    first = checked(row={"name": name, "modes": [mode]}, modes=[{"name": mode}, {"name": "The other mode"}])
    assert imported_again(first, csv_bytes(component_rows(first.document, LIBRARY))).inputs == first.inputs


@pytest.mark.parametrize("volume", ["1,500 m^3", "1500 m^3"])
def test_an_export_with_decimal_commas(volume):
    tree = document(area={"volume": volume}, row={"leak": "1,125 scfm", "duration": "2,5 min"})
    first = check_document(tree, LIBRARY)
    assert first.inputs.components[0].leak.value == 1.125
    assert imported_again(first, csv_bytes(component_rows(first.document, LIBRARY))).inputs == first.inputs


def test_the_manuals_example_is_a_valid_document():
    page = (Path(__file__).parents[3] / "docs/document-format.md").read_text(encoding="utf-8")
    example = page.split("```yaml\n")[1].split("```")[0]
    assert read_document(example.encode(), LIBRARY).document.keys() == DOCUMENT.fields.keys() - {
        "standard_definition"
    }
