"""Places, common causes, the planned background and outages. Expected values are worked by hand."""

import random
from dataclasses import replace

import pytest

from assessments.calculation import calculate
from assessments.calculation.inputs import CommonCause, Place
from odhweb.reading.problems import InvalidInput
from tests.assessments.calculation.builders import CASES, case, event_of, fan, mode_of, room, row, source

HALL = {"height": "10 m"}
PLACES = [{"name": "Floor", "height": "1 m"}, {"name": "Platform", "height": "8 m"}]
DETECTION = {"threshold": "19.5 %", "unavailability": 0}
ENDLESS = row("100 scfm", failure_rate="1e-3 /h")


def at_places(leak="sudden", **tank):
    sources = [source(inventory="500 scf", **tank)]
    return mode_of(row(leak, source="Tank"), sources=sources, area=HALL, places=PLACES).to_json()


def codes(inputs):
    return {finding.code: finding for finding in calculate(inputs).findings}


@pytest.mark.parametrize(
    ("gas", "fractions"),
    [
        ("helium", (0.9, 0.2)),
        ("LHe", (0.9, 0.2)),
        ("argon", (0.1, 0.8)),
        ("LN2", (0.1, 0.8)),
        ("N2", (1, 1)),
        ("LCH4", (0.1, 0.2)),
    ],
)
def test_a_layer_holds_all_of_a_gas_that_can_gather_there(gas, fractions):
    oxygen = [place["with_ventilation"]["min_oxygen"] for place in at_places(gas=gas)["places"]]
    assert oxygen == pytest.approx([0.21 * (1 - 500 / (10_000 * fraction)) for fraction in fractions])


def test_what_leaks_as_liquid_is_cold_whatever_its_source_says():
    assert at_places("2 gpm liquid")["events"][0]["with_ventilation"]["layer"] == "below"


def test_the_mode_is_its_worst_place():
    mode = at_places(gas="argon")
    assert mode["worst_place"]["with_ventilation"] == "Floor"
    assert mode["with_ventilation"]["phi"] == pytest.approx(1e-6 * 10 ** (-7 * (0.105 - 0.088) / 0.092))
    assert mode["places"][1]["with_ventilation"]["phi"] == 0
    assert mode["events"][0]["with_ventilation"]["minutes_to_18"] == 0
    assert [(layer["place"], layer["top_m"]) for layer in mode["section"]["layers"]] == [
        ("Floor", 1),
        ("Platform", 8),
    ]


def test_the_branches_of_an_event_are_those_of_its_worst_layer():
    result = mode_of(
        row("300 scfm"), row("5 scfm"), fans=[fan("5000 cfm", count=2)], area=HALL, places=PLACES
    )
    for index, event in enumerate(result.to_json()["events"]):
        assert sum(branch.phi for branch in result.branches(index)) == pytest.approx(
            event["with_ventilation"]["phi"]
        )
    # The bottom tenth has a tenth of 10,000 cfm.
    assert result.branches(0)[0].min_oxygen == pytest.approx(0.21 * (1 - 300 / 1000))


@pytest.mark.parametrize(("heights", "odh_class"), [(["1.5 m"], 3), (["8 m"], 0)])
def test_only_a_sensor_in_a_layer_starts_its_fans(heights, odh_class):
    inputs = room(
        ENDLESS | {"source": "Tank"},
        sources=[source(gas="helium")],
        fans=[fan("9000 cfm", start="on-alarm", unavailability=1e-5)],
        detection=DETECTION | {"heights": heights},
        area=HALL,
        places=PLACES[1:],
    )
    mode, finding = calculate(inputs).modes[0].to_json(), codes(inputs).get("sensor-misses-layer")
    assert mode["with_ventilation"]["class"] == odh_class
    if odh_class:
        assert mode["sensor_advice"] == {
            "above_m": 8,
            "below_m": None,
            "phi": pytest.approx(1e-8),
            "class": 0,
        }
        assert "at 8 m or higher" in finding.message
    else:
        assert finding is None


def two_fans(flow, beta):
    causes = [{"name": "One louver", "fans": ["EF-1"], "beta": beta}] if beta else []
    return room(ENDLESS, fans=[fan(flow, count=2, unavailability=0.01)], common_causes=causes)


def test_a_common_cause_fails_its_fans_together():
    mode = calculate(two_fans("2000 cfm", 0.1)).modes[0]
    assert mode.phi == pytest.approx(1e-3 * (0.001 + 0.999 * (0.009 / 0.999) ** 2))
    assert sum(branch.probability for branch in mode.branches(0)) == pytest.approx(1)
    assert len(mode.branches(0)) == mode.branch_count == 4


def test_where_every_fan_is_needed_a_common_cause_lowers_phi_and_says_so():
    """Either failure is fatal: 1 − 0.99² with none in common, and 0.01 with all."""
    causes = [{"name": "All", "fans": ["EF-1"], "beta": 1}]
    steep = {"fans": [fan("500 cfm", count=2, unavailability=0.01)], "sources": [source(gas="CO2")]}
    leak = row("60 scfm", source="Tank", failure_rate="7e-6 /h")
    assert calculate(room(leak, **steep)).modes[0].phi == pytest.approx(7e-6 * 0.0199, rel=0.05)
    together = room(leak, common_causes=causes, **steep)
    assert calculate(together).modes[0].phi == pytest.approx(7e-6 * 0.01, rel=0.05)
    assert codes(together)["class-rests-on-assumption"].path == ("common_causes",)


