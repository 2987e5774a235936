"""Quantities as suppliers, gauges and routines put them. Each room's file has its working in a comment."""

from math import sqrt
from pathlib import Path

import pytest

from assessments.calculation import calculate
from assessments.display.amounts.everyday import how_it_is_read
from assessments.documents import check_document, parse_document
from assessments.documents.gases import gases_of
from assessments.documents.rules.standard import SiteLibrary
from assessments.documents.values import measures
from assessments.documents.values.amounts import read_flow, read_inventory
from assessments.documents.values.fluids import gas_words
from odhweb.reading import quantities
from odhweb.reading.dimensions import box_of_sides
from odhweb.reading.numbers import Decimals
from odhweb.reading.problems import Refused
from tests.assessments.documents.builders import LIBRARY, checked, document, first_event, refusals

ROOMS = Path(__file__).parents[3] / "data" / "rooms"
POINT = Decimals.POINT
FT3_PER_M3 = 35.31467


def room(name):
    return parse_document((ROOMS / f"{name}.yaml").read_bytes())


def result_of(tree):
    return calculate(check_document(tree, LIBRARY).inputs).to_json()


@pytest.mark.parametrize(
    ("name", "key", "value", "within"),
    [
        ("named-liquid", "inventory_scf", 4416, 1e-3),
        ("co2-cylinder", "inventory_scf", 745, 2e-3),
        ("beer-gas", "inventory_scf", 393, 5e-3),
        ("air-scale", "leak_scfm", 6 * sqrt(28.96 / 4.003), 1e-3),
        # The makers' formula gives 91 scfm, and up to a fifth more.
        ("regulator-cv", "leak_scfm", 98, 0.04),
        ("n-monthly", "phi", 3.98e-7, 5e-3),
        ("co2-monitor-only", "phi", 2.03e-6, 5e-3),
        ("gas-named-in-leak", "phi", 1.95e-6, 5e-3),
    ],
)
def test_a_room_that_was_read_as_class_0_is_class_1(name, key, value, within):
    (mode,) = result_of(room(name))["modes"]
    assert (mode["events"][0] | mode["with_ventilation"])[key] == pytest.approx(value, rel=within)
    assert mode["with_ventilation"]["class"] == 1


def test_five_ordinary_wordings():
    inputs = check_document(room("wording"), LIBRARY).inputs
    assert (inputs.area.volume_ft3, inputs.natural_ventilation_cfm) == pytest.approx((3000, 250))
    torch, bottle = result_of(room("wording"))["modes"][0]["events"]
    figures = torch["inventory_scf"], torch["leak_scfm"], bottle["inventory_scf"]
    assert figures == pytest.approx((420, 1.5, 231), rel=3e-3)


# From tables of saturated liquids. One scf is 0.03286 kg of nitrogen, 0.04687 of argon and 0.05189 of CO₂.
@pytest.mark.parametrize(
    ("source", "scf"),
    [
        ({"gas": "LAr", "inventory": "100 L at 1 bar", "temperature": "90 K"}, 139.54 / 0.04687),
        ({"gas": "LN2", "inventory": "180 L at 1 atm and -190 C"}, 4416),
        ({"inventory": "180 L LN2 at 1 atm and -190 C"}, 4416),
        ({"gas": "LN2", "inventory": "180 L at 0.5 bar"}, 4416),
        # It boils at 112.5 K there, at 600 kg/m³.
        ({"gas": "LN2", "inventory": "100 L at 230 psig and 70 F"}, 60.0 / 0.03286),
        ({"gas": "LN2", "inventory": "100 L at 5 bar and 77.355 K"}, 80.7 / 0.03286),
        ({"gas": "CO2", "inventory": "200 L at 20 bar", "temperature": "-18 C"}, 204.4 / 0.05189),
        ({"gas": "CO2", "inventory": "200 L at 20 bar and -18 C"}, 204.4 / 0.05189),
        ({"gas": "CO2", "inventory": "50 L at 200 bar and 20 C"}, 46.86 / 0.05189),
        ({"gas": "N2O", "inventory": "10 L at 50 bar and 20 C"}, 7.85 / 0.0519),
        ({"gas": "He-3", "inventory": "3.016 g"}, 24.157 / 28.317),
        ({"gas": "He-3", "inventory": "50 L at 200 bar"}, 318.5),
    ],
)
def test_what_a_vessel_holds(source, scf):
    assert first_event(source=source)["inventory_scf"] == pytest.approx(scf, rel=0.015)


