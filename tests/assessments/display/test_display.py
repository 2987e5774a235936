import re

import pytest

from assessments.display.door import entry_rules
from assessments.display.figures import minutes_text, percent_text, phi_text
from assessments.display.prose import markdown_html
from assessments.display.scale import class_scale_svg
from assessments.display.summary import mode_summary
from assessments.documents import check_document
from assessments.documents.record import content_of
from assessments.templatetags.odh import class_badge
from failurerates.shipped import shipped_library
from tests.factories import case, small_document


def content(tree):
    return content_of(check_document(tree, shipped_library()))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (phi_text(6.371e-9), "6.37 × 10⁻⁹"),
        (phi_text(9.9996e-8), "9.9996 × 10⁻⁸"),
        (phi_text(100 * 1e-9), "1.00 × 10⁻⁷"),
        (phi_text(1.0004e-7), "1.0004 × 10⁻⁷"),
        (phi_text(0), "0"),
        (percent_text(0.179996), "17.9996 %"),
        (percent_text(0.21 * 480 / 560), "18.00 %"),
        (minutes_text(0.5), "30 s"),
        (minutes_text(633), "10.6 h"),
        (minutes_text(None), "never"),
    ],
)
def test_a_figure_is_never_rounded_onto_a_limit(text, expected):
    assert text.replace("\xa0", " ") == expected


@pytest.mark.parametrize("missing", [None, ""])
def test_a_missing_class_is_not_class_0(missing):
    assert "No class" in class_badge(missing)


def test_the_summary_gives_class_cause_and_margin():
    (mode,) = content(small_document())["result"]["modes"]
    assert mode_summary(mode).replace("\xa0", " ") == (
        "This mode is class 0, at φ = 2.00 × 10⁻⁹ /h, thanks to its safeguards: without them it is class 1. "
        "The largest part, 100 %, comes from “Hose”. Class 1 begins at 50 times this φ."
    )


def test_the_scale_puts_each_marker_in_its_class():
    svg = class_scale_svg(content(small_document())["result"]["modes"][0])
    edges = [float(x) for x in re.findall(r'<rect x="([\d.]+)%', svg)]
    without, vented = (float(x) for x in re.findall(r'<circle cx="([\d.]+)%', svg))
    assert edges[0] < vented < edges[1]
    # 1e-6 lies halfway through class 1.
    assert without == pytest.approx((edges[1] + edges[2]) / 2, abs=0.02)


def test_markdown_runs_and_loads_nothing():
    html = markdown_html("# Head\n\n**bold** <script>x</script> ![a](/etc/passwd) [b](javascript:x)")
    assert "<h4>Head</h4>" in html
    assert "<strong>bold</strong> &lt;script&gt;x&lt;/script&gt;" in html
    assert "<img" not in html
    assert 'href="javascript' not in html


def test_the_door_lists_only_what_the_mode_has_in_service():
    record = content(case("rhic-1004b"))
    cold, scrub = (entry_rules(record, [mode], 0) for mode in ("4.5 K, one fan", "270 K scrub"))
    assert (cold.gases, cold.safeguards) == (["helium"], ["Fan: ODH fans", "Oxygen detection"])
    assert (cold.safeguards_are_credited, scrub.safeguards_are_credited) == (True, False)
    assert "Fan: ODH fans" not in scrub.safeguards
    # BNL asks for monitoring below 14 %: the cold mode can reach 0 %, the scrub 15.0 %.
    assert [any("monitor" in rule for rule in each.controls.area) for each in (cold, scrub)] == [True, False]


@pytest.mark.parametrize(("factor", "is_monitored"), [(1, True), (0, False)])
def test_a_row_that_harms_with_no_oxygen_level_relaxes_no_control(factor, is_monitored):
    row = {"name": "Vessel bursts", "failure_rate": "1e-10 /h", "fatality_factor": factor}
    record = content(small_document() | {"standard": "bnl", "components": [row]})

    controls = entry_rules(record, ["Normal operation"], 0).controls

    assert any("monitor" in rule for rule in controls.area) == is_monitored
