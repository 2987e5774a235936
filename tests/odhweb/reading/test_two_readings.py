"""A number that may have decimals or thousands is in doubt however its unit is spelled."""

import pytest

from odhweb.reading.two_readings import decimal_readings

ALL_THE_WORLDS = (
    "L, litres, millilitres, m3, cu. m, cubic metres, sq m, sqm, square metres, Nm3/h, ncm, scm, std m3, "
    "standard litres, standard cubic metres, normal litres, slpm, centimetres, microns, kg, kgs, gm, tonnes, "
    "bars, barg, millibar, kPa(a), kgf/cm2, watts, K, x 4 x 3 m, mins, secs, h, FIT"
)


@pytest.mark.parametrize("unit", ALL_THE_WORLDS.split(", "))
def test_a_point_may_group_thousands(unit):
    both = decimal_readings(f"2.500 {unit}")
    assert (both.taken.typed, both.other.typed) == (f"2.5 {unit}", f"2500 {unit}")


@pytest.mark.parametrize("unit", ["scf", "standard ft3", "cu. ft", "lb", "in", "gal at 2 bar", "mmHg"])
def test_with_a_us_unit_it_does_not(unit):
    assert decimal_readings(f"2.500 {unit}") is None
