import pytest

from odhweb.reading.numbers import Decimals, decimals_of, plain_spelling, read_number
from odhweb.reading.problems import Refused


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("3,660", 3660),
        ("3 660", 3660),
        ("3\u202f660,5", 3660.5),
        ("3'660", 3660),
        ("3.66E+03", 3660),
        ("3,660E+03", 3660),
        ("1,234,567.5", 1234567.5),
        ("1.234.567,5", 1234567.5),
        ("1,5", 1.5),
        ("0,125", 0.125),
        (".5", 0.5),
        ("5.", 5),
        ("１２", 12),
        ("1 1/2", 1.5),
        ("1-1/2", 1.5),
        ("1½", 1.5),
        ("¾", 0.75),
        ("−196", -196),
        ("1e−9", 1e-9),
        ("1 x 10^-9", 1e-9),
        ("1×10⁻⁹", 1e-9),
        ("2,5·10⁻⁹", 2.5e-9),
        ("3*10**-9", 3e-9),
        ("3 x 10-9", 3e-9),
        ("10⁻⁷", 1e-7),
    ],
)
def test_a_number_is_read_however_it_is_typed(text, value):
    assert read_number(text) == value


@pytest.mark.parametrize(
    "text",
    [
        "",
        "nan",
        "inf",
        "1e999",
        "1e-999",
        "9**9**9",
        "1,50,0",
        "1.2.3",
        "1/0",
        "1 3/2",
        "1 2",
        "3-5",
        "9" * 500,
    ],
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(Refused):
        read_number(text)


@pytest.mark.parametrize(
    ("decimals", "comma", "point"),
    [
        (Decimals.POINT, 1500, 1.5),
        (Decimals.COMMA, 1.5, None),
        (Decimals.COMMA_LOCALE, 1.5, 1500),
        (Decimals.MIXED, None, None),
    ],
)
def test_three_digits_after_a_mark_depend_on_the_file(decimals, comma, point):
    for text, value in (("1,500", comma), ("1.500", point)):
        if value is None:
            with pytest.raises(Refused, match="two ways"):
                read_number(text, decimals)
        else:
            assert read_number(text, decimals) == value
            assert {read_number(plain_spelling(text, decimals), other) for other in Decimals} == {value}


@pytest.mark.parametrize(
    ("texts", "decimals"),
    [
        (["1,500 m^3", "3,660 cfm"], Decimals.POINT),
        (["1,500 m^3", "19,5 %"], Decimals.COMMA),
        (["1,000E-09 /h", "1.500 m"], Decimals.COMMA),
        (["50 L at 200,5 bar"], Decimals.COMMA),
        (["19,5 %", "0.010 in"], Decimals.MIXED),
        (["19,5 %", "1,000,000 scf"], Decimals.MIXED),
    ],
)
def test_a_file_shows_its_decimal_mark(texts, decimals):
    assert decimals_of(texts) is decimals
