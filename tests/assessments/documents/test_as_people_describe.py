"""A room as people describe it: what the text comes to, and what is asked where it can be read two ways."""

import json
from math import sqrt

import pytest

from assessments.calculation import calculate
from assessments.documents import check_document
from assessments.documents.as_read import echoes_of
from assessments.documents.checking import walk
from assessments.documents.doubts.asking import doubts_of
from assessments.starters import STARTERS
from tests.assessments.documents.builders import (
    AREA,
    DETECTION,
    LIBRARY,
    ROW,
    SOURCE,
    checked,
    document,
    first_event,
    refusals,
)

SATURATED = {"pressure": "22 psig", "temperature": "saturated liquid"}
SMALL_ROOM = {"volume": "100 m^3"}
SUDDEN = {"leak": "sudden"}
# Densities at 70 °F and 1 atm, in kg per scf.
HELIUM_KG_PER_SCF, CO2_KG_PER_SCF = 0.004692, 0.05189


def findings(tree):
    return {each.code: each for each in calculate(check_document(tree, LIBRARY).inputs).findings}


def asked(tree):
    return {
        doubt.path: [(each.label, each.typed) for each in doubt.choices]
        for doubt in doubts_of(walk(tree, LIBRARY))
    }


@pytest.mark.parametrize(
    ("source", "scf"),
    [
        ({"gas": "LN2", "inventory": "160 L at 22 psig"}, 3725),
        ({"gas": "liquid nitrogen", "inventory": "160-liter @ 22 psig"}, 3725),
        ({"inventory": "160 L liquid at 22 psig"}, 3725),
        ({"inventory": "160 ltrs LN₂, 22 psig"}, 3725),
        ({"inventory": "160 L at 22 psig liquid"}, 3725),
        ({"inventory": "160 L at 22 psig", **SATURATED}, 3725),
        ({"inventory": "160 L at 22 psig"}, 14.1),
        ({"gas": "LN2", "inventory": "160 L gas at 22 psig"}, 14.1),
        ({"inventory": "160 L liquid at 77.355 K"}, 3925),
        ({"inventory": "2 x 160 L liquid"}, 2 * 3925),
        ({"inventory": "12 × 50 L at 200 bar"}, 12 * 331.0),
        ({"inventory": "50 L, 200 bar"}, 331.0),
        ({"inventory": "50 L at 200 bar and 70 °F"}, 331.0),
        ({"inventory": "12 x 10^3 scf"}, 12_000),
        ({"gas": "helium", "inventory": "2 m3 at 3 bar", "temperature": "4.5 K"}, 55_125),
        ({"gas": "LHe", "inventory": "2 m3 at 3 bar and 4.5 K"}, 55_125),
        ({"gas": "helium", "inventory": "2 m3 at 4.5K, 3 bar"}, 55_125),
        ({"gas": "helium", "inventory": "500 L liquid at 2 K"}, 73.0 / HELIUM_KG_PER_SCF),
        ({"gas": "LHe", "inventory": "500 L at 30 mbar"}, 73.0 / HELIUM_KG_PER_SCF),
        ({"gas": "dry ice", "inventory": "20 kg of dry ice"}, 20 / CO2_KG_PER_SCF),
        # Tables of saturated CO₂ give 773.4 kg/m³ at 20 °C.
        ({"gas": "CO2", "inventory": "10 L liquid at 20 °C"}, 7.734 / CO2_KG_PER_SCF),
        ({"gas": "IG-55", "inventory": "1 kg"}, 1 / (HELIUM_KG_PER_SCF * 33.98 / 4.0026)),
    ],
)
def test_an_inventory_is_all_that_the_vessel_holds(source, scf):
    assert first_event(source=source)["inventory_scf"] == pytest.approx(scf, rel=2e-3)


