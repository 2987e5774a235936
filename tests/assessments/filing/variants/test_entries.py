"""No route by which a fan, source or mode is added, renamed or removed lowers a class by the way."""

from copy import deepcopy

import pytest

from assessments.calculation import calculate
from assessments.documents import check_document, parse_document, to_yaml
from assessments.documents.diff import differences
from assessments.documents.editing.entries import add_entry, remove_entry, rename_entry
from assessments.documents.editing.questions import ADDED_FAN_QUESTION, questions, with_answer
from assessments.documents.safeguards import safeguards_of
from assessments.documents.variants.changes import Changed
from assessments.documents.variants.comparing import changes_between
from assessments.documents.variants.offering import OWN_FACT, offered_changes, taken_by
from failurerates.shipped import shipped_library
from odhweb.reading.problems import InvalidInput
from tests.factories import small_document

SPARE = {"name": "EF-2", "direction": "exhaust", "flow": "3000 cfm", "unavailability": 0.002}
DEWAR = {"name": "Dewar", "gas": "nitrogen", "inventory": "160 L liquid"}
FILL = {
    "name": "Fill line",
    "source": "Dewar",
    "failure_rate": "1e-9 /h",
    "leak": "9 scfm",
    "modes": ["Running"],
}


def room(stopped=None):
    """Running is class 0: 2e-5 × 0.002. With no fan F is 1, so Fans off is class 2: 2e-5."""
    modes = [{"name": "Running"}, {"name": "Fans off", "fans": stopped or {"EF-1": 0}}]
    tree = small_document(rate="2e-5 /h", modes=modes, sources=[DEWAR])
    tree["components"].append(FILL)
    return deepcopy(tree)


def checked(tree):
    return check_document(tree, shipped_library())


def classes(tree):
    return [mode["with_ventilation"]["class"] for mode in calculate(checked(tree).inputs).to_json()["modes"]]


def offer(earlier, origin, copy, decline=None):
    changes = offered_changes(earlier, origin)
    declined = [
        key for key, each in taken_by(copy, changes).outcomes.items() if decline and decline in each.words
    ]
    taken = taken_by(copy, changes, declined)
    return checked(taken.tree).document, [each.why_not for each in taken.outcomes.values() if each.why_not]


def test_a_mode_may_say_that_no_fan_runs():
    tree = room("None")
    tree["fans"].append(SPARE)
    document = checked(parse_document(to_yaml(tree).encode())).document
    assert (document["modes"][1]["fans"], classes(document)) == ("none", [0, 2])
    assert safeguards_of(document, ["Fans off"]) == []
    with pytest.raises(InvalidInput, match="or “none”"):
        checked(room("off"))


def test_the_only_fan_is_deleted_and_added_again():
    tree = room()
    fan = tree["fans"][0]
    remove_entry(tree, "fans", fan)
    add_entry(tree, "fans", fan)
    assert classes(tree) == [0, 2]


@pytest.mark.parametrize("stopped", [{"EF-1": 0}, "none"])
def test_a_design_answers_fan_does_not_run_with_the_fans_off(stopped):
    tree = room(stopped)
    tree["fans"][0]["flow"] = "50 cfm"
    design = checked(tree)
    question = next(each for each in questions(design.inputs, 0, 0) if each.key == ADDED_FAN_QUESTION)
    answered = checked(with_answer(design.document, question, question.solve(), "Running")).inputs
    assert [[fan.count for fan in mode.fans] for mode in answered.modes] == [[1, 1], [0, 0]]
    assert ADDED_FAN_QUESTION not in [each.key for each in questions(design.inputs, 1, 0)]


@pytest.mark.parametrize("stopped", [{"EF-1": 0}, "none"])
def test_an_alternative_older_than_the_mode_does_not_run_its_fan_there(stopped):
    assert classes(Changed(room(stopped), [{"action": "add", "path": ["fans"], "value": SPARE}]).tree) == [
        0,
        2,
    ]


def test_an_added_mode_counts_the_rows_that_name_their_modes():
    changed = Changed(room(), [{"action": "add", "path": ["modes"], "value": {"name": "Night"}}])
    assert [row.get("modes") for row in changed.tree["components"]] == [None, ["Running", "Night"]]


