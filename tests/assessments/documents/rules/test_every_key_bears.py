"""A key that does not bear on the result is refused, or shown as unused."""

import random
from copy import deepcopy

import pytest

from assessments.calculation import calculate
from assessments.calculation.findings.unused import unused_keys
from assessments.display.amounts.everyday import how_it_is_read
from assessments.documents import check_document
from assessments.documents.values.shapes import BAD, at_path
from tests.assessments.documents.builders import LIBRARY, document

# Each key with a value far from the document's. The room is tight, so that whatever can matter does.
KEYS = {
    ("sources", 0, "inventory"): "30 scf",
    ("sources", 0, "pressure"): "1 barg",
    ("sources", 0, "temperature"): "300 C",
    ("sources", 0, "max_flow"): "1 scfm",
    ("power", "unavailability"): 0.3,
    ("detection", "unavailability"): 0.3,
    ("detection", "co2_threshold"): "0.1 %",
    ("barriers", 0, "unavailability"): 0.3,
    ("common_causes", 0, "beta"): 0.9,
    ("planned_background",): False,
    ("fans", 0, "delay"): "1 h",
    ("components", 0, "duration"): "10 s",
}
# Where the note about a key stands beside another of its entry.
SHOWN_AT = {("barriers", 0, "unavailability"): ("barriers", 0, "name")}


def some_document(choose):
    fan = {"flow": "200 cfm", "count": choose([1, 2]), "unavailability": 0.1}
    fan |= choose([{}, {"start": "on-alarm", "delay": "1 s"}])
    source = {"gas": choose(["nitrogen", "CO2"]), "inventory": "900 scf", "max_flow": "900 scfm"}
    source |= {"pressure": "90 barg" if source["gas"] == "nitrogen" else "30 barg", "temperature": "20 C"}
    row = choose([{"leak": "sudden"}, {"leak": "90 scfm", "duration": "1 h"}, {"leak": "Cv 0.2"}])
    tree = document(
        area={"volume": "1500 ft3"},
        source=source,
        row=row | choose([{}, {"barrier": "Vent"}]),
        fan=fan,
        power={"unavailability": 0.01},
        detection={"threshold": "19.5 %", "co2_threshold": "90 %", "unavailability": 0.01},
        barriers=[{"name": "Vent", "unavailability": 0.01}],
        common_causes=[{"name": "Louver", "fans": ["EF"], "beta": 0.01}],
        planned_background=True,
    )
    if choose([True, False]):
        tree["components"].append({"name": "Purge", "planned": True, "leak": "9 scfm", "duration": "1 h"})
    return tree


def numbers_in(tree):
    if isinstance(tree, dict | list):
        return [
            each for part in (tree.values() if isinstance(tree, dict) else tree) for each in numbers_in(part)
        ]
    return [tree] if isinstance(tree, float) else []


def figures(tree):
    """Of both sides of each event. Its branches show a change even where every one of them is fatal."""
    (mode,) = calculate(check_document(tree, LIBRARY).inputs).to_json(branches=True)["modes"]
    keys = ("with_ventilation", "without_ventilation", "branches")
    return numbers_in([event.get(key) for event in mode["events"] for key in keys])


@pytest.mark.parametrize("seed", range(12))
def test_a_key_changes_the_result_exactly_where_it_is_not_shown_as_unused(seed):
    tree = some_document(random.Random(seed).choice)
    unused, before = unused_keys(check_document(tree, LIBRARY).inputs), figures(tree)
    for path, other in KEYS.items():
        if at_path(tree, path) is not BAD:
            changed = deepcopy(tree)
            at_path(changed, path[:-1])[path[-1]] = other
            is_same = figures(changed) == pytest.approx(before, rel=1e-9, abs=0)
            assert is_same == (SHOWN_AT.get(path, path) in unused), (path, tree)


def test_an_unused_key_is_said_beside_it_and_in_a_note():
    tree = document(source={"inventory": "160 L liquid", "pressure": "22 psig"})
    assert "Not used: only a hole" in how_it_is_read(tree, LIBRARY)["sources[0].pressure"]
    (note,) = [
        each for each in calculate(check_document(tree, LIBRARY).inputs).findings if each.code == "unused-key"
    ]
    assert (note.severity, note.path) == ("note", ("sources", 0, "pressure"))
    assert "The pressure of “Dewar”" in note.message