@pytest.mark.parametrize(
    ("leak", "source", "scfm"),
    [
        ("2 gpm at 22 psig", SATURATED, 176),
        ("2 gpm at 22 psig", {"gas": "LN2"}, 176),
        ("2 cfm at 22 psig", SATURATED, 2 * 36.696 / 14.696),
        ("120 L liquid over 5 h", {}, 120 * 3925 / 160 / 300),
        ("0.15 L liquid/day", {}, 0.15 * 3925 / 160 / 1440),
        ("5 lb/24 h", {"gas": "CO2"}, 2.268 / CO2_KG_PER_SCF / 1440),
        ("2 %/h", {"inventory": "3000 scf"}, 1),
        ("48 %/day", {"inventory": "3000 scf"}, 1),
        (
            {"orifice": {"area": "3.1416e-3 in^2"}},
            {"gas": "helium", "pressure": "1.3 bar", "temperature": "4.8 K"},
            15.4,
        ),
    ],
)
def test_a_flow_takes_its_state_from_its_source(leak, source, scfm):
    assert first_event(row={"leak": leak}, source=source)["leak_scfm"] == pytest.approx(scfm, rel=5e-3)


def test_each_mode_gives_a_row_its_own_state():
    modes = [{"name": "Warm"}, {"name": "Cold", "sources": {"Dewar": SATURATED}}]
    result = calculate(checked(row={"leak": "2 gpm at 22 psig"}, source={}, modes=modes).inputs).to_json()
    assert [mode["events"][0]["leak_scfm"] for mode in result["modes"]] == pytest.approx(
        [0.668, 176], rel=5e-3
    )


def test_a_mixture_leaks_as_its_largest_part_does():
    state, hole = {"pressure": "10 bar", "temperature": "20 C"}, {"leak": {"orifice": {"area": "1 mm^2"}}}
    pure, mixed = (first_event(row=hole, source=state | {"gas": gas})["leak_scfm"] for gas in ("Ar", "P10"))
    assert mixed == pytest.approx(pure * sqrt(39.948 / (0.9 * 39.948 + 0.1 * 16.043)), rel=1e-5)


@pytest.mark.parametrize(
    ("row", "released_scf"),
    [
        ({"leak": "sudden", "amount": "10 %"}, 200),
        ({"leak": "sudden", "amount": "5000 scf"}, 2000),
        ({"leak": "sudden", "amount": "16 L liquid"}, 392.5),
        ({"leak": "sudden", "amount": "100 scf", "count": 3}, 100),
        ({"leak": "sudden", "amount": "100 scf", "count": 3, "planned": True, "failure_rate": None}, 300),
    ],
)
def test_an_amount_caps_a_release_at_once(row, released_scf):
    oxygen = first_event(row=row, source={"inventory": "2000 scf"})["with_ventilation"]["min_oxygen"]
    assert oxygen == pytest.approx(0.21 * (1 - released_scf / 10_000), abs=1e-5)


@pytest.mark.parametrize("row", [{"leak": "600 scf over 5 h"}, {"leak": "2 scfm", "amount": "600 scf"}])
def test_an_amount_ends_a_flow(row):
    assert first_event(row=row)["with_ventilation"]["min_oxygen"] == pytest.approx(0.21 * 0.941765)


def test_a_planned_row_with_demands_is_an_event_of_its_own():
    fill = {"planned": True, "failure_rate": None, "demands": "weekly", "count": 2, "duration": "1 min"}
    event = first_event(row=fill)
    assert (event["rate_per_hour"], event["leak_scfm"]) == pytest.approx((1 / 168, 200))
    assert "flow_share" not in event


def test_superfluid_helium_leaks_only_through_a_frozen_orifice():
    cold = {"gas": "helium", "pressure": "2 bar", "temperature": "1.9 K"}
    refused = refusals(document(row={"leak": {"orifice": {"area": "1 mm^2"}}}, source=cold))
    assert "λ point" in refused["components[0].leak"]
    frozen = first_event(row={"leak": {"orifice": {"area": "1 mm^2", "model": "frozen"}}}, source=cold)
    kg_per_s = 0.65e-6 * sqrt(2 * 149.5 * 98_675)
    assert frozen["leak_scfm"] == pytest.approx(kg_per_s * 60 / HELIUM_KG_PER_SCF, rel=0.01)


