"""A register in another language, and with columns of its own."""

from datetime import date

import pytest

from assessments.register.reading.dates import read_date
from assessments.register.reading.table import read_register
from assessments.register.reading.values import read_gases
from odhweb.reading.problems import Refused
from tests.assessments.documents.values.test_as_suppliers_put_it import ROOMS
from tests.odhweb.reading.workbooks import edited

TODAY = date(2026, 1, 1)


@pytest.mark.parametrize(
    "text",
    ["25-Mar-24", "25 mars 2024", "25. März 2024", "25 de marzo de 2024", "2024年3月25日", "2024년 3월 25일"],
)
def test_a_date_as_other_places_write_it(text):
    assert read_date(text) == date(2024, 3, 25)


def test_a_short_year_or_month_is_read_only_where_it_is_clear():
    assert (read_date("1-Aug-98"), read_date("1er août 1998")) == (date(1998, 8, 1),) * 2
    for text in ("25 jui 2024", "25/03/24"):
        with pytest.raises(Refused):
            read_date(text)


def test_gases_in_other_languages_and_by_the_sites_own_names():
    assert read_gases("Stickstoff und Trockeneis; hélium liquide") == ["CO2", "helium", "nitrogen"]
    assert read_gases("Kolsyra", {"kolsyra": "CO2"}) == ["CO2"]
    assert read_gases("CO, O2") == ["CO", "O2"]
    with pytest.raises(Refused, match="Ar/CO2 75/25"):
        read_gases("C25")


@pytest.mark.parametrize(
    ("heading", "cells", "is_asked"),
    [
        ("Klasse ohne Lüftung", ("2", "1"), True),
        ("ODH during fills", ("ODH 2", "-"), True),
        ("Fills", ("1", "2"), True),
        ("No.", ("1", "2"), False),
        ("Owner", ("2", "Safety office"), False),
    ],
)
def test_an_ignored_column_that_holds_only_classes_is_asked_about(heading, cells, is_asked):
    rows = [f"R{number},Room,TD,EN-1,2021-03-04,0,{cell}" for number, cell in enumerate(cells)]
    text = "\n".join([f"Code,Name,Division,Reference,Approved on,Class,{heading}", *rows])
    problems = read_register(text.encode(), TODAY).problems
    assert [heading in problem.message for problem in problems] == [True] * is_asked


def test_a_struck_class_is_refused():
    data = (ROOMS / "struck.xlsx").read_bytes()
    headings = {
        "Source": "Code",
        "Count": "Reference",
        "Leak (scfm)": "Approved on",
        "Duration (min)": "Class",
    }
    for old, new in headings.items():
        data = edited(data, "xl/worksheets/sheet1.xml", old.encode(), new.encode())
    assert any("struck out" in problem.message for problem in read_register(data, TODAY).problems)
