"""The section through the room, its text form, and each place's class at the door."""

import re
from itertools import pairwise
from xml.etree import ElementTree

import pytest

from assessments.calculation import calculate
from assessments.display.places.classes import place_classes
from assessments.display.places.drawing import section_svg
from assessments.display.places.words import needed_sensors, section_sentences, sensor_sentence
from assessments.display.summary import mode_summary
from assessments.display.terminal import result_text
from tests.assessments.calculation.builders import read
from tests.places import hall


def mode_of(tree):
    return calculate(read(tree)).to_json()["modes"][0]


def parts(mode, tag):
    return ElementTree.fromstring(section_svg(mode, "si")).findall(f"{{*}}{tag}")


def plain(text):
    return text.replace("\xa0", " ")


def test_the_drawing_is_to_scale_and_darker_where_there_is_less_oxygen():
    mode = mode_of(hall())
    lower, upper, room = parts(mode, "rect")
    ceiling, pixels = float(room.get("y")), float(room.get("height"))

    def metres(y):
        return 10 * (1 - (float(y) - ceiling) / pixels)

    assert [metres(each.get("cy")) for each in parts(mode, "circle")] == pytest.approx([9, 1.5])
    assert [metres(each.get("y")) for each in (upper, lower)] == pytest.approx([10, 9])
    assert upper.get("fill") < lower.get("fill")
    assert all(re.fullmatch(r"#(..)\1\1", each.get("fill")) for each in (upper, lower))
    assert {"10.4 % O₂", "Class 1", "Platform", "Sensor 1.5 m", "Needed 9 m"} <= {
        plain(text.text) for text in parts(mode, "text")
    }


@pytest.mark.parametrize("lowest", [0, 5, 9.7])
def test_crowded_labels_stay_apart_and_inside_and_names_stay_text(lowest):
    heights = [f"{lowest + index / 200:.3f} m" for index in range(50)]
    places = [{"name": f"<b>&{index}" + "W" * 90, "height": each} for index, each in enumerate(heights[:20])]
    tree = hall(places=places)
    tree["detection"]["heights"] = heights
    del tree["components"][0]["source"]
    mode = mode_of(tree)
    tall = float(ElementTree.fromstring(section_svg(mode, "si")).get("height"))

    columns = {}
    for text in parts(mode, "text"):
        columns.setdefault(text.get("x"), []).append(float(text.get("y")))
    for ys in columns.values():
        assert all(below - above >= 12 for above, below in pairwise([-2, *sorted(ys), tall + 8]))
    assert sum(text.text.startswith("<b>&") and len(text.text) < 14 for text in parts(mode, "text")) == 20


def test_the_words_give_the_layers_the_advice_and_the_worst_place():
    tree = hall()
    result = calculate(read(tree)).to_json()
    (mode,) = result["modes"]

    assert plain(section_sentences(mode, "si")[-1]).startswith(
        "Above “Platform”, from 9 m to 10 m, with no sensor: 10.43 % oxygen, with or without ventilation"
    )
    # With the sensor, only its own failure or the fan's leaves the layer alone: 1e-4 × 0.003 × 0.0577.
    assert plain(sensor_sentence(mode, "si")).endswith(
        "at 9 m or higher. With it, φ would be 1.73 × 10⁻⁸ /h and the class would be 0, not 1."
    )
    assert "class 1 at its worst place, “Platform”" in mode_summary(mode)
    assert re.search(r"Platform +30 ft +1 +5.77e-06 +10.43 %", plain(result_text(tree, result)))


def test_a_sensor_at_the_height_that_is_shown_lies_in_its_layer():
    """2.8 m is 9.1864 ft, and 0.3 m is 0.9843 ft."""
    needed = needed_sensors({"sensor_advice": {"above_m": 2.8, "below_m": 0.3}}, "us")
    assert [plain(text) for _, text, _ in needed] == ["9.19 ft", "0.98 ft"]


def test_a_gas_that_forms_no_layer_still_has_its_drawing():
    mode = mode_of(hall(sources=[{"name": "Bank", "gas": "nitrogen"}]))

    assert len(parts(mode, "rect")) == 1
    assert section_sentences(mode, "si")[1].startswith("No event releases")


def mode_with(floor, platform):
    keys = ("name", "odh_class", "odh_class_without_ventilation")
    places = (("Floor", *floor), ("Platform", *platform))
    return {"places": [dict(zip(keys, place, strict=True)) for place in places]}


@pytest.mark.parametrize(
    ("modes", "area_class", "safeguard_out", "expected"),
    [
        ([mode_with((0, 2), (1, 3))], 1, False, [0, 1]),
        ([mode_with((0, 2), (1, 3)), mode_with((2, 2), (0, 0))], 2, False, [2, 1]),
        ([mode_with((0, 2), (1, 3))], 3, True, [2, 3]),
        ([mode_with((0, 2), (1, 3))], 1, True, [1, 1]),
        ([mode_with((0, 2), (1, 3))], 4, True, [4, 4]),
        ([mode_with((0, 2), (1, 3))], None, True, [None, None]),
        ([{}], 1, False, []),
    ],
)
def test_the_highest_place_has_the_class_of_the_area(modes, area_class, safeguard_out, expected):
    places = place_classes(modes, area_class, safeguard_out=safeguard_out)
    assert [place["odh_class"] for place in places] == expected