@pytest.mark.parametrize(
    ("parts", "place", "cause"),
    [
        ({"source": {"gas": "LN2", "inventory": "50 L at 200 bar"}}, "sources[0].inventory", "“gas at”"),
        (
            {"source": {"inventory": "160 L at 3 bar", "temperature": "saturated vapor"}},
            "sources[0].inventory",
            "may hold liquid too",
        ),
        ({"source": {"inventory": "160 L at 3 bar and 88 K"}}, "sources[0].inventory", "liquid or vapor"),
        (
            {"source": {"inventory": "160 L liquid at 3 bar and 200 K"}},
            "sources[0].inventory",
            "not a liquid",
        ),
        ({"source": {"inventory": "160 L at 77 K"}}, "sources[0].inventory", "temperature alone"),
        ({"source": {"inventory": "10 %"}}, "sources[0].inventory", "not an inventory"),
        ({"source": {"gas": "P10", "inventory": "5 L liquid"}}, "sources[0].inventory", "no liquid"),
        ({"source": {"gas": "Ar/CO2 80/30"}}, "sources[0].gas", "sum to 110 %"),
        ({"source": {"gas": {"argon": 0.8, "CO2": 0.2}}}, "sources[0].gas", "per cent"),
        ({"source": {"max_flow": "5 kg over 1 h"}}, "sources[0].max_flow", "no end"),
        ({"source": {}, "row": {"leak": "2 %/h"}}, "components[0].leak", "inventory"),
        ({"source": {}, "row": {"amount": "10 %"}}, "components[0].amount", "inventory"),
        ({"source": {}, "row": {"amount": "5 L LHe"}}, "components[0].amount", "is helium"),
        ({"row": {"amount": "5 kg"}}, "components[0].source", "Name its source"),
        ({"source": {}, "row": {"sources": ["Dewar"], **SUDDEN}}, "components[0].source", "takes no"),
        (
            {"sources": [SOURCE], "row": {"sources": ["Dewar"], **SUDDEN}},
            "components[0].sources",
            "inventory",
        ),
        ({"sources": [SOURCE], "row": {"sources": ["Dewar"]}}, "components[0].leak", "“sudden”"),
        ({"row": {"sources": ["Dewer"], **SUDDEN}}, "components[0].sources[0]", "no source named"),
    ],
)
def test_what_cannot_be_meant_is_refused_with_its_place_and_cause(parts, place, cause):
    assert cause in refusals(document(**parts))[place]


@pytest.mark.parametrize(
    ("gas", "co2_share", "burns"),
    [
        *((gas, 0.2, False) for gas in ["Ar/CO2 80/20", "Ar-CO₂ (80:20)", "80/20 Ar/CO2", "80% Ar, 20% CO2"]),
        ({"CO2": "20 %", "argon": "80 %"}, 0.2, False),
        *((gas, 0.08, False) for gas in ["IG-541", "Inergen"]),
        *((gas, None, False) for gas in ["IG-01", "IG-55", "IG 100", "Argonite", "OFN", "CF4", "R-134a"]),
        *((gas, None, True) for gas in ["P10", "methane", "ethane", "isobutane", "deuterium"]),
    ],
)
def test_trade_names_and_mixtures_are_known(gas, co2_share, burns):
    parts = {"row": SUDDEN, "source": {"gas": gas, "inventory": "50 kg"}}
    event = first_event(**parts)
    co2 = event["with_ventilation"].get("max_co2")
    assert co2 == (co2_share and pytest.approx(co2_share * event["inventory_scf"] / 10_000))
    hazard = findings(document(**parts)).get("other-hazard")
    assert bool(hazard and "fire" in hazard.message) == burns


@pytest.mark.parametrize("gas", ["argon/CO2", "argon mix", "argon-CO2", "argonCO2", "nitrogen + hydrogen"])
def test_no_hint_offers_one_part_for_a_mixture(gas):
    message = refusals(document(source={"gas": gas}))["sources[0].gas"]
    assert "Did you mean" not in message
    assert "Ar/CO2 80/20" in message


