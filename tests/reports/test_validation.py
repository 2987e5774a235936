import re
from dataclasses import replace

import pytest
from django.core.management import call_command

from assessments.calculation.releases import gases
from assessments.calculation.standards.definitions import STANDARDS
from reports.validation import against_reference, feshm, rhic, validate
from reports.validation.figures import CLASS, Figure, Table, Wider
from tests.assessments.calculation.builders import case_tree, read
from tests.reports.reading import pages_of


@pytest.fixture(scope="module")
def report():
    return validate()


@pytest.fixture
def bent_curve(monkeypatch):
    """An installation whose fatality factors for the D0 notes are 2 % too high."""
    d0 = STANDARDS["d0"]
    monkeypatch.setitem(STANDARDS, "d0", replace(d0, curve=replace(d0.curve, intercept=6.51)))


def table(report, publication, title):
    (comparison,) = (each.comparison for each in report.publications if each.name == publication)
    (found,) = (each for each in comparison.tables + comparison.disagreements if title in each.title)
    return found


@pytest.mark.parametrize(
    ("figure", "tolerance", "verdict"),
    [
        (Figure("F", "9.02E-10", 9.024e-10), "±5e-13", "agrees"),
        (Figure("F", "9.02E-10", 9.026e-10), "±5e-13", "miss"),
        (Figure("Leak", "1,769", 1768.4), "±0.5", "miss"),
        (Figure("Leak", "1,769", 1760, wider=Wider(0.01, "Rounded.")), "±1 %*", "agrees"),
        (Figure("Leak", "3", 3.4, wider=Wider(0.01, "Rounded.")), "±0.5", "agrees"),
        (Figure("F", "0.0", 1e-9), "exact", "miss"),
        (Figure("Class", "1", 0, CLASS), "exact", "miss"),
        (Figure("F", "1.0", float("nan")), "±0.05", "miss"),
        (Figure("Leak", "514", 552.8).held_to("553"), "±0.5", "differs"),
        (Figure("Leak", "514", 514).held_to("553"), "±0.5", "miss"),
    ],
)
def test_verdicts(figure, tolerance, verdict):
    assert (figure.tolerance_text, figure.verdict) == (tolerance, verdict)


def test_a_wider_tolerance_is_shown_with_its_reason():
    wide = Figure("Leak", "1,769", 1760, wider=Wider(0.01, "Rounded."))
    assert Table("Leaks", [wide, wide]).wider_reasons == ["Rounded."]


def test_no_published_figure_is_missed(report):
    assert [(each.name, each.fault, each.verdicts["miss"]) for each in report.publications] == [
        (name, "", 0)
        for name in ("D0 Assembly Hall", "D0 clean room", "T962", "RHIC buildings", "FESHM 5064")
    ]


def test_both_d0_tables_and_each_rhic_building_are_covered(report):
    def labels(*place):
        return [figure.label for figure in table(report, *place).figures]

    hall = "D0 Assembly Hall"
    assert len(labels(hall, "First table") + labels(hall, "16.62 %")) == 49 * 4
    assert len({label.split(",")[0] for label in labels(hall, "Second table")}) == 48
    rhic_labels = labels("RHIC buildings", "Service") + labels("RHIC buildings", "two fans")
    for building in ("1004B", "1006B", "1008B", "1010A", "1012A", "1002B"):
        for mode in ("no fan", "one fan", "two fans", "270 K scrub"):
            assert {f"{building}, {mode}: oxygen", f"{building}, {mode}: class"} <= set(rhic_labels)


def test_the_slips_that_change_a_class_are_listed_with_both_classes(report):
    for place in (("T962", "kg/L"), ("D0 Assembly Hall", "fan's failure")):
        odh_class = table(report, *place).figures[-1]
        assert (odh_class.published, odh_class.ours, odh_class.verdict) == ("0", 1, "differs")


@pytest.mark.slow
def test_the_command_prints_each_figure_and_saves_a_pdf(capsys, tmp_path):
    call_command("validate", "-o", tmp_path / "validation.pdf")
    row = 'Row 1, Pipes <3", Sections: F 9.02E-10'
    printed = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    on_paper = "\n".join(pages_of((tmp_path / "validation.pdf").read_bytes())).splitlines()
    for lines in (printed, on_paper):
        assert any(line.startswith(row) and line.endswith("±5e-13 agrees") for line in lines)
        assert "5.7 Class class 0 1 1 exact differs" in lines
        assert any(line.startswith("Passed.") for line in lines)
        assert any("Fitted input: the pressure is printed as 741 mmHg" in line for line in lines)


def test_a_miss_exits_with_1(capsys, bent_curve):
    with pytest.raises(SystemExit) as stop:
        call_command("validate")
    printed = capsys.readouterr().out
    assert stop.value.code == 1
    assert "MISS modes[0].with_ventilation.phi: the solver gives" in printed
    assert any(line.endswith("MISS") for line in printed.splitlines())
    assert "Do not rely on this installation" in " ".join(printed.split())


def test_the_two_solvers_agree(report):
    assert [(each.figures > 40, each.differences) for each in report.solvers] == [(True, [])] * 5


def test_a_fault_of_one_solver_is_a_miss_with_both_values(bent_curve):
    """Ten to the 0.01 is 1.023, and the reference has curves of its own."""
    found = against_reference.agreement("", read(case_tree("d0-assembly-hall"))).differences
    pattern = r"events\[0]\.with_ventilation\.phi: the solver gives (.+), and the reference (.+)"
    fast, plain = re.search(pattern, "\n".join(found)).groups()
    assert float(fast) / float(plain) == pytest.approx(1.023, abs=0.001)


def test_a_wrong_gas_density_is_a_miss(monkeypatch):
    right = gases.kg_per_scf
    monkeypatch.setattr(gases, "kg_per_scf", lambda gas: 1.03 * right(gas))
    assert any(each.misses for each in rhic.compare().tables)


def test_a_calculation_that_stops_fails_the_report_and_spares_the_rest(monkeypatch):
    monkeypatch.setattr(feshm, "estimate", lambda events, hours: 1 / 0)
    report = validate()
    assert not report.passed
    assert [each.fault for each in report.publications if each.verdicts["miss"]] == [
        "The calculation stopped with ZeroDivisionError: division by zero"
    ]


def test_the_page_opens_with_the_verdict(client, viewer):
    client.force_login(viewer)
    page = client.get("/validation/").text
    assert 'class="notice success">Passed.' in page
    assert "Row 1, Pipes &lt;3&quot;" in page
    assert "MISS" not in page


def test_the_page_unfolds_a_table_with_a_miss(client, viewer, bent_curve):
    client.force_login(viewer)
    page = client.get("/validation/").text
    assert 'class="notice error">Failed' in page
    assert '<details class="more" open>' in page