def test_the_word_gas_comes_before_both_corrections():
    assert first_event(source={"gas": "LN2", "inventory": "180 L gas at 1 atm"})["inventory_scf"] < 6.4
    assert first_event(source={"gas": "CO2", "inventory": "50 L gas at 50 bar"})["inventory_scf"] < 150
    flow = first_event(source={"gas": "LN2"}, row={"leak": "28.317 L/min gas at 2 atm"})["leak_scfm"]
    assert flow == pytest.approx(2, rel=1e-3)


def test_the_echo_says_which_correction_was_applied():
    assert "named as a liquid" in how_it_is_read(room("named-liquid"), LIBRARY)["sources[0].inventory"]
    assert "liquid in its cylinder" in how_it_is_read(room("co2-cylinder"), LIBRARY)["sources[0].inventory"]


def test_a_mixture_is_one_gas_phase_or_is_refused():
    # The second virial coefficients of Ar, CO₂ and the pair (−17, −128 and −37 cm³/mol) give Z = 0.84.
    scf = first_event(source={"gas": "Ar/CO2 50/50", "inventory": "50 L at 70 bar"})["inventory_scf"]
    assert scf == pytest.approx(0.05 * FT3_PER_M3 * 70 / 1.01325 / 0.84, rel=0.02)
    for gas in ("Ar/isobutane 90/10", "He/isobutane 90/10", "N2/SF6 80/20"):
        source = {"gas": gas, "inventory": "50 L at 100 bar"}
        assert "label" in refusals(document(source=source))["sources[0].inventory"]
        assert first_event(source=source | {"inventory": "200 scf"})["inventory_scf"] == 200


def test_a_leak_that_names_its_gas_needs_no_source():
    tree = room("gas-named-in-leak")
    paths = {finding["code"]: finding["path"] for finding in result_of(tree)["findings"]}
    assert (paths["co2-above-limit"], paths["other-hazard"]) == ("components[0]", "components[0].leak")
    assert gases_of(tree) == ["CO2"]
    assert first_event(row={"leak": "1 L/min LN2"})["leak_scfm"] == pytest.approx(3925 / 160, rel=1e-3)


