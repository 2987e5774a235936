import pytest

from assessments.calculation.inputs import Space
from assessments.display.amounts.everyday import how_it_is_read
from tests.assessments.documents.builders import DETECTION, checked, document, refusals

PLANNED = {"planned": True, "failure_rate": None}
VENT = {"barriers": [{"name": "Vent line", "unavailability": 0.01}]}
PIT = {"name": "Pit", "volume": "600 ft^3"}


@pytest.mark.parametrize(
    ("area", "length_m", "height_m"),
    [
        ({"volume": "600 x 5 x 4 m"}, 600, 4),
        ({"volume": "20 ft x 100 ft x 10 ft"}, 30.48, 3.048),
        ({"volume": "600 x 5 x 4 m", "length": "650 m", "height": "3.5 m"}, 650, 3.5),
        ({"volume": "5 x 4 x 600 m"}, 600, None),
        ({"volume": "20 m^2 x 3 m"}, None, 3),
        ({"volume": "12000 m^3"}, None, None),
    ],
)
def test_the_sides_give_the_length_and_the_height(area, length_m, height_m):
    built = checked(area=area).inputs.area
    assert built.length_ft == (length_m and pytest.approx(length_m / 0.3048))
    assert built.height_m == (height_m and pytest.approx(height_m))


def test_the_editor_tells_what_it_took_from_the_sides():
    told = how_it_is_read(document(area={"volume": "600 x 5 x 4 m", "length": "650 m"}), {}, "si")
    assert (told["area.height"], told.get("area.length")) == ("4 m, from the volume's sides", None)


def test_a_sensor_above_the_last_side_leaves_the_height_unknown():
    detection = DETECTION | {"heights": ["3.5 m"]}
    assert checked(area={"volume": "4 x 4 x 3 m"}, detection=detection).inputs.area.height_m is None


def test_air_changes_are_of_the_space_and_its_share_is_kept_as_typed():
    pit = PIT | {"level": "below", "share": "30 %", "natural_ventilation": "2 ACH"}
    read = checked(spaces=[pit], row={"space": "Pit", "barrier": "Vent line"}, **VENT)
    assert read.inputs.spaces == (Space("Pit", 600, 0.3, 20, "below"),)
    assert read.document["spaces"] == [pit]
    (row,) = read.inputs.components
    assert (row.space, row.barrier, read.inputs.barriers[0].unavailability.q) == ("Pit", "Vent line", 0.01)


@pytest.mark.parametrize(
    ("parts", "place", "cause"),
    [
        ({"row": {"barrier": "Vent lin"}, **VENT}, "components[0].barrier", "mean “Vent line”"),
        ({"row": PLANNED | {"barrier": "Vent line"}, **VENT}, "components[0].barrier", "is certain"),
        ({"row": {"space": "Pit"}}, "components[0].space", "no space named"),
        ({"row": {"times": 3}}, "components[0].times", "Only a planned row"),
        ({"row": PLANNED | {"times": 3}}, "components[0].times", "Only a planned row"),
        (
            {"row": PLANNED | {"times": 0, "demands": "1 /h", "duration": "1 min"}},
            "components[0].times",
            "from 1",
        ),
        ({"area": {"mixing_length": "20 m"}}, "area.length", "needs the area's length"),
        ({"spaces": [PIT, PIT]}, "spaces[1].name", "Two spaces"),
        ({"spaces": [PIT | {"share": "30"}]}, "spaces[0].share", "as in 30 %"),
        (
            {"modes": [{"name": "A", "external": [{"name": "B", "space": "Pit", "phi": "0 /h"}]}]},
            "modes[0].external[0].space",
            "code of the area",
        ),
    ],
)
def test_a_key_that_contradicts_another_is_refused(parts, place, cause):
    found = refusals(document(**parts))
    assert list(found) == [place]
    assert cause in found[place]
