"""Spaces, a stretch and the reach of jets, on the result page, in the terminal and in the note."""

from xml.etree import ElementTree

import pytest
from django.urls import reverse

from assessments.display.places.jets import jets_table
from assessments.display.places.spaces import spaces_svg, worst_spaces
from assessments.display.places.stretch import plan_svg, spacing_advice
from assessments.display.terminal import result_text
from tests.assessments.api.calling import assert_fits, openapi
from tests.factories import file_draft
from tests.reports.notes import content_for, subject_for, words_of
from tests.reports.test_exports import sheets

SVG = "{http://www.w3.org/2000/svg}"


def tunnel(pit="Pit", spacing="50 m"):
    """The argon fills the pit, so F is 1 there: class 2. It is 2 % of the tunnel, and 60 % of a stretch.

    The jet is that of 8 mm of nitrogen at 8 bar, which reaches 0.96 m.
    """
    return {
        "format": "odh-assessment/1",
        "area": {"code": "LAB-1", "name": "Tunnel", "division": "TD"}
        | {"volume": "600 x 5 x 4 m", "pressure": "760 mmHg", "mixing_length": "20 m"},
        "detection": {"threshold": "19.5 %", "unavailability": 1e-3, "spacing": spacing},
        "spaces": [
            {"name": "Gallery", "volume": "2000 m^3", "share": "10 %"},
            {"name": pit, "volume": "18 m^3", "level": "below"},
            {"name": "Duct", "volume": "5 m^3", "level": "above", "no_entry": True},
        ],
        "sources": [
            {"name": "Dewar", "gas": "argon", "inventory": "8475 scf"},
            {
                "name": "Line",
                "gas": "nitrogen",
                "inventory": "1 scf",
                "pressure": "8 bara",
                "temperature": "294 K",
            },
        ],
        "components": [
            {"name": "Burst", "source": "Dewar", "failure_rate": "2e-5 /h", "leak": "sudden"},
            {"name": "Fitting", "source": "Line", "failure_rate": "1e-6 /h"}
            | {"leak": {"orifice": {"diameter": "8 mm", "discharge_coefficient": 1}}},
        ],
    }


@pytest.fixture(scope="module")
def content():
    return content_for(tunnel())


def boxes_and_labels(svg):
    drawing = ElementTree.fromstring(svg)
    boxes = [
        {key: float(each.get(key)) for key in ("x", "y", "width")} for each in drawing.iter(f"{SVG}rect")
    ]
    return boxes, {each.text: float(each.get("y")) for each in drawing.iter(f"{SVG}text")}


def test_the_result_fits_its_schema(content):
    assert_fits(content["result"], openapi()["components"]["schemas"]["Result"])


def test_the_pages_show_spaces_stretch_and_reach_and_names_stay_text(client, viewer, engineer):
    draft = file_draft(engineer, tunnel("<i>Pit"))
    client.force_login(viewer)

    result = client.get(draft.get_absolute_url()).text
    assert "Next to the area, “&lt;i&gt;Pit” is class 2, “Duct” is class 2 (no entry) and" in result
    assert "<i>Pit" not in result
    assert "Put sensors at most 65.6\xa0ft apart." in result
    assert result.count('class="room-section"') == 2
    burst, fitting = (client.get(reverse("event", args=[draft.pk, 0, row])).text for row in (0, 1))
    assert "Keep this part at least 3.2\xa0ft from where people stand" in fitting
    assert ("Keep this part" in burst, "It is worst in one stretch" in burst) == (False, True)
    book = sheets(client.get(reverse("export", args=[draft.pk, "xlsx"])).content)
    assert book["Spaces"][2][1:5] == ("<i>Pit", "below", 2, pytest.approx(2e-5))


def test_the_terminal_has_them(content):
    text = " ".join(result_text(content["document"], content["result"], "si").split())
    assert "Pit below 2 2.00e-05 0.00 % 2 2.00e-05 0.00 %" in text
    assert "Nobody may enter “Duct”." in text
    assert "Gas is assumed to mix along only 20 m of it." in text
    assert "Fitting 0.96 m Keep each of these parts" in text


def test_the_note_has_them_with_the_controls_of_each_space(content):
    words = words_of(subject_for(content=content))
    for part in (
        "next to the area: Pit Class 2",
        "Class 2: the area; “Pit” For the area",
        "Class 0: “Gallery” Class 0 calls",
        "Nobody may enter “Duct”.",
        "Row 2, Fitting: 3.2 ft",
        "Chen and Rodi",
        "No measurement in a tunnel stands behind it.",
    ):
        assert part in words
    assert words.count("“Duct”") == 1


def test_a_space_is_summed_up_by_its_worst_mode_on_each_side():
    def mode(own, unaided):
        sides = {
            "with_ventilation": {"class": own, "phi": 0},
            "without_ventilation": {"class": unaided, "phi": 0},
        }
        return {"spaces": [{"name": "Pit"} | sides]}

    (pit,) = worst_spaces({"modes": [mode(0, 3), mode(1, 2)]})
    assert (pit["with_ventilation"]["class"], pit["without_ventilation"]["class"]) == (1, 3)


def test_a_pit_is_drawn_below_the_area_and_a_loft_above(content):
    (mode,) = content["result"]["modes"]
    _, heights = boxes_and_labels(spaces_svg(mode))
    assert heights["Duct"] < heights["The area"] < heights["Pit"]
    assert "The table has 7 more." in spaces_svg(mode | {"spaces": mode["spaces"] * 5})


@pytest.mark.parametrize(
    ("spacing", "sensors", "needs_more"), [("50 m", 12, True), ("20 m", 30, False), ("65.6 ft", 31, False)]
)
def test_the_plan_is_to_scale_and_has_every_sensor(spacing, sensors, needs_more):
    stretch = content_for(tunnel(spacing=spacing))["result"]["modes"][0]["stretch"]
    plan = plan_svg(stretch, "si")
    (area, part), _ = boxes_and_labels(plan)
    assert part["width"] / area["width"] == pytest.approx(20 / 600, rel=0.01)
    assert (plan.count("<polygon"), bool(spacing_advice(stretch, "si"))) == (sensors, needs_more)


def test_the_farthest_jets_are_listed_and_the_rest_are_bounded():
    def mode(scale):
        return {"events": [{"row": row, "name": "Valve", "reach_m": scale * (row + 1)} for row in range(15)]}

    jets = jets_table({"modes": [mode(2), mode(1)]}, "si")
    assert [row["reach"] for row in jets["rows"]] == [f"{2 * metres}\xa0m" for metres in range(15, 3, -1)]
    assert jets["advice"].endswith("No other jet, of 3, reaches beyond 6\xa0m.")


def test_the_note_tells_of_an_outage_that_raises_only_a_space():
    """The vent line leaves 1e-3 of the pit's 2e-5 /h. The tunnel stays at 20.6 % whatever is out."""
    tree = tunnel()
    del tree["area"]["mixing_length"]
    tree["barriers"] = [{"name": "Vent line", "unavailability": 1e-3}]
    tree["components"][0]["barrier"] = "Vent line"

    words = words_of(subject_for(tree))

    assert "In “Pit”, with any out, at worst Class 2" in words
    assert "The class stays the same" not in words
