"""What each kind writes, and what it refuses."""

import pytest
import yaml

from assessments.documents import check_document
from assessments.documents.equipment.conditions import conditions_of
from assessments.documents.equipment.kinds import KINDS
from odhweb.reading.problems import InvalidInput
from tests.assessments.equipment.rooms import (
    ALARM,
    CYLINDERS,
    DEWAR,
    LIBRARY,
    LINE,
    MAGNET,
    NMR,
    OF_EACH_KIND,
    room,
    rows_of,
    solved,
    written,
)
from tests.manual import example, manual_text

HALL = "8 x 6 x 3.5 m"
FREEZER = OF_EACH_KIND["freezer"][-1]


@pytest.mark.parametrize(
    ("sides", "equipment", "phis"),
    [
        ("4 x 3 x 3 m", [DEWAR], [1.08e-6, 1.56e-6]),
        ("4 x 3 x 3 m", [DEWAR | {"size": "25 L", "attended": False}], [1.85e-7, 1.14e-6]),
        (HALL, [DEWAR | {"size": "240 L", "attended": False}], [1.87e-6, 7.10e-6]),
        (HALL, [CYLINDERS], [0]),
        (HALL, NMR, [2.09e-6, 2.59e-6]),
    ],
)
def test_the_rooms_that_were_worked_out_apart_from_the_program(sides, equipment, phis):
    modes = solved(room(*equipment, sides=sides)).modes
    assert [mode.phi for mode in modes] == pytest.approx(phis, rel=0.005, abs=0)


def test_the_manual_has_each_kind_and_key_and_its_example_reads():
    text = manual_text("equipment")
    names = {name for kind in KINDS.values() for name in (kind.name, *kind.asks)}
    assert [name for name in names if f"`{name}`" not in text] == []
    assert list(KINDS) == list(OF_EACH_KIND)
    assert written(*yaml.safe_load(example("yaml", "kind: dewar", page="equipment"))["equipment"])[
        "components"
    ]


@pytest.mark.parametrize("kind", KINDS)
def test_not_knowing_never_gives_less_than_the_default(kind):
    *others, entry = OF_EACH_KIND[kind]
    # One of a cylinder's usual sizes is for this gas alone.
    entry = entry | {"gas": "CO2"} if kind == "cylinder" else entry

    def phis(answers):
        modes = solved(room(*others, answers, sides="5 x 4 x 3 m")).modes
        return [modes[0].phi, modes[-1].phi, modes[-1].phi_without_ventilation]

    for key, question in KINDS[kind].asks.items():
        if question.may_be_unknown and (key, kind) != ("gas", "line"):
            left_out = {name: answer for name, answer in entry.items() if name != key}
            # A size has no default, so it is held against each usual one.
            usual = [entry | {key: text} for text in question.usual] if question.is_required else [left_out]
            unknown = phis(left_out | {key: "I do not know"})
            for answers in usual:
                assert all(a >= b * (1 - 1e-9) for a, b in zip(unknown, phis(answers), strict=True)), key


@pytest.mark.parametrize("kind", KINDS)
def test_every_answer_changes_a_row_or_a_condition_or_is_shown_as_unused(kind):
    *others, entry = OF_EACH_KIND[kind]

    def outcome(answers):
        checked = check_document(room(*others, answers, sides=HALL, detection=ALARM), LIBRARY)
        document, unused = checked.document, checked.inputs.equipment_doubts().unused
        return document["sources"], document["components"], conditions_of(document), unused

    before = outcome(entry)
    for key, question in KINDS[kind].asks.items():
        # These need other answers to change with them, and have tests of their own.
        if key not in entry and key not in ("gas", "supply", "liquid", "self_filling", "closed"):
            answer = not question.default if question.is_flag else getattr(question.node, "example", 7)
            assert outcome(entry | {key: "12 barg" if key == "pressure" else answer}) != before, key


def test_a_dewar_of_50_litres_is_open_and_helium_is_closed_at_a_low_pressure():
    assert list(rows_of(written(DEWAR | {"size": "50 L"}))) == [
        "boil-off",
        "loss of vacuum",
        "filling loss",
        "spilled",
        "spilled, found later",
    ]
    assert rows_of(written(DEWAR | {"size": "50 L"}))["spilled"]["error_factor"] == 30
    assert written(DEWAR | {"gas": "LHe"})["sources"][0]["pressure"] == "0.3 barg"


def test_a_vent_line_takes_the_boil_off_and_guards_the_relief():
    document = written(DEWAR | {"vents_outdoors": True})
    assert "boil-off" not in rows_of(document)
    assert rows_of(document)["relief opens"]["barrier"] == document["barriers"][0]["name"]
    assert document["barriers"][0]["unavailability"] == "assumed/vent-line/fails"


def test_several_dewars_fail_one_at_a_time_and_boil_off_together():
    one, three = (solved(room(DEWAR | {"count": count})).to_json()["modes"][0]["events"] for count in (1, 3))
    assert three[0]["leak_scfm"] == pytest.approx(3 * one[0]["leak_scfm"])
    assert three[0]["inventory_scf"] == pytest.approx(3 * one[0]["inventory_scf"])
    assert (three[1]["rate_per_hour"], three[1]["inventory_scf"]) == pytest.approx(
        (3e-6, one[1]["inventory_scf"])
    )