@pytest.mark.parametrize(
    ("area", "net_m3"),
    [({"volume": "4 x 3 x 3 m"}, 36), ({"volume": "300 x 130 x 260 cm", "equipment_volume": "10 %"}, 9.126)],
)
def test_a_room_may_be_given_by_its_sides(area, net_m3):
    assert checked(area=area | {"code": "C2.014"}).inputs.area.net_volume_ft3 == pytest.approx(
        net_m3 / 0.3048**3
    )


def test_warm_gas_for_want_of_a_word_is_a_warning_and_a_question():
    tree = document(area=SMALL_ROOM, row=SUDDEN, source={"inventory": "160 L at 22 psig"})
    message = findings(tree)["liquid-or-gas"].message
    assert all(words in message for words in ("14.1", "3,725 scf", "class 1, not 0"))
    (liquid, liquid_text), (gas, gas_text) = asked(tree)["sources", 0, "inventory"]
    assert (liquid, liquid_text) == ("Liquid: 3,725 scf", "160 L liquid at 22 psig")
    assert gas.startswith("Warm gas: 14.1")
    for answer in (liquid_text, gas_text):
        tree["sources"][0]["inventory"] = answer
        assert not asked(tree)
        assert "liquid-or-gas" not in findings(tree)


@pytest.mark.parametrize(
    ("parts", "is_asked", "is_warned"),
    [
        ({"source": {"inventory": "160 L at 22 psig"}, "area": {"volume": "9000 m3"}}, True, False),
        ({"source": {"inventory": "50 L at 200 bar"}}, False, False),
        ({"source": {"inventory": "160 L at 22 psig", "gas": "GN2"}}, False, False),
        ({"source": {"inventory": "160 L at 22 psig", "temperature": "20 C"}}, True, True),
        ({"source": {"inventory": "200 L at 3 bar", "gas": "helium"}}, True, True),
        ({"source": {"inventory": "40 L at 45 bar", "gas": "CO2"}}, True, True),
        ({"source": {}, "row": {"leak": "2 gpm at 22 psig", "duration": "30 min"}}, True, True),
    ],
)
def test_it_is_asked_only_where_there_can_be_liquid(parts, is_asked, is_warned):
    tree = document(**{"area": SMALL_ROOM, "row": SUDDEN} | parts)
    assert (bool(asked(tree)), "liquid-or-gas" in findings(tree)) == (is_asked, is_warned)


def test_a_plain_volume_is_refused_and_both_readings_are_offered():
    tree = document(source={"inventory": "160 L"})
    assert asked(tree) == {
        ("sources", 0, "inventory"): [
            ("Liquid: 3,925 scf", "160 L liquid"),
            ("Gas at 1 atm: 5.65 scf", "160 L gas"),
        ]
    }


def test_the_echo_says_which_state_was_taken():
    tree = document(source={"gas": "LN2", "inventory": "160 L at 22 psig"})
    assert echoes_of(walk(tree, LIBRARY), "us")["sources[0].inventory"].endswith(
        "= 3,725 scf, as saturated liquid"
    )


def test_a_cylinders_free_gas_is_never_told_to_take_a_pressure():
    assert " at " not in refusals(document(source={"inventory": "230 cu ft"}))["sources[0].inventory"]
    assert (
        findings(document(source={"inventory": "230 cu ft at 2200 psig"}))["cylinder-contents"].severity
        == "note"
    )
    assert "cylinder-contents" not in findings(document(source={"inventory": "12 x 50 L at 200 bar"}))


@pytest.mark.parametrize(
    ("volume", "inventory", "path", "readings"),
    [
        ("100 m3", "1.000 L liquid", ("sources", 0, "inventory"), ["1 L liquid", "1000 L liquid"]),
        ("153,600 m3", "160 L liquid", ("area", "volume"), ["153600 m3", "153.6 m3"]),
    ],
)
def test_a_doubtful_decimal_mark_is_a_warning_and_a_question(volume, inventory, path, readings):
    row = SUDDEN | {"failure_rate": "1.5e-6 /h"}
    tree = document(area={"volume": volume}, row=row, source={"inventory": inventory})
    finding = findings(tree)["decimal-mark"]
    assert finding.path == path
    assert all(reading in finding.message for reading in readings)
    assert [label for label, _ in asked(tree)[path]] == readings