def test_other_events_start_from_the_planned_background():
    rows = row("sudden", source="Tank"), row("50 scfm", planned=True, source="Purge")
    sources = [source(inventory="1000 scf"), source(name="Purge", gas="Ar/CO2 90/10")]
    event = event_of(*rows, sources=sources, fans=[fan()], planned_background=True)
    assert event["background_oxygen"] == pytest.approx(0.21 * 0.95)
    vented, idle = event["with_ventilation"], event["without_ventilation"]
    assert (vented["min_oxygen"], vented["max_co2"]) == pytest.approx((0.21 * 0.95 * 0.9, 0.005))
    # With no fan the endless purge has already taken all of the air.
    assert idle["min_oxygen"] == pytest.approx(0, abs=1e-9)
    assert event["with_ventilation"]["minutes_to_18"] == 0


def test_each_outage_is_solved_with_one_safeguard_lost():
    tank = source(isolation={"unavailability": 0.1})
    mode = mode_of(
        ENDLESS | {"source": "Tank", "isolated": True},
        sources=[tank],
        fans=[fan("2000 cfm", count=2, unavailability=0.01)],
        detection=DETECTION | {"unavailability": 0.2},
        power={"unavailability": 0.001, "backup_unavailability": 0.03},
        modes=[
            {
                "name": "On",
                "external": [{"name": "Next", "phi": "1e-9 /h", "phi_without_ventilation": "2e-9 /h"}],
            }
        ],
        assess_outages=True,
    ).to_json()

    def phi(power=3e-5, fans=1e-4, valve=1 - 0.8 * 0.9):
        return pytest.approx(1e-3 * (power + (1 - power) * fans * valve) + 2e-9)

    assert {(each["safeguard"], each["count"]): each["phi"] for each in mode["outages"]} == {
        ("Fan: EF-1", 1): phi(fans=0.01),
        ("Fan: EF-1", 2): phi(fans=1),
        ("Isolation valve: Tank", 1): phi(valve=1),
        ("Oxygen detection", 1): phi(valve=1),
        ("Electrical power", 1): phi(power=1),
        ("Backup power", 1): phi(power=0.001),
    }


@pytest.mark.parametrize(
    ("keys", "place", "cause"),
    [
        ({"places": PLACES}, "area.height", "need the area's height"),
        ({"places": PLACES, "area": {"height": "3 m"}}, "places[1].height", "above the area's height"),
        ({"places": [PLACES[0]] * 2, "area": HALL}, "places[1].name", "Two places"),
        ({"detection": DETECTION | {"heights": ["11 m"]}, "area": HALL}, "detection.heights[0]", "above"),
        (
            {"common_causes": [{"name": "A", "fans": ["EF-2"], "beta": 0.1}]},
            "common_causes[0].fans[0]",
            "no fan",
        ),
        (
            {"common_causes": [{"name": n, "fans": ["EF-1"], "beta": 0.1} for n in "AB"]},
            "common_causes[1].fans[0]",
            "at most",
        ),
    ],
)
def test_a_contradiction_is_refused(keys, place, cause):
    with pytest.raises(InvalidInput) as refusal:
        room(row(), fans=[fan()], **keys)
    assert cause in {each.place: each.message for each in refusal.value.problems}[place]


def random_room(draw):
    def leak():
        return row(
            f"{10 ** draw.uniform(1, 3.3):.4g} scfm", source=draw.choice("AB"), isolated=draw.random() < 0.3
        )

    def tank(name):
        gas, scf = draw.choice(["He", "LN2", "Ar", "N2"]), draw.choice(["unlimited", "900 scf", "4000 scf"])
        return source(name=name, gas=gas, inventory=scf, isolation={"unavailability": 0.01, "delay": "20 s"})

    waiting = {"start": "on-alarm", "delay": "15 s", "ramp": "1 min"}
    return room(
        *(leak() for _ in range(4)),
        row(f"{draw.uniform(1, 20):.3g} scfm", planned=True),
        sources=[tank("A"), tank("B")],
        fans=[
            fan(f"{draw.uniform(500, 3000):.4g} cfm", count=2),
            fan(name="EF-2", direction="supply", **waiting),
        ],
        detection=DETECTION | {"unavailability": 0.01, "heights": [f"{draw.uniform(0, 10):.2f} m"]},
        area=HALL,
        standard=draw.choice(["feshm-5064", "d0"]),
    )


def phi_of(inputs, **changes):
    return calculate(replace(inputs, **changes)).modes[0].phi


@pytest.mark.parametrize("seed", range(12))
def test_a_place_or_a_background_never_lowers_phi(seed):
    draw = random.Random(seed)
    inputs, places = random_room(draw), tuple(Place(name, draw.uniform(0, 10)) for name in "AB")
    plain, one, two = (phi_of(inputs, places=places[:count]) for count in range(3))
    rounding = 1 - 1e-9
    assert one >= plain * rounding
    assert two >= one * rounding
    assert phi_of(inputs, planned_background=True) >= plain * rounding


@pytest.mark.parametrize("seed", range(12))
def test_a_common_cause_never_lowers_phi_where_one_fan_is_enough(seed):
    draw = random.Random(seed)
    fans = [
        fan("3000 cfm", name=name, count=draw.randint(1, 3), unavailability=10 ** draw.uniform(-4, -1))
        for name in "AB"
    ]
    inputs = room(row(f"{draw.uniform(10, 400):.3g} scfm"), fans=fans)
    assert phi_of(inputs, common_causes=(CommonCause("All", ("A", "B"), draw.random()),)) > phi_of(inputs)


@pytest.mark.parametrize("name", CASES)
def test_a_document_with_none_of_these_keys_has_none_in_its_result(name):
    for mode in case(name).to_json()["modes"]:
        assert not mode.keys() & {"places", "section", "outages", "sensor_advice", "worst_place"}
