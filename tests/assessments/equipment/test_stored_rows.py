"""When an entry's rows are written again, and when they stay."""

import re

import pytest

from assessments.display.amounts.everyday import how_it_is_read
from assessments.documents import check_document, read_document, to_yaml
from assessments.documents.equipment import edits
from assessments.documents.equipment.conditions import rules_of
from assessments.documents.rules.standard import SiteLibrary
from odhweb.reading.problems import InvalidInput, Refused
from tests.assessments.equipment.rooms import (
    CYLINDERS,
    DEWAR,
    LIBRARY,
    MAGNET,
    OF_EACH_KIND,
    room,
    rows_of,
    solved,
    written,
)

BY_HAND = {"name": "Valve", "failure_mode": "leak", "failure_rate": "1e-8 /h", "leak": "5 scfm"}


def read_again(tree, library=LIBRARY):
    return check_document(tree, library).document


def messages(tree, code, library=LIBRARY):
    return [each.message for each in solved(tree, library, sensitivity=True).findings if each.code == code]


@pytest.mark.parametrize("kind", OF_EACH_KIND)
def test_a_written_document_reads_back_the_same(kind):
    document = written(*OF_EACH_KIND[kind])
    assert read_document(to_yaml(document).encode(), LIBRARY).document == document
    assert check_document(document, LIBRARY).inputs.equipment_doubts().differing == ()


def test_the_check_on_the_answers_never_changes():
    """Stored documents hold it. Another would have every one of them written again."""
    assert written(DEWAR)["equipment"][0]["written_for"] == "db2ceec9c856"


def test_the_stored_rows_are_calculated_and_a_lower_class_is_questioned():
    document = written(DEWAR | {"fills": "0"})
    rows_of(document)["loss of vacuum"]["failure_rate"] = "1e-9 /h"
    del document["components"][2]
    assert solved(document).modes[0].phi == pytest.approx(1e-9)
    assert "would be 1, not 0" in messages(document, "equipment-rows-differ")[0]
    assert solved(edits.with_rows_renewed(document, ["Dewar"])).modes[0].odh_class == 1


def test_a_changed_answer_writes_that_entry_again_in_its_place():
    document = written(DEWAR, CYLINDERS, components=[BY_HAND])
    rows_of(document)["regulator fails"]["leak"] = "60 scfm"
    document["equipment"][0]["size"] = "240 L"
    after = read_again(document)
    assert after["sources"][0]["inventory"] == "240 L liquid"
    assert list(rows_of(after)) == list(rows_of(document))
    assert rows_of(after)["regulator fails"]["leak"] == "60 scfm"


def test_filling_is_like_the_first_mode_and_a_later_mode_gets_the_rows_for_whoever_comes_later():
    modes = [{"name": "Fans off", "fans": "none"}]
    document = written(DEWAR, modes=modes, components=[BY_HAND | {"modes": ["Fans off"]}])
    assert (document["modes"][1]["name"], document["modes"][1]["fans"]) == ("Filling", "none")
    assert rows_of(document)["leak"]["modes"] == ["Fans off", "Filling"]
    document["modes"].append({"name": "Night"})
    assert rows_of(read_again(document))["valve left ajar, found later"]["modes"] == ["Fans off", "Night"]


def test_the_mode_goes_with_the_last_entry_that_has_fills():
    document = written(DEWAR, MAGNET, CYLINDERS)
    document = read_again(edits.without_entry(document, 0))
    assert document["modes"][1]["equipment"] == "600 MHz"
    assert read_again(edits.without_entry(document, 0)) == written(CYLINDERS)


def test_rows_that_are_taken_over_give_the_same_result_and_keep_their_conditions():
    document = written(DEWAR)
    own = read_again(edits.taken_over(document, 0))
    assert "equipment" not in to_yaml(own)
    assert [mode.phi for mode in solved(own).modes] == [mode.phi for mode in solved(document).modes]
    assert own["conditions"] == ["Someone stays with each fill at “Dewar” until its valve is shut."]


def test_a_supply_is_followed_when_it_is_renamed_and_cannot_be_removed():
    document = written(*OF_EACH_KIND["freezer"])
    renamed = read_again(edits.with_entry(document, 0, DEWAR | {"name": "Tank"}))
    assert rows_of(renamed, "Bank")["level sensor fails"]["source"] == "Tank"
    with pytest.raises(Refused, match="“Dewar” feeds “Bank”"):
        edits.without_entry(document, 0)