@pytest.mark.parametrize(
    ("parts", "place", "cause"),
    [
        ({"source": {}, "row": {"leak": "14 scfm CO2"}}, "components[0].leak", "source's gas is nitrogen"),
        ({"source": {"inventory": "9 kg"}, "row": {"leak": "2 %/h CO2"}}, "components[0].leak", "is CO2"),
        ({"row": {"leak": "14 scfm CO2", "amount": "3 scf argon"}}, "components[0].amount", "is argon"),
        (
            {
                "source": {},
                "row": {"leak": "1 scfm N2"},
                "modes": [{"name": "A", "sources": {"Dewar": {"gas": "He"}}}],
            },
            "components[0].leak",
            "source's gas is helium",
        ),
        ({"detection": {"unavailability": 0.01}}, "detection.threshold", "Give the oxygen level"),
        ({"row": {"leak": "6 scfm air"}}, "components[0].source", "Name its source"),
        ({"source": {}, "row": {"leak": "6 g/s air"}}, "components[0].leak", "air scale"),
        ({"source": {}, "row": {"leak": "Cv 0.4"}}, "components[0].leak", "An orifice needs"),
        ({"source": {"inventory": "8 x 80 L at 200/300 bar"}}, "sources[0].inventory", "Which one"),
        ({"source": {"inventory": "160/180 L liquid"}}, "sources[0].inventory", "Which one"),
        ({"row": {"leak": "30/60 scfm"}}, "components[0].leak", "Which one"),
        (
            {"row": {"leak": {"orifice": {"diameter": "8/10 mm"}}}},
            "components[0].leak.orifice.diameter",
            "Which",
        ),
        ({"row": {"leak": "5\n200 scfm"}}, "components[0].leak", "own line"),
        ({"row": {"count": "2.000"}}, "components[0].count", "two ways"),
        ({"row": {"duration": "1:30"}}, "components[0].duration", "1 h 30 min"),
        ({"source": {"inventory": "5 N2 200 L gas"}}, "sources[0].inventory", "two figures"),
        ({"source": {"inventory": "12 kg (40 lb)"}}, "sources[0].inventory", "bracket"),
        ({"source": {"pressure": "1.5 bar (22 psig)"}}, "sources[0].pressure", "bracket"),
        ({"source": {"inventory": "2 ton"}}, "sources[0].inventory", "Which ton"),
        (
            {"source": {"inventory": "5 m3", "pressure": "10 barg"}},
            "sources[0].inventory",
            "5 m3 gas at 10 barg",
        ),
        (
            {"source": {"pressure": "5 bara", "temperature": "78 K gas"}},
            "sources[0].temperature",
            "is liquid",
        ),
        ({"source": {"gas": "O2"}}, "sources[0].gas", "no deficiency"),
        ({"source": {"gas": "CO"}}, "sources[0].gas", "poisonous"),
        ({"source": {"gas": "C25"}}, "sources[0].gas", "Ar/CO2 75/25"),
        ({"source": {"gas": "N2/O2 79/21"}}, "sources[0].gas", "no deficiency"),
    ],
)
def test_what_is_refused(parts, place, cause):
    message = refusals(document(**parts))[place]
    assert cause in message
    assert "Did you mean" not in message


def _to(kind, unit):
    return lambda text: quantities.read_quantity(text, kind).to(unit)


def _air_changes(text):
    flow = measures.read_air_flow(text, POINT)
    return flow.value if flow.is_air_changes else None


@pytest.mark.parametrize(
    ("read", "text", "value"),
    [
        (lambda text: measures.read_volume(text, POINT), "12' x 10'6\" x 8'", 1008),
        (lambda text: box_of_sides(text, POINT).height_m, "3 m high x 5 m wide x 40 m long", 3),
        (_to(quantities.LENGTH, "in"), "3/8 in", 0.375),
        (_to(quantities.LENGTH, "in"), "5 ft 6 in", 66),
        (_to(quantities.VOLUME, "L"), "¾ L", 0.75),
        (_to(quantities.TIME, "min"), "1 h 30 min", 90),
        (_to(quantities.TIME, "s"), "1h 2min 3s", 3723),
        (_to(quantities.TIME, "min"), "01:30:00", 90),
        (_to(quantities.TIME, "min"), "1:30 min", 1.5),
        (_to(quantities.FAILURE_RATE, "/h"), "10-6 /h", 1e-6),
        (_to(quantities.FAILURE_RATE, "/yr"), "1/1000 /yr", 1e-3),
        (_to(quantities.FREQUENCY, "/yr"), "6-monthly", 2),
        (_to(quantities.FREQUENCY, "/yr"), "2 yearly", 2),
        (lambda text: measures.read_interval(text, POINT), "2 yearly", 17_520),
        (lambda text: measures.read_interval(text, POINT), "six-monthly", 4380),
        (quantities.read_fluid_pressure, "6 kg/cm2", 588_399),
        (quantities.read_fluid_pressure, "150 kgf/cm²G", 150 * 98_066.5 + 101_325),
        (quantities.read_fluid_pressure, "200 bar (2900 psi)", 200e5),
        (quantities.read_kelvin, "20 °C (68 °F)", 293.15),
        (_air_changes, "6 vol/h", 6),
        (_air_changes, "12 air exchanges per hour", 12),
        (_air_changes, "one air change every 12 min", 5),
        (lambda text: measures.read_air_flow(text, POINT).value, "10 CMM", 10 * FT3_PER_M3),
        (lambda text: read_inventory(text, POINT).value, "1 m3 STP", 38.044),
        (lambda text: read_flow(text, POINT).value, "60 m3/h at STP", 38.044),
        (lambda text: read_inventory(text, POINT).value, "2 kL liquid", 2),
        (lambda text: read_inventory(text, POINT).pressure_pa, "50L/200bar", 200e5),
        (lambda text: read_flow(text, POINT).value, "3.77 kg in 3 min", 3.77 / 180),
        (lambda text: measures.read_oxygen(text, POINT), "26 %", 0.26),
    ],
)
def test_a_wording_is_read(read, text, value):
    assert read(text) == pytest.approx(value, rel=2e-5)


