"""Quantities as people describe a room. A year has 8,760 h, a month 730 h, and 1 m³ is 35.31467 ft³."""

import pytest

from assessments.documents.values import measures
from assessments.documents.values.rates import is_key
from odhweb.reading.numbers import Decimals, decimals_of, plain_spelling, reads_either_way
from odhweb.reading.problems import Refused
from odhweb.reading.quantities import FREQUENCY, VOLUME, read_quantity, read_rate

POINT = Decimals.POINT


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("160-liter", "L", 160),
        ("160 ltrs", "L", 160),
        ("500 ccm", "L", 0.5),
        ("500 ccm", "L/min", 0.5),
        ("500 ccm/h", "L/h", 0.5),
        ("6 lb/24 h", "lb/h", 0.25),
        ("6 lb per 24 hours", "lb/h", 0.25),
        ("6 ft3/24h", "cfh", 0.25),
        ("6 kg every 2 days", "kg/day", 3),
        ("6 kg a day", "kg/day", 6),
        ("6 kg/0,5 h", "kg/h", 12),
        ("12 %/day", "%/h", 0.5),
        ("12 % per 24 h", "%/h", 0.5),
        ("2 %/h", "%/h", 2),
        ("19 Vol.-%", "%", 19),
        ("19 % (v/v)", "%", 19),
    ],
)
def test_units(text, unit, value):
    assert read_quantity(text, VOLUME).converted(unit) == pytest.approx(value)


@pytest.mark.parametrize("rest", ["L at 1/2 bar", "L liquid over 1/2 h", "L over 1 1/2 h"])
def test_a_later_fraction_divides_nothing(rest):
    quantity = read_quantity(f"120 {rest}", VOLUME)
    assert (quantity.number, quantity.unit) == (120, rest)


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("1 in 100 years", 876_000),
        ("1-in-100-year", 876_000),
        ("1 in 10,000 yr", 87_600_000),
        ("1 in 10^4 years", 87_600_000),
        ("one in a million hours", 1e6),
        ("1 per 10 years", 87_600),
        ("2 failures in 10 years", 43_800),
        ("once every 10 years", 87_600),
        ("every 4 months", 2920),
        ("Every other week", 336),
        ("each day", 24),
        ("weekly", 168),
        ("Twice weekly", 84),
        ("twice a year", 4380),
        ("3 times a year", 2920),
        ("3x per year", 2920),
        ("3x/yr", 2920),
        ("once/week", 168),
        ("quarterly", 2190),
        ("semi-annually", 4380),
        ("4 /yr", 2190),
    ],
)
def test_how_often(text, hours):
    assert not is_key(text, {})
    assert read_rate(text) == (pytest.approx(1 / hours), "per_hour")
    assert read_quantity(text, FREQUENCY).to("/h") == pytest.approx(1 / hours)
    assert measures.read_demands(text, POINT) == pytest.approx(1 / hours)
    assert measures.read_interval(text, POINT) == pytest.approx(hours)


def test_a_number_under_other_rates():
    assert read_rate("1 in 1000 demands") == (pytest.approx(1e-3), "per_demand")
    assert read_rate("1 per 100 m per 10 h") == (pytest.approx(1e-3), "per_metre_hour")
    assert read_rate("1 in 2,500 h", Decimals.COMMA)[0] == pytest.approx(0.4)


@pytest.mark.parametrize("key", ["weekly-fill/spill", "once-through/leak", "one/valve/leak", "annual/test"])
def test_a_key_may_start_like_a_frequency(key):
    assert is_key(key, {})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((word, "different things") for word in ("biweekly", "bi-monthly", "Biannually", "semi-weekly")),
        ("1 in 0 years", "zero"),
        ("1 in 100", "is not"),
        ("every 2-3 years", "is not"),
        ("every 6 m", "is not"),
        ("once", "number"),
    ],
)
def test_a_doubtful_frequency_is_refused(text, cause):
    for read in (read_rate, measures.read_demands, measures.read_interval):
        with pytest.raises(Refused, match=cause):
            read(text, POINT)


def test_an_interval_is_a_time_too_but_a_time_is_no_rate():
    assert measures.read_interval("4 months", POINT) == 2920
    with pytest.raises(Refused):
        read_rate("4 months")
    with pytest.raises(Refused, match="more than zero"):
        measures.read_interval("0 /yr", POINT)


def test_air_changes():
    assert measures.read_air_flow("6 /h", POINT) == (6, True)
    assert measures.read_air_flow("0.4 h-1", POINT) == (0.4, True)
    with pytest.raises(Refused, match="air changes"):
        measures.read_air_flow("3000 /h", POINT)


@pytest.mark.parametrize(
    ("text", "m3"),
    [
        ("4 x 3 x 3 m", 36),
        ("4x3x3m", 36),
        ("4 by 3 by 3 metres", 36),
        ("4*3*3 m³", 36),
        ("4 x 10 x 3 m", 120),
        ("4 x 3 x 10 m", 120),
        ("4 m x 3 m x 250 cm", 30),
        ("12 m² × 3 m", 36),
        ("30 ft × 20 ft × 10 ft", 6000 / 35.31467),
        ("30' x 20' x 10'", 6000 / 35.31467),
        ("300 x 130 x 260 cm", 10.14),
        ("4 x 10^3 m3", 4000),
        ("4 × 10³ m**3", 4000),
    ],
)
def test_a_volume_by_its_sides(text, m3):
    assert measures.read_volume(text, POINT) == pytest.approx(m3 * 35.31467)
    assert measures.read_equipment(text, POINT) == pytest.approx(m3 * 35.31467)


@pytest.mark.parametrize(
    "text",
    [
        *("4 x 3 m", "4 m x 3 m", "4 x 3 x 3", "4 m x 3 x 300 cm", "4 x 3 x 3 x 2 m", "4 x 0 x 3 m"),
        *("4 x 3 x 3 kg", "2 x 50 m3", "4 x 10^3 x 3 m", "0 m3"),
    ],
)
def test_sides_that_make_no_volume(text):
    with pytest.raises(Refused):
        measures.read_volume(text, POINT)


def test_the_x_between_sides_is_no_power_of_ten():
    assert decimals_of(["4,000 x 3,000 x 2,500 mm"]) is POINT
    assert decimals_of(["1,500 x 10^3 m3"]) is Decimals.COMMA
    assert reads_either_way("4x3x2,500 m")
    assert plain_spelling("4,5x3,2x3 m", Decimals.COMMA) == "4.5x3.2x3 m"


def test_equipment_as_a_share():
    assert measures.read_equipment("10 %", POINT) == measures.Share(0.1)
    assert measures.read_equipment("0 m3", POINT) == 0
    for text in ("100 %", "-5 %", "10"):
        with pytest.raises(Refused):
            measures.read_equipment(text, POINT)


def test_a_level_of_co2():
    for text in ("1.5 %", "15,000 ppm", "1,5 Vol.-% CO₂"):
        assert measures.read_co2(text, POINT) == 0.015
    for text in ("0.015 %", "1.5", "1.5 ppm", "CO2"):
        with pytest.raises(Refused):
            measures.read_co2(text, POINT)