def test_more_than_one_fill_a_day_counts_in_the_mode():
    assert rows_of(written(DEWAR | {"fills": "3 /day"}))["valve left ajar"]["demands"] == "3 /day"


def test_a_manifold_is_one_source_with_one_regulator_and_a_restrictor_spares_the_valve():
    apart = {each["failure_mode"]: each for each in solved(room(CYLINDERS)).to_json()["modes"][0]["events"]}
    result = solved(room(CYLINDERS | {"manifold": True, "restrictor": "5 scfm"})).to_json()
    joined = {each["failure_mode"]: each for each in result["modes"][0]["events"]}
    one_cylinder = apart["cylinder fails"]["inventory_scf"]
    assert joined["cylinder fails"]["inventory_scf"] == pytest.approx(4 * one_cylinder)
    assert {name: (each["count"], each["leak_scfm"]) for name, each in joined.items()} == {
        "cylinder fails": (4, None),
        "valve leaks": (4, pytest.approx(one_cylinder / 10)),
        "regulator fails": (1, 5),
        "fitting leaks": (16, 5),
        "joint left loose": (4, 3),
    }


def test_a_freezer_that_fills_itself_drains_its_supply_in_every_mode():
    document = written(LINE | {"shuts_on_alarm": True}, FREEZER | {"supply": "Line"}, detection=ALARM)
    rows = rows_of(document, "Bank")
    for title in ("fill valve sticks", "fill valve sticks, found later", "level sensor fails"):
        assert (rows[title]["source"], rows[title]["isolated"]) == ("Line", True)
        assert rows[title]["leak"] == {"pipe": {"diameter": "10 mm", "length": "10 m"}}
    assert "modes" not in rows["level sensor fails"]


def test_dry_ice_in_the_open_loses_a_fiftieth_an_hour():
    """0.5 kg/h, at 0.0519 kg/scf, is 0.161 scfm."""
    (event,) = solved(room({"name": "Ice", "kind": "dry-ice", "size": "25 kg"})).to_json()["modes"][0][
        "events"
    ]
    assert event["leak_scfm"] == pytest.approx(0.161, rel=0.005)


def test_a_false_discharge_is_of_all_cylinders_in_a_minute():
    discharge, burst, _ = solved(room(*OF_EACH_KIND["suppression"])).to_json()["modes"][0]["events"]
    assert discharge["leak_scfm"] == pytest.approx(3 * burst["inventory_scf"])


def test_a_stuck_purge_valve_gives_what_its_supply_can():
    cylinders, box = OF_EACH_KIND["purge"]
    row = rows_of(written(cylinders | {"restrictor": "2 scfm"}, box))["valve sticks open"]
    assert (row["source"], row["leak"]) == ("Carrier", "2 scfm")


def test_answers_become_conditions():
    assert conditions_of(written(DEWAR | {"moved_by_lift": True}, conditions=["Keep the door open."])) == [
        "Keep the door open.",
        "Someone stays with each fill at “Dewar” until its valve is shut.",
        "Nobody rides in a lift with “Dewar”.",
        "The fan “Exhaust” is tested every month.",
    ]


@pytest.mark.parametrize(
    ("equipment", "place", "words"),
    [
        ([DEWAR | {"size": "40000 L"}], "equipment[0].size", "larger than the room"),
        ([DEWAR | {"count": 300}], "equipment[0].count", "larger than the room"),
        ([DEWAR | {"gas": "CO2"}], "equipment[0].gas", "cannot hold CO"),
        ([DEWAR | {"size": "160 L LAr"}], "equipment[0].size", "is argon"),
        ([DEWAR | {"size": "160 L gas"}], "equipment[0].size", "not a volume of liquid"),
        ([DEWAR | {"size": "1.000 L"}], "equipment[0].size", "“1 L” or “1000 L”"),
        ([DEWAR | {"size": "0 L"}], "equipment[0].size", "more than zero"),
        ([DEWAR | {"helium": "5 L"}], "equipment[0].helium", "has no “helium”"),
        ([DEWAR | {"gas": "LHe", "pressure": "3 barg"}], "equipment[0].pressure", "critical"),
        ([DEWAR | {"kind": "dewer"}], "equipment[0].kind", "Did you mean “dewar”"),
        ([DEWAR, DEWAR], "equipment[1].name", "its own name"),
        ([CYLINDERS | {"gas": "LN2"}], "equipment[0].gas", "Add it as a dewar"),
        ([CYLINDERS | {"size": "50 L"}], "equipment[0].size", "50 L at 200 bar"),
        ([MAGNET | {"quench_rate": "0 /yr"}], "equipment[0].quench_rate", "Any magnet can quench"),
        ([FREEZER], "equipment[0].supply", "No equipment in this room is named “Dewar”"),
        ([DEWAR | {"size": "25 L"}, FREEZER], "equipment[1].supply", "under pressure"),
        ([FREEZER | {"supply": "Bank"}], "equipment[0].supply", "cannot feed"),
        ([LINE | {"gas": "nitrogen"}], "equipment[0].gas", "liquid or gas"),
        ([LINE | {"shuts_on_alarm": True}], "equipment[0].shuts_on_alarm", "no oxygen alarm"),
    ],
)
def test_a_bad_answer_is_refused_at_its_field(equipment, place, words):
    with pytest.raises(InvalidInput) as refusal:
        written(*equipment)
    problem = refusal.value.problems[0]
    assert (problem.place, words in problem.message) == (place, True), problem