def test_rows_whose_entry_is_gone_are_refused():
    document = written(CYLINDERS)
    del document["equipment"]
    with pytest.raises(InvalidInput, match=r"sources\[0\].equipment: No equipment is named “Carrier”"):
        read_again(document)


def test_a_fault_in_a_row_by_hand_keeps_its_typed_place():
    document = written(DEWAR | {"fills": "0"})
    document["components"].append(BY_HAND | {"leak": "much"})
    document["equipment"][0]["fills"] = "52 /yr"
    with pytest.raises(InvalidInput, match=r"^components\[3\].leak"):
        read_again(document)


def test_a_site_s_replacement_is_used_and_is_no_guess():
    own = {"site/vacuum": "2e-6 /h", "site/newer": "3e-6 /h", "site/vent": "1e-3 /demand"}
    replaced = {"feshm-5064/dewar/loss-of-vacuum": "site/vacuum", "site/vacuum": "site/newer"}
    site = SiteLibrary(LIBRARY | own, {}, replaced | {"assumed/vent-line/fails": "site/vent"})
    checked = check_document(room(MAGNET | {"quench_pipe": True}), site)
    assert rows_of(checked.document)["loss of vacuum"]["failure_rate"] == "site/newer"
    assert checked.document["barriers"][0]["unavailability"] == "site/vent"
    doubts = check_document(checked.document, checked.library_used).inputs.equipment_doubts()
    assert doubts.differing == ()
    assert not any("vacuum" in guess.words(2, guess.rows[0]) for guess in doubts.guesses if guess.rows)


def test_a_guess_that_matters_gives_the_value_at_which_the_class_changes():
    """In 36 m³ each event is fatal. Class 2 starts at 1e-5 /h, of which the loss of vacuum takes 1e-6.

    That leaves 9e-6 /h for the quench, or once in 12.7 years.
    """
    (message,) = messages(room(MAGNET | {"fills": "0", "vents_outdoors": True}), "assumed-figure")
    assert message.splitlines()[0] == (
        "Class 2 if “600 MHz” quenches more often than once in 13 years. "
        "We took once in 20 years. Ask its maker."
    )


def test_the_value_of_a_default_is_where_the_class_changes_when_it_is_typed():
    (message,) = messages(room(DEWAR), "assumed-figure")
    assert "the pressure is more than 4.3 barg for “Dewar”" in message
    classes = [
        max(mode.odh_class for mode in solved(room(DEWAR | {"pressure": each})).modes[:1])
        for each in ("4.2 barg", "4.6 barg")
    ]
    assert classes == [1, 2]
    assert not any(
        "pressure" in each for each in messages(room(DEWAR | {"pressure": "1.5 barg"}), "assumed-figure")
    )


def test_a_room_that_no_guess_can_move_has_no_such_warning():
    assert messages(room(CYLINDERS, sides="20 x 20 x 5 m"), "assumed-figure") == []


def test_an_answer_is_echoed_with_its_unit_and_an_amount_in_everyday_terms():
    """Liquid helium is 0.1247 kg/L and nitrogen 0.8061. The room is 1,271 ft³."""
    dewar = DEWAR | {"fills": "weekly", "hose_bore": "0.5 in", "fill_time": "2 h"}
    tree = written(dewar, MAGNET | {"quench_rate": "1 in 50 years"})
    echoed = how_it_is_read(tree, LIBRARY, "si")
    assert [echoed[f"equipment[0].{key}"] for key in ("hose_bore", "fill_time")] == [
        "0.5 in = 12.7 mm",
        "2 h = 120 min",
    ]
    assert re.fullmatch(r"weekly = 52(\.\d+)? /yr", echoed["equipment[0].fills"])
    assert echoed["equipment[1].quench_rate"] == "1 in 50 years = 0.02 /yr"
    assert "129 kg, 160 L of liquid, fills the room 3.1 times" in echoed["equipment[0].size"]
    assert "15 kg, 120 L of liquid" in echoed["equipment[1].helium"]
    assert "80.6 kg, 100 L of liquid" in echoed["equipment[1].nitrogen"]


@pytest.mark.parametrize(
    ("name", "helium"), [("Magnets 1,2", "2,000 L"), ("Magnet", "120,5 L"), ("Magnet 9.4", "120,5 L")]
)
def test_a_name_says_nothing_of_the_decimal_mark_so_no_rule_is_lost(name, helium):
    document = written(MAGNET | {"name": name, "helium": helium, "moved_by_lift": True}, sides="10 x 8 x 4 m")

    assert rules_of(document) == [f"Nobody rides in a lift with the dewar that fills “{name}”."]
