"""Whole assessments, written in the editor."""

import csv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from assessments.documents.schema import DOCUMENT
from tests.browser.editor.editing import Editor
from tests.browser.editor.every_key import (
    EVERY_KEY,
    LEFT_OUT,
    add_entries,
    leaves,
    set_in_editor,
    unused_keys,
)
from tests.factories import CASES, case
from tests.manual import manual_text

D0_TABLE = Path(__file__).parents[2] / "data" / "d0-components.csv"
# Name, failure mode, count, failure rate, leak and source, as the table's first columns are.
T962_ROWS = [
    ("Inner vessel", "fails", "", "1.6e-6 /h", "393.88 scfm", "Cry"),
    ("Both vessels", "fail", "", "1.6e-6 /h"),
    ("Pipe sections", "", "5", "1e-9 /h", "61.97 lb/h", "Cry"),
    ("Valves", "", "40", "1e-8 /h", "61.97 lb/h", "Cry"),
    ("Welds", "", "150", "3e-9 /h", "61.97 lb/h", "Cry"),
    ("Joints", "", "12", "3e-7 /h", "61.97 lb/h", "Cry"),
    ("Fill system", "", "", "4.2041e-5 /h", "sudden", "Por"),
    ("Vent valve", "left open", "7", "", "sudden", "Por"),
]


@pytest.fixture
def editor(site, page, sign_in):
    return Editor(site, sign_in(page, "engineer"))


def test_the_first_assessment_of_the_manual(editor, page):
    editor.start("Laser lab", "10000 ft^3")
    editor.fill(Elevation="737 ft")
    editor.section("Ventilation and safeguards")
    editor.press("Add a fan")
    editor.fill(Direction="exhaust", Flow_of_each_fan="2000 cfm", Fan_fails_when_needed="2e-3")
    editor.section("Sources")
    editor.press("Add a source")
    editor.fill(Name="Dewar", Gas="nitrogen", Inventory="160 L liquid")
    editor.section("Components")
    editor.cell(1, "name").click()
    lines = manual_text("first-assessment").splitlines()
    for line in (line for line in lines if line.endswith("| Dewar |")):
        for place, cell in enumerate(line.strip(" |").split(" | ")):
            if place:
                editor.keys("Tab")
            page.keyboard.type(cell.strip("*"))
            if cell.startswith("*"):
                page.get_by_role("listbox").get_by_role("option", name=cell.split()[-1][:-1]).first.click()
        editor.keys("Enter")

    # 3,925 scf leaves 12.76 %, so F = 10^(−7 × (12.76 − 8.8) / 9.2) = 9.75e-4, at 1e-6 /h.
    editor.expect_phi("9.75e-10")
    assert "φ = 9.75 × 10⁻¹⁰ /h" in manual_text("first-assessment")
    editor.section("Area")
    editor.fill(Volume="6000 ft^3")
    expect(editor.bar.locator(".odh-class")).to_have_text("Class 1")


def test_t962_from_an_empty_form(editor, page):
    editor.start("Proton Assembly Building", "122500 ft^3")
    expect(editor.bar).to_contain_text("No class")
    editor.fill(Air_pressure="750 mmHg", Standard="partial-pressure")
    editor.press("Add a zone")
    editor.fill(Name="Bottom two feet", Volume_of_the_zone="9800 ft^3")
    editor.section("Ventilation")
    editor.press("Add a fan")
    editor.fill(
        Name="Mixing fan", Direction="supply", Flow_of_each_fan="2000 cfm", Fan_fails_when_needed="7e-4"
    )
    editor.section("Sources")
    editor.press("Add a source")
    editor.fill(Name="Cryostat", Gas="argon")
    editor.press("Add a source")
    editor.fill(Name="Portable dewar", Gas="argon", Inventory="2156.44 scf")
    editor.section("Modes")
    editor.press("Rename or describe it")
    editor.fill(Name="Running beside Flare")
    page.get_by_text("External contributions").click()
    editor.press("Add a contribution")
    editor.fill(Name_of_the_contribution="Flare", Its_φ="4.57e-9 /h")

    editor.section("Components")
    editor.cell(1, "name").click()
    for first, *others in T962_ROWS:
        page.keyboard.type(first)
        for cell in others:
            editor.keys("Tab")
            page.keyboard.type(cell)
        editor.keys("Enter")
    editor.cell(8, "failure_rate").click()
    page.keyboard.type("omission procedure")
    page.get_by_role("option", name="omission inside a procedure").click()
    editor.expect_out_of_date()
    editor.type_in(8, "demands", "4.05556 /yr")
    editor.type_in(7, "zone", "Bot")
    editor.keys("Control+d")
    editor.cell(2, "name").click()
    editor.press("Open the row")
    editor.fill(editor.dialog, Conditional_probability="1e-6", Fixed_F="1", Basis="Both within one hour.")
    editor.press("Done")

    editor.expect_phi("8.90e-9")
    expect(editor.bar.locator(".odh-class")).to_have_text("Class 0")
    editor.saved()
    (mode,) = editor.site.json("GET", f"assessments/{editor.pk}/")["result"]["modes"]
    assert mode["with_ventilation"]["phi"] == pytest.approx(8.8955e-9, rel=2e-3, abs=0)

    editor.section("Sources")
    editor.fill(Inventory="160 L liquid")
    expect(page.get_by_text("160 L liquid = 4,763 scf")).to_be_visible()
    editor.expect_phi("1.32e-6")


@pytest.mark.parametrize("first_line", [0, 1], ids=["with headings", "without"])
def test_the_49_rows_of_d0_are_pasted(editor, page, first_line):
    with D0_TABLE.open(newline="") as file:
        lines = list(csv.reader(file))
    editor.file(case("d0-assembly-hall") | {"components": []}, "components[0]")

    editor.paste("".join("\t".join(cells) + "\r\n" for cells in lines[first_line:]))

    editor.expect_phi("9.51e-9")
    expect(page.get_by_text("The paste added 49 rows.")).to_be_visible()
    expect(page.get_by_text("assumed in scfm")).to_have_count(first_line)
    expect(editor.bar).to_contain_text("Without ventilation: class 2, 3.14 × 10⁻⁴ /h")
    stored = [(row["name"], row["count"]) for row in editor.document()["components"]]
    assert stored == [(cells[0], int(cells[2])) for cells in lines[1:]]


def test_opening_and_saving_a_case_changes_nothing(editor, page):
    for name in CASES:
        editor.file(case(name))
        before = editor.site.api("GET", f"assessments/{editor.pk}/document/")
        content_hash = editor.site.json("GET", f"assessments/{editor.pk}/")["content_hash"]
        for tab in page.locator("#sections a").all():
            tab.click()
            page.evaluate("document.querySelectorAll('#section details').forEach(more => more.open = true)")

        assert editor.document() == before.json(), name

        after = editor.site.api("GET", f"assessments/{editor.pk}/document/")
        assert after.headers["ETag"] != before.headers["ETag"], "Nothing was saved."
        assert editor.site.json("GET", f"assessments/{editor.pk}/")["content_hash"] == content_hash


def test_every_key_of_the_document_can_be_set(editor):
    assert unused_keys(DOCUMENT.json_schema(), EVERY_KEY) == LEFT_OUT
    editor.start("Start", "1 m^3")
    add_entries(editor, EVERY_KEY)

    for path, value in leaves(EVERY_KEY):
        set_in_editor(editor, path, value)

    expect(editor.settled().bar).to_have_attribute("data-status", "current")
    stored = editor.document()
    assert stored == EVERY_KEY | {"area": EVERY_KEY["area"] | {"code": stored["area"]["code"]}}
