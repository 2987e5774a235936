"""Gases, amounts and planned flows in the editor, and its questions about entries with two readings."""

import re

import pytest
from playwright.sync_api import expect

from tests.assessments.documents.values.test_as_suppliers_put_it import room
from tests.browser.editor.editing import Editor
from tests.factories import small_document

BURST = {"name": "Burst", "source": "Vessel", "failure_rate": "1e-6 /h", "leak": "sudden"}


@pytest.fixture
def editor(site, page, sign_in):
    return Editor(site, sign_in(page, "engineer"))


def with_vessel(gas, inventory, volume, row=BURST):
    tree = small_document(sources=[{"name": "Vessel", "gas": gas, "inventory": inventory}], components=[row])
    tree["area"]["volume"] = volume
    return tree


def test_a_field_with_two_readings_asks_and_takes_the_answer(editor, page, assert_accessible):
    editor.file(with_vessel("nitrogen", "1 scf", "5000 ft^3"), "sources")
    question = page.get_by_role("group", name="Which is meant?")

    editor.fill(Inventory="160 L at 22 psig")

    expect(question.get_by_role("button")).to_have_text([re.compile("3,72[45]"), re.compile(r"14\b")])
    expect(editor.bar).to_contain_text("1 question to settle")
    assert_accessible(page)
    question.get_by_role("button", name="Liquid").click()
    expect(question).to_have_count(0)
    expect(page.get_by_label("Inventory")).to_have_value(re.compile("liquid"))
    # 3,725 scf in 5,000 ft³ leave 5.4 %, where F is 1.
    editor.expect_phi("1.00e-6")


def test_a_gas_typed_as_a_liquid_stays_one(editor):
    editor.file(with_vessel("nitrogen", "160 L at 22 psig", "5000 ft^3"), "sources")

    editor.fill(Gas="LN2")

    editor.expect_phi("1.00e-6")
    assert editor.document()["sources"][0]["gas"] == "LN2"


def test_a_cell_with_two_readings_asks_after_the_typing_has_moved_on(editor, page):
    editor.file(with_vessel("nitrogen", "160 L liquid", "5000 ft^3"), "components")
    question = page.get_by_role("group", name="Which is meant?")

    editor.type_in(1, "leak", "5 L/min")

    expect(question).to_contain_text("Row 1 (Burst) › leak")
    expect(editor.cell(1, "leak")).to_have_class(re.compile("in-doubt"))
    question.get_by_role("button", name="Liquid").click()
    expect(question).to_have_count(0)
    assert editor.document()["components"][0]["leak"] == "5 L/min liquid"


def test_a_mixture_survives_is_edited_and_shows_its_carbon_dioxide(editor, page):
    shares = {"argon": "80 %", "CO2": "20 %"}
    editor.file(with_vessel(shares, "100 scf", "1000 ft^3"), "sources")

    editor.fill(Inventory="200 scf")
    assert editor.document()["sources"][0]["gas"] == shares
    editor.fill(Gas="argon: 70 %, CO2: 30 %")
    assert editor.document()["sources"][0]["gas"] == {"argon": "70 %", "CO2": "30 %"}

    # A fifth of the room is the mixture, of which 30 % is CO₂.
    expect(editor.bar.locator(".figures").first).to_contain_text("CO₂ up to 6.00 %")
    editor.section("Components")
    expect(editor.cell(1, "co2")).to_have_text("6.00 %")


def test_planned_rows_are_one_release_with_shares_of_its_flow(editor):
    purges = [{"name": "Purge", "planned": True, "leak": leak} for leak in ("10 scfm", "90 scfm")]
    editor.file(small_document(components=purges), "components")

    expect(editor.cell(1, "rate")).to_have_text(re.compile(r"^10(\.0)?\s% of flow"))
    expect(editor.cell(2, "rate")).to_have_text(re.compile(r"^90(\.0)?\s% of flow"))
    expect(editor.cell(1, "phi")).to_have_text("with row 2")
    # The release is certain, and fatal once the fan has failed.
    expect(editor.cell(2, "phi")).to_have_text(re.compile(r"0\.002|2\.00\s×\s10⁻³"))
    expect(editor.grid.locator(".column-co2")).to_have_count(0)


def test_a_row_of_several_sources_follows_their_names(editor, page):
    sources = [{"name": name, "gas": "argon", "inventory": "9 scf"} for name in "ABC"]
    quake = {"name": "Quake", "sources": list("ABC"), "failure_rate": "1e-7 /h", "leak": "sudden"}
    editor.file(small_document(sources=sources, components=[quake]))

    editor.go_to("sources[1].name").fill("Bank")
    page.get_by_role("button", name="Delete this source").first.click()
    editor.press("Delete", within=editor.dialog)
    expect(page.get_by_role("group", name="Source 3")).to_have_count(0)

    assert editor.document()["components"] == [quake | {"sources": ["Bank", "C"]}]


def test_a_pressure_in_plain_bar_is_asked_about(editor, page):
    editor.file(room("gauge"), "sources")
    question = page.get_by_role("group", name="Which is meant?")

    expect(page.get_by_text("fills the room 1.6 times")).to_be_visible()
    question.get_by_role("button", name="On a gauge").click()

    expect(page.get_by_label("Pressure of the source")).to_have_value("1.5 barg")
    editor.expect_phi("2.00e-6")
