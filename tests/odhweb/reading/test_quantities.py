import pint
import pytest

from odhweb.reading import quantities
from odhweb.reading.display import figure, show
from odhweb.reading.problems import Refused
from odhweb.reading.quantities import read_fluid_pressure, read_kelvin, read_quantity, read_rate
from odhweb.reading.units import ratio


def test_unit_sizes_agree_with_pint():
    """pint is the independent method; the product does not load it, which would take half a second."""
    units = pint.UnitRegistry()
    by_target = {
        "m": {"mm": "mm", "cm": "cm", "km": "km", "in": "inch", "ft": "foot", "yd": "yard", "mil": "thou"},
        "m^3": {
            "L": "liter",
            "mL": "milliliter",
            "gal": "US_liquid_gallon",
            "cu. ft.": "foot**3",
            "cc": "cc",
        },
        "m^2": {"sq in": "inch**2", "mm2": "mm**2", "square feet": "foot**2"},
        "m^3/s": {"cfm": "foot**3/minute", "cfh": "foot**3/hour", "gpm": "gallon/minute", "CMH": "m**3/hour"},
        "kg/s": {"lb/h": "pound/hour", "g/s": "g/s", "t/day": "tonne/day"},
        "Pa": {
            "psi": "psi",
            "torr": "torr",
            "mm Hg": "mmHg",
            "inHg": "inHg",
            "in w.c.": "inch_H2O",
            "MPa": "MPa",
        },
        "W": {"BTU/hr": "Btu/hour", "mW": "mW", "kW": "kW"},
        "s": {"ms": "ms", "min": "minute", "days": "day", "wk": "week", "yr": "common_year"},
    }
    for target, spellings in by_target.items():
        for ours, theirs in spellings.items():
            assert ratio(ours, target) == pytest.approx(units.Quantity(1, theirs).to(target).m, rel=1e-6), (
                ours
            )


@pytest.mark.parametrize(
    ("unit", "scf"),
    # One volume at 0 °C or 15 °C is 294.261 / 273.15 or 294.261 / 288.15 volumes at 70 °F.
    [("Nm3", 38.044), ("Nm^3", 38.044), ("normal cubic meters", 38.044), ("Sm3", 36.064), ("NL", 0.038044)],
)
def test_standard_volumes_are_at_their_own_temperatures(unit, scf):
    assert ratio(unit, "scf") == pytest.approx(scf, rel=2e-5)


def test_a_value_in_its_own_unit_is_exact():
    assert read_quantity("560,000 ft³", quantities.VOLUME).to("ft^3") == 560000
    assert read_quantity("1 month", quantities.TIME).to("h") == 730


@pytest.mark.parametrize(("text", "inches"), [("1 1/2 in", 1.5), ('1/4"', 0.25), ("¼″", 0.25), ("2'", 24)])
def test_inches(text, inches):
    assert read_quantity(text, quantities.LENGTH).to("in") == inches


@pytest.mark.parametrize(
    "text",
    [
        *("1e-9 /h", "1E-09/hr", "1 x 10^-9 per hour", "1×10⁻⁹ h⁻¹", "1e−9 1/h", "1e-9 hr-1", "8.76e-6 /yr"),
        *("1 FIT", "0.001 per million hours", "0.001 /10^6 h", "1e-9 failures/hour"),
    ],
)
def test_a_rate_per_hour(text):
    assert read_rate(text) == (pytest.approx(1e-9), "per_hour")


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("3e-2 /demand", 3e-2, "per_demand"),
        ("3e-2 on demand", 3e-2, "per_demand"),
        ("1e-9 /m/h", 1e-9, "per_metre_hour"),
        ("1e-9 /(m·h)", 1e-9, "per_metre_hour"),
        ("0.3048e-9 per ft per hr", 1e-9, "per_metre_hour"),
        ("2e-11 /h*D/t", 2e-11, "per_hour_d_over_t"),
    ],
)
def test_other_kinds_of_rate(text, value, unit):
    assert read_rate(text) == (pytest.approx(value), unit)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1e-9", "no unit"),
        ("-1e-9 /h", "negative"),
        ("1e-9 h", "not a failure rate"),
        ("2 /demand", "more than one"),
        ("3e-4 /D", "per demand or per day"),
        ("3e-4/d", "per demand or per day"),
    ],
)
def test_a_doubtful_rate_is_refused(text, cause):
    with pytest.raises(Refused, match=cause):
        read_rate(text)


@pytest.mark.parametrize(
    ("text", "kelvin"),
    [
        ("70 F", 294.26),
        ("70 °F", 294.26),
        ("70degF", 294.26),
        ("-196 C", 77.15),
        ("−196 ℃", 77.15),
        ("9 R", 5),
    ],
)
def test_temperatures(text, kelvin):
    assert read_kelvin(text) == pytest.approx(kelvin, abs=0.005)


@pytest.mark.parametrize(
    "text",
    ["60.3 psig", "75 psia", "75 PSI (abs)", "5.171 bar", "4.158 barg", "4.158 bar(g)", "415.8 kPa gauge"],
)
def test_gauge_and_absolute_pressures_meet(text):
    assert read_fluid_pressure(text) == pytest.approx(517_107, rel=1e-4)


def test_plain_psi_is_a_difference_but_never_a_source():
    assert quantities.read_pressure_drop("5 psi") == pytest.approx(34_473.8)
    with pytest.raises(Refused, match="psig or psia"):
        read_fluid_pressure("35 PSI")
    with pytest.raises(Refused, match="absolute"):
        quantities.read_pressure_drop("5 psia")


@pytest.mark.parametrize(
    "text", ["9**9**9 m", "2 x 5 m", "5 Mm", "5 m^9", "5 furlongs", "5 ft 13 in", "3-5 m"]
)
def test_no_arithmetic_and_no_unknown_unit(text):
    with pytest.raises(Refused):
        read_quantity(text, quantities.LENGTH).to("m")


def test_display():
    assert [figure(n) for n in (0, 0.25, 3924.9, 79718.2, -1.5, 1.234e-7)] == [
        *("0", "0.25", "3,925", "79,718", "−1.5", "1.234 × 10⁻⁷")
    ]
    assert [show(63.406, "scfm", system) for system in ("us", "si")] == ["63.41 scfm", "100 Nm³/h"]
    assert show(760, "mmHg", "si") == "101.3 kPa"