@pytest.mark.parametrize(
    ("parts", "is_asked"),
    [
        ({"source": {"inventory": "1,000 L liquid"}}, True),
        ({"source": {"inventory": "1.000 L liquid"}, "detection": DETECTION}, False),
        ({"source": {"inventory": "1.000 gal liquid"}}, False),
    ],
)
def test_the_decimal_mark_is_no_warning_where_it_is_settled_or_harmless(parts, is_asked):
    tree = document(area=SMALL_ROOM, row=SUDDEN, **parts)
    assert "decimal-mark" not in findings(tree)
    assert bool(asked(tree)) == is_asked


def test_to_answer_one_number_does_not_settle_another_the_wrong_way():
    tree = document(area={"volume": "153,600 m3"}, row=SUDDEN, source={"inventory": "1.000 L liquid"})
    tree["area"]["volume"] = asked(tree)["area", "volume"][1][1]
    assert [label for label, _ in asked(tree)["sources", 0, "inventory"]] == ["1 L liquid", "1000 L liquid"]


def test_a_count_of_zero_is_a_warning_that_names_its_row():
    assert "“Hose”" in findings(document(row={"count": 0}))["empty-row"].message
    assert "empty-row" not in findings(document())


@pytest.mark.parametrize(("inventory", "is_raised"), [("8000 scf", True), ("100 scf", False)])
def test_a_mode_that_lacks_a_source_is_a_warning_where_it_matters(inventory, is_raised):
    modes = [{"name": "Running"}, {"name": "Added"}]
    tree = document(row=SUDDEN | {"modes": ["Running"]}, source={"inventory": inventory}, modes=modes)
    finding = findings(tree).get("mode-lacks-source")
    assert (finding and (finding.mode, finding.rows)) == (("Added", (0,)) if is_raised else None)


def test_a_source_that_only_one_mode_describes_is_still_missed_in_the_other():
    modes = [{"name": "Running", "sources": {"Dewar": {"inventory": "8000 scf"}}}, {"name": "Added"}]
    for leak in ("sudden", "50 %/min"):
        tree = document(row={"leak": leak, "modes": ["Running"]}, source={}, modes=modes)
        assert "“Dewar”" in findings(tree)["mode-lacks-source"].message


@pytest.mark.parametrize("isolated", [True, False])
def test_a_valve_that_isolates_no_row_is_a_note(isolated):
    valve = {"isolation": {"unavailability": 0.001, "trigger": "process"}}
    assert ("idle-valve" in findings(document(row={"isolated": isolated}, source=valve))) != isolated


@pytest.mark.parametrize(
    ("keys", "is_raised"), [({}, True), ({"count": 1}, False), ({"duration": "1 min"}, False)]
)
def test_a_planned_count_that_uses_up_its_inventory_is_a_warning(keys, is_raised):
    row = {"planned": True, "failure_rate": None, "count": 4, "leak": "1 scfm"} | keys
    assert ("planned-count" in findings(document(row=row, source={"inventory": "100 scf"}))) == is_raised


@pytest.mark.parametrize("starter", STARTERS)
def test_a_starter_is_a_warning_until_its_text_and_its_figures_are_gone(starter):
    tree = STARTERS[starter].tree()
    tree["area"] = tree.get("area", {}) | AREA
    assert "starter-figures" in findings(tree)
    del tree["discussion"]
    tree = json.loads(json.dumps(tree).replace(" (example)", ""))
    for row in tree["components"]:
        del row["basis"]
    assert "figures of the sources and rows" in findings(tree)["starter-figures"].message
    tree |= {"natural_ventilation": "7 cfm", "components": [*tree["components"], ROW], "places": []}
    assert "starter-figures" not in findings(tree)


@pytest.mark.parametrize(
    "parts",
    [
        {"row": {"leak": {"orifice": {"diameter": "5 scf"}}}, "source": SATURATED},
        {"detection": DETECTION | {"heights": ["2 kg"]}},
    ],
)
def test_a_fault_deep_in_the_document_asks_nothing(parts):
    assert asked(document(**parts)) == {}
