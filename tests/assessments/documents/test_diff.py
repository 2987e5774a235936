from copy import deepcopy

from assessments.documents.diff import FieldChange, differences, effects


def document(*rows, **keys):
    return {"area": {"code": "A", "volume": "100 m^3"}, "components": list(rows), **keys}


def row(name, leak="10 scfm", **keys):
    return {"name": name, "leak": leak, **keys}


def test_a_new_order_is_no_change():
    assert differences(document(row("A"), row("B")), document(row("B"), row("A"))) == []


def test_an_inserted_row_does_not_shift_the_rows_after_it():
    (change,) = differences(document(row("A"), row("B")), document(row("New", "1 scfm"), row("A"), row("B")))
    assert (change.kind, change.subject, change.new_row) == ("added", "Row 1: New", 0)


def test_rows_of_one_name_are_told_apart():
    small, large = row("U-tube", failure_mode="small"), row("U-tube", "729 scfm", failure_mode="large")
    changes = differences(document(small, large), document(large | {"count": 22}))
    assert list(map(str, changes)) == [
        "Row 1: U-tube, large: Count not given → 22",
        "Former row 1: U-tube, small: removed",
    ]


def test_one_of_two_equal_rows_is_missed_when_it_goes():
    (change,) = differences(document(row("A"), row("A")), document(row("A")))
    assert change.kind == "removed"


def test_a_renamed_row_is_one_change():
    (change,) = differences(document(row("Hose")), document(row("Flex hose")))
    assert change.fields == (FieldChange("Name", "Hose", "Flex hose"),)


def test_nested_fields_are_named_by_their_path():
    old = document(modes=[{"name": "Cold", "external": [{"name": "Next door", "phi": "1e-9 /h"}]}])
    new = deepcopy(old)
    new["area"]["volume"] = "90 m^3"
    new["modes"][0]["external"][0]["phi"] = "2e-9 /h"
    assert list(map(str, differences(old, new))) == [
        "Assessment: Area › volume 100 m^3 → 90 m^3",
        "Mode: Cold: External › 1 › φ 1e-9 /h → 2e-9 /h",
    ]


def test_effects_cover_modes_that_came_and_went():
    def mode(name, odh_class):
        return {"name": name, "with_ventilation": {"class": odh_class}, "without_ventilation": {"class": 2}}

    old = {"modes": [mode("Same", 0), mode("Higher", 0), mode("Gone", 1)]}
    new = {"modes": [mode("Same", 0), mode("Higher", 1), mode("New", 0)]}
    assert [(each.name, each.class_moves) for each in effects(old, new)] == [
        ("Same", False),
        ("Higher", True),
        ("New", True),
        ("Gone", True),
    ]
