"""Texts with a second ordinary reading: the warning, the question, and an answer that settles both."""

import pytest

from assessments.calculation import calculate
from assessments.documents import check_document
from assessments.documents.checking import walk
from assessments.documents.doubts.asking import doubts_of
from assessments.documents.values.shapes import at_path
from tests.assessments.documents.builders import LIBRARY, document
from tests.assessments.documents.values.test_as_suppliers_put_it import room

CODES = {"liquid-or-gas", "gauge-or-absolute", "free-or-vessel", "warm-or-cold", "decimal-mark"}
SUDDEN = {"leak": "sudden"}
SMALL = {"volume": "100 m3"}
INVENTORY = ("sources", 0, "inventory")


def solved(tree):
    return calculate(check_document(tree, LIBRARY).inputs)


def warnings(tree):
    return {each.code: each for each in solved(tree).findings if each.code in CODES}


def asked(tree, system="us"):
    return {doubt.path: doubt for doubt in doubts_of(walk(tree, LIBRARY), system, solved(tree).findings)}


def leak_of_a_named_liquid():
    source = {"gas": "LN2", "pressure": "22 psig", "temperature": "-180 C"}
    row = {"leak": {"orifice": {"diameter": "4 mm", "model": "frozen"}}, "failure_rate": "2e-6 /h"}
    return document(area=SMALL, source=source, row=row, natural_ventilation="6 ACH")


@pytest.mark.parametrize("system", ["us", "si"])
@pytest.mark.parametrize(
    ("tree", "code", "figure"),
    [
        (lambda: room("gauge"), "gauge-or-absolute", "36.45 psia"),
        (lambda: room("receiver"), "free-or-vessel", "1,931 scf"),
        (lambda: room("cold-gas"), "warm-or-cold", "18,58"),
        (leak_of_a_named_liquid, "liquid-or-gas", "scfm"),
        (
            lambda: document(area=SMALL, row=SUDDEN, source={"inventory": "160 L at 22 psig and 20 C"}),
            "liquid-or-gas",
            "3,725 scf",
        ),
        (
            lambda: document(area=SMALL, row=SUDDEN, source={"inventory": "1.000 L liquid"}),
            "decimal-mark",
            "1000 L",
        ),
    ],
)
def test_each_kind_warns_and_asks_and_either_answer_settles_it(tree, code, figure, system):
    warning = warnings(tree())[code]
    assert figure in warning.message
    assert "class 1, not 0" in warning.message
    classes = set()
    for choice in asked(tree(), system)[warning.path].choices:
        answered = tree()
        at_path(answered, warning.path[:-1])[warning.path[-1]] = choice.typed
        assert code not in warnings(answered)
        classes.add(solved(answered).modes[0].odh_class)
    assert classes == {0, 1}


@pytest.mark.parametrize(
    "source",
    [
        {"inventory": "50 L at 200 bar"},
        {"inventory": "160 L liquid at 1.5 bar"},
        {"inventory": "160 L liquid", "pressure": "1.5 bar"},
        {"inventory": "5 Nm3", "pressure": "10 barg"},
        {"inventory": "1 m3 gas at 3 bara", "temperature": "80 K"},
    ],
)
def test_nothing_is_asked_where_the_answer_would_change_nothing(source):
    assert not asked(document(source=source, row=SUDDEN))


def test_a_slight_difference_is_asked_about_where_it_changes_the_class():
    # 331.0 scf leaves 18.005 % of oxygen in 2,321 ft³, and 332.5 scf leaves 17.992 %.
    row = {"leak": "sudden", "failure_rate": "2 /h"}
    tree = document(area={"volume": "2321 ft3"}, row=row, source={"inventory": "50 L at 200 bar"})
    assert "200 barg" in warnings(tree)["gauge-or-absolute"].message
    assert list(asked(tree)) == [INVENTORY]
    assert not doubts_of(walk(tree, LIBRARY))


def test_readings_that_matter_only_together_are_a_warning():
    sources = [
        {"name": "A", "gas": "nitrogen", "inventory": "2 m3 gas", "pressure": "9 barg"},
        {"name": "B", "gas": "nitrogen", "inventory": "30 L at 22 psig"},
    ]
    tree = document(
        area=SMALL, row=SUDDEN | {"sources": ["A", "B"], "failure_rate": "2e-4 /h"}, sources=sources
    )
    # About 20 m³ each leaves 16.5 % of oxygen and F = 1e-6. Both leave 12.7 % and F = 1e-3.
    (warning,) = warnings(tree).values()
    assert "1 more" in warning.message


def test_a_modes_own_text_is_asked_about_in_its_place():
    modes = [{"name": "Full", "sources": {"Dewar": {"inventory": "160 L at 22 psig"}}}]
    tree = document(area=SMALL, row=SUDDEN, source={"inventory": "1 kg"}, modes=modes)
    assert warnings(tree)["liquid-or-gas"].path in asked(tree)
    assert list(asked(tree)) == [("modes", 0, "sources", "Dewar", "inventory")]


def test_a_rows_text_is_read_the_other_way_and_the_document_is_untouched():
    tree = document(area=SMALL, source={}, row={"leak": "sudden", "amount": "160 L at 22 psig"})
    read = check_document(tree, LIBRARY)
    assert [each.rows for each in calculate(read.inputs).findings if each.code in CODES] == [(0,)]
    assert read == check_document(tree, LIBRARY)


@pytest.mark.parametrize(
    ("source", "key", "answers"),
    [
        ({"pressure": "35 psi"}, "pressure", ["35 psig", "35 psia"]),
        ({"inventory": "50 L at 35 psi"}, "inventory", ["50 L at 35 psig", "50 L at 35 psia"]),
        (
            {"inventory": "5 m3", "pressure": "9 barg"},
            "inventory",
            ["5 m3 liquid", "5 m3 gas", "5 m3 gas at 9 barg"],
        ),
        ({"inventory": "230 ft3", "pressure": "2200 psig"}, "inventory", ["230 ft3 liquid", "230 ft3 gas"]),
    ],
)
def test_a_text_that_is_refused_for_its_two_readings_offers_them(source, key, answers):
    (doubt,) = doubts_of(walk(document(source=source), LIBRARY))
    assert (doubt.path[-1], [choice.typed for choice in doubt.choices]) == (key, answers)


@pytest.mark.parametrize(
    "row",
    [
        {"leak": "0.00 kg/s"},
        {"leak": {"boil_off": "0 W"}},
        {"failure_rate": "0.00000 /h"},
        {"conditional_probability": 0},
        {"failure_rate": "1e-3 /demand", "demands": "0 /yr"},
        {"amount": "0 kg"},
    ],
)
def test_a_figure_of_zero_is_a_warning_that_names_its_row(row):
    (finding,) = [each for each in solved(document(source={}, row=row)).findings if each.code == "empty-row"]
    assert "“Hose”" in finding.message
    assert finding.path == ("components", 0, [*row][-1])
