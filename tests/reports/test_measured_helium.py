from math import exp

import pytest

from assessments.calculation.risk import volumes
from reports.validation import measured_helium, validate

BOX_LITRES = 1.5 * 1.5 * 0.75 * 1000


def test_the_bound_is_never_below_a_reading_though_perfect_mixing_is():
    compared = measured_helium.compare()
    assert (len(compared.readings), compared.misses) == (126, 0)
    assert any(each.mixed < each.measured for each in compared.readings)
    # The first test's top sensor, at 0.65 m, after 600 s of 3.71 L/min.
    top = compared.readings[6]
    assert top.measured == 3.73
    assert top.mixed == pytest.approx(100 * (1 - exp(-37.1 / BOX_LITRES)))
    assert top.bound == pytest.approx(100 * (1 - exp(-37.1 / (BOX_LITRES * 0.1 / 0.75))))


def test_an_installation_that_forms_no_layers_fails(monkeypatch):
    monkeypatch.setattr(volumes, "THINNEST", 1.0)
    report = validate()
    assert report.measured.misses > 0
    assert report.conclusion.startswith("Failed")
