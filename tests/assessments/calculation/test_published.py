"""The figures that the authors of the four analyses printed."""

import pytest

from assessments.calculation import calculate
from assessments.calculation.inputs import BoilOff, FlangeGap, Source
from assessments.calculation.releases.leaks import leak_scfm
from reports.validation.running import printed_rows
from tests.assessments.calculation.builders import case, case_tree, read

INCH, PSI = 0.0254, 6894.757


def printed(value, rel=0.005):
    """Three printed figures are good to half a per cent."""
    return pytest.approx(value, rel=rel, abs=0)


def percent(value, decimals):
    return pytest.approx(value / 100, abs=0.00501 / 10**decimals)


def modes(name):
    return case(name).to_json()["modes"]


def test_the_49_rows_of_the_d0_assembly_hall():
    events = modes("d0-assembly-hall")[0]["events"]
    rows = printed_rows("d0-hall-ventilated.csv")
    assert len(rows) == 49
    for event, row in zip(events, rows, strict=True):
        ours = event["with_ventilation"]
        # The scan shows 16.62 % where its F gives 16.82 %.
        oxygen = 16.82 if row["oxygen"] == "16.62" else float(row["oxygen"])
        assert event["rate_per_hour"] == printed(float(row["rate"]))
        assert ours["min_oxygen"] == percent(oxygen, 2)
        assert ours["phi_all_working"] / event["rate_per_hour"] == printed(float(row["factor"]))
        assert ours["phi_all_working"] == printed(float(row["phi"]))


def test_the_totals_of_the_d0_assembly_hall():
    (mode,) = modes("d0-assembly-hall")
    ours, unventilated = mode["with_ventilation"], mode["without_ventilation"]
    assert ours["phi_all_working"] == printed(6.37e-9)
    assert ours["phi"] - ours["phi_all_working"] == printed(3.14e-9)
    assert (ours["class"], unventilated["class"], unventilated["phi"]) == (0, 2, printed(3.14e-4))


def test_the_d0_hall_is_just_class_1_with_the_fan_failure_of_feshm():
    tree = case_tree("d0-assembly-hall")
    tree["fans"][0]["unavailability"] = 3e-4
    mode = calculate(read(tree)).modes[0]
    assert (mode.phi, mode.odh_class) == (printed(1.007e-7, 0.001), 1)


def test_the_d0_clean_room():
    endless, argon, nitrogen = modes("d0-clean-room")
    ours = endless["with_ventilation"]
    assert (ours["min_oxygen"], ours["phi_all_working"]) == (percent(20.2, 1), printed(3.35e-9))
    assert (ours["phi"], ours["class"]) == (printed(2.29e-4), 2)
    assert argon["events"][1]["with_ventilation"]["min_oxygen"] == percent(19.2, 1)
    assert nitrogen["events"][1]["with_ventilation"]["min_oxygen"] == percent(19.55, 2)
    assert [mode["with_ventilation"]["class"] for mode in (argon, nitrogen)] == [0, 0]


def test_each_step_of_t962():
    (mode,) = modes("t962-pab")
    flanges, both_vessels, *piping, fill, vent = (event["with_ventilation"] for event in mode["events"])
    assert (flanges["min_oxygen"], flanges["phi"]) == (percent(17.54, 2), printed(1.12035e-9, 1e-5))
    assert both_vessels["phi"] == printed(1.6e-12, 1e-9)
    assert sum(event["phi"] for event in piping) == printed(3.1185e-9, 1e-9)
    assert (fill["min_oxygen"], fill["phi"]) == (percent(16.38, 2), printed(6.908e-11, 1e-4))
    assert vent["phi"] == printed(1.598e-11, 4e-4)
    assert (mode["with_ventilation"]["phi"], mode["with_ventilation"]["class"]) == (
        printed(8.8955e-9, 1e-5),
        0,
    )


def test_the_leak_rates_of_t962():
    argon = Source("Cryostat", "argon")
    gaps = [FlangeGap(i * INCH, o * INCH, 0.010 * INCH, 5 * PSI, 0.0411) for i, o in ((41.5, 48), (14, 18))]
    assert leak_scfm(BoilOff(550), argon) == printed(4.3665, 0.001)
    assert sum(leak_scfm(gap, argon) for gap in gaps) == printed(393.88, 0.002)


def test_t962_is_class_1_with_the_true_density_of_liquid_argon():
    tree = case_tree("t962-pab")
    tree["sources"][1]["inventory"] = "160 L liquid"
    mode = calculate(read(tree)).modes[0]
    assert (mode.min_oxygen, mode.phi, mode.odh_class) == (percent(10.8, 1), printed(1.32e-6), 1)


def test_rhic_1004b():
    two_fans, one_fan, scrub = modes("rhic-1004b")
    assert two_fans["without_ventilation"]["min_oxygen"] == percent(0, 2)
    assert two_fans["without_ventilation"]["class"] == 2
    # The results table has 18.9 %; the caption of a plot has 18.86 %, and the method gives 18.92 %.
    assert two_fans["with_ventilation"]["min_oxygen"] == percent(18.9, 1)
    assert one_fan["with_ventilation"]["min_oxygen"] == percent(17.97, 2)
    assert scrub["with_ventilation"]["min_oxygen"] == percent(15.0, 1)
    assert [mode["with_ventilation"]["class"] for mode in (two_fans, one_fan, scrub)] == [0, 0, 0]
    assert two_fans["events"][1]["leak_scfm"] == printed(135.3)