@pytest.mark.parametrize("text", ["1/6 months", "biweekly", "bimonthly"])
def test_an_interval_that_reads_two_ways_is_refused(text):
    with pytest.raises(Refused, match="every"):
        measures.read_interval(text, POINT)


def test_a_kv_is_1_156_cv():
    source = {"pressure": "10 bara", "temperature": "20 C"}
    hole = {"orifice": {"area": f"{1.156 * 2 / 38:.7f} in^2", "discharge_coefficient": 1}}
    by_kv, by_hole = (first_event(source=source, row={"leak": leak})["leak_scfm"] for leak in ("Kv 2", hole))
    assert by_kv == pytest.approx(by_hole, rel=1e-5)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("75% Ar 25% CO2", "argon/CO2 75/25"),
        ("Ar 75 % CO2 25 %", "argon/CO2 75/25"),
        ("5% H2 in N2", "nitrogen/hydrogen 95/5"),
        ("10 % CO2, 5 % O2, balance N2", "nitrogen/CO2/oxygen 85/10/5"),
        ("N2/O2 95/5", "nitrogen/oxygen 95/5"),
        *(
            (typed, "nitrogen")
            for typed in ("nitrogen 5.0", "Stickstoff", "azote liquide", "nitrógeno", "azoto")
        ),
        *(
            (typed, "CO2")
            for typed in ("Kohlendioxid", "Trockeneis", "dióxido de carbono", "anidride carbonica")
        ),
        ("hélium 4.6", "helium"),
        ("³He", "helium-3"),
        ("He-3", "helium-3"),
        ("N₂O", "N2O"),
        ("FM-200", "HFC-227ea"),
    ],
)
def test_a_gas_by_its_other_names(typed, name):
    assert gas_words(typed) == name
    assert first_event(source={"gas": typed, "inventory": "1 kg"})["inventory_scf"] > 0


def test_a_sites_own_name_for_a_gas_is_stored_as_the_usual_one():
    library = SiteLibrary(LIBRARY, {"ours": {"sign": {"gases": {"CO2": "Dwutlenek węgla"}}}})
    read = check_document(document(source={"gas": "dwutlenek wegla"}), library)
    assert read.document["sources"][0]["gas"] == read.inputs.sources[0].gas == "CO2"


def test_a_mass_of_liquid_is_cold():
    assert checked(source={"inventory": "20 kg liquid"}).inputs.sources[0].is_cold
    assert not checked(source={"inventory": "20 kg"}).inputs.sources[0].is_cold


def test_each_amount_is_also_given_in_everyday_terms():
    row = {"leak": "16 L liquid over 2 min", "amount": "10 %"}
    tree = document(area={"volume": "100 m3"}, source={"inventory": "160 L liquid"}, row=row)
    read_as = how_it_is_read(tree, LIBRARY)
    # 160 L × 0.8061 kg/L; 3,925 scf in 3,531 ft³.
    assert read_as["sources[0].inventory"].endswith("(129 kg, 160 L of liquid, fills the room 1.1 times)")
    for place in ("components[0].leak", "components[0].amount"):
        assert read_as[place].endswith("(12.9 kg, 16 L of liquid, fills 11 % of the room)")


def test_the_gas_that_a_row_names_gets_a_source_with_a_plain_name_of_its_own():
    row = {"leak": "14 scfm CO2"}
    assert first_event(row=row)["source"] == "Unlimited CO2"
    event = first_event(row=row, sources=[{"name": "Unlimited CO2", "gas": "nitrogen", "inventory": "1 scf"}])
    assert (event["source"], event["inventory_scf"]) == ("Unlimited CO2 2", None)
