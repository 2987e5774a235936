"""An accelerator's tunnel goes from its valve list to a signed note, with no failure rate typed by hand."""

from io import BytesIO

import openpyxl
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.assessments.filing.part_lists.lists import VALVE_LIST
from tests.browser.editor.editing import Editor, put
from tests.browser.test_review import open_from_home, sign, submit


def describe_the_tunnel(editor):
    page = editor.page
    editor.start("Linac tunnel", "600 x 5 x 4 m")
    editor.section("Area")
    expect(page.get_by_text("That is an assumption")).to_contain_text("at most 22 m apart")
    editor.press("Use a mixing length of 22 m")
    expect(page.get_by_label("Mixing length")).to_have_value("22 m")
    put(editor.go_to("area.through_flow"), True)

    editor.press("Add a zone")
    editor.fill(Name="Pit", Volume_of_the_zone="3 x 3 x 2 m")
    expect(page.get_by_role("button", name="Make it a space")).to_have_count(3)
    editor.section("Findings")
    editor.press("Make it a space below the area")
    editor.press("Add a space")
    editor.fill(Name="Gallery", Volume_of_the_space="600 x 6 x 4 m", Share_of_the_gas="10 %")
    editor.settled()

    editor.section("Ventilation")
    editor.press("Add a fan")
    editor.fill(Direction="supply", Flow_of_each_fan="30000 m^3/h")
    put(editor.go_to("fans[0].unavailability"), "feshm-5064/motor/fails-to-start")
    editor.settled()
    return editor.document()


def read_list(editor, file):
    editor.open(editor.pk, "components")
    editor.page.get_by_role("link", name="a valve list").click()
    editor.page.get_by_label("Valve list").set_input_files(file)
    editor.press("Read the list")


@pytest.mark.slow
def test_a_tunnel_with_its_list_a_pit_and_a_gallery(site, new_page, sign_in, assert_accessible, tmp_path):
    page = sign_in(new_page(), "engineer")
    editor = Editor(site, page)
    code = describe_the_tunnel(editor)["area"]["code"]

    read_list(editor, VALVE_LIST)
    expect(page.get_by_role("alert")).to_contain_text("Line B: pressure at which it fails")
    assert_accessible(page)
    for line, inventory in {"A": "300 L liquid", "B": "2000 L liquid", "E": "40 kg", "W": "5 kg"}.items():
        editor.fill(page.get_by_role("group", name=f"Line {line}"), All_that_can_escape=inventory)
    editor.fill(page.get_by_role("group", name="Line B"), Pressure_at_which_it_fails="4 bara")
    page.get_by_label("Tags, and why").fill("HV14: It stands in the service building.")
    editor.press("See what it does")
    expect(page.locator("#outcome")).to_contain_text("239 in 12 rows, and 1 left out")
    editor.press("Import the list")
    expect(page.locator(".answer").first).to_be_visible()

    book = openpyxl.load_workbook(VALVE_LIST)
    book.active.append(["HV900", "Drain", "Manual", '1/2"', "He", "W", 1.2, 293, "Pit"])
    book.active["D2"] = "DN15"
    book.save(later := tmp_path / "issue-2.xlsx")
    read_list(editor, later)
    expect(page.locator("#outcome dd")).to_have_text(["HV900", "None", "Size DN10 → DN15: CV11"])
    assert_accessible(page)
    editor.press("Import the list")
    submit(page)

    officer = sign_in(new_page(), "officer")
    open_from_home(officer, code)
    sign(officer, site)
    officer.get_by_role("link", name="Note", exact=True).click()
    download = officer.get_by_role("link", name="Download")
    expect(download).to_be_visible(timeout=180_000)
    pdf = officer.request.get(download.get_attribute("href")).body()
    note = " ".join(" ".join(each.extract_text() for each in PdfReader(BytesIO(pdf)).pages).split())
    assert "DRAFT" not in note
    assert "does not reproduce" not in note
    assert "241: 240 in rows, and 1 left out" in note
    assert "It stands in the service building." in note

    rows = site.json("GET", f"assessments/{editor.pk}/document/")["components"]
    assert all(row["failure_rate"].startswith("feshm-") for row in rows)
    assert {row.get("space") for row in rows if "HV900" in row["tags"]} == {"Pit"}
    status = site.json("GET", f"status/{code}/")
    # Forty discs at 1e-5 /h each fill a stretch, so φ is a little above 4e-4 /h.
    assert (status["status"], status["odh_class"]) == ("approved", 2)
    assert [space["name"] for space in status["spaces"]] == ["Pit", "Gallery"]