def test_every_declared_reference_follows_a_new_name():
    tree = room()
    tree |= {"barriers": [{"name": "Pipe"}], "spaces": [{"name": "Pit"}]}
    tree["components"][1] |= {"barrier": "Pipe", "space": "Pit"}
    for name in ("barriers", "spaces", "sources", "modes", "fans"):
        rename_entry(tree, name, tree[name][0], name.upper())
    row = tree["components"][1]
    assert [row[key] for key in ("barrier", "space", "source", "modes")] == [
        "BARRIERS",
        "SPACES",
        "SOURCES",
        ["MODES"],
    ]
    assert tree["modes"][1]["fans"] == {"FANS": 0}


def test_an_offered_fan_stays_off_in_the_copys_own_mode():
    earlier, copy = small_document(rate="2e-5 /h"), room()
    document, _ = offer(earlier, earlier | {"fans": [*earlier["fans"], SPARE]}, copy)
    assert (len(document["fans"]), classes(document)) == (2, [0, 2])


def test_an_offered_mode_stops_the_copys_own_fan_and_counts_its_own_rows():
    earlier, origin, copy = room(), room(), room()
    origin["modes"].append({"name": "Power cut", "fans": {"EF-1": 0}})
    add_entry(copy, "fans", SPARE)
    copy["components"].append(FILL | {"name": "Own line"})
    document, _ = offer(earlier, origin, copy)
    assert classes(document) == [0, 2, 2]
    assert [row.get("modes") for row in document["components"]] == [
        None,
        ["Running"],
        ["Running", "Power cut"],
    ]


def test_a_mode_that_runs_the_origins_fan_again_does_not_start_the_copys():
    origin, copy = room(), room("none")
    del origin["modes"][1]["fans"]
    add_entry(copy, "fans", SPARE)
    assert offer(room(), origin, copy)[0]["modes"][1]["fans"] == {"EF-2": 0}


def renamed_origin():
    origin = room()
    rename_entry(origin, "sources", origin["sources"][0], "Supply dewar")
    rename_entry(origin, "fans", origin["fans"][0], "Roof fan")
    origin["sources"][0]["inventory"] = "180 L liquid"
    origin["fans"][0] |= {"flow": "2200 cfm", "unavailability": 0.001}
    return origin


def test_a_rename_with_other_changes_keeps_the_copys_own_values():
    copy = room()
    copy["modes"][1]["sources"] = {"Dewar": {"inventory": "480 L liquid"}}
    copy["fans"][0]["flow"] = "1800 cfm"
    document, left_out = offer(room(), renamed_origin(), copy)
    assert document["modes"][1] == {
        "name": "Fans off",
        "fans": {"Roof fan": 0},
        "sources": {"Supply dewar": {"inventory": "480 L liquid"}},
    }
    assert [(fan["name"], fan["flow"]) for fan in document["fans"]] == [("Roof fan", "1800 cfm")]
    assert left_out == ["This area has a value of its own: 1800 cfm."]


def test_a_rename_is_left_whole():
    document, _ = offer(room(), renamed_origin(), room(), decline="name")
    assert differences(document, checked(room()).document) == []


def test_a_rooms_own_facts_never_follow():
    earlier = room() | {"zones": [{"name": "Pit", "volume": "100 ft^3"}]}
    origin = earlier | {"zones": [{"name": "Pit", "volume": "900 ft^3"}], "natural_ventilation": "2 ACH"}
    origin["area"] = origin["area"] | {"volume": "90000 ft^3"}
    assert offer(earlier, origin, earlier) == (checked(earlier).document, [OWN_FACT] * 3)


def test_a_source_that_the_copy_still_uses_is_not_removed():
    origin, copy = room(), room()
    del origin["sources"], origin["components"][1]
    copy["components"].append(FILL | {"name": "Own line"})
    document, left_out = offer(room(), origin, copy)
    assert (document["sources"], left_out) == ([DEWAR], ["This area still uses it."])


def test_the_changes_between_any_two_of_these_make_one_of_the_other():
    two_fans = room({"EF-1": 0}) | {"fans": [*room()["fans"], SPARE]}
    night = room() | {"modes": [*room()["modes"], {"name": "Night"}]}
    fanless = {key: value for key, value in room("none").items() if key != "fans"}
    designs = [room(), room("none"), renamed_origin(), two_fans, night, fanless, small_document()]
    usual = {"modes": [{"name": "Normal operation"}]}
    for old in designs:
        for new in designs:
            made = Changed(old, changes_between(old, new))
            assert [each for each in made.outcomes if each.why_not] == []
            assert differences(*(usual | checked(each).document for each in (made.tree, new))) == []
