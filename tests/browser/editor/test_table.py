"""The component table. In `small_document` φ is the sum of the rows' rates × 0.002."""

import pytest
from playwright.sync_api import expect

from tests.browser.editor.editing import Editor
from tests.factories import small_document

TANK = {"name": "Tank", "gas": "nitrogen", "pressure": "35 psig", "temperature": "saturated liquid"}


def row(name, count=1, rate="1e-6 /h", **cells):
    return {"name": name, "count": count, "failure_rate": rate, "leak": "100 scfm"} | cells


@pytest.fixture
def table_of(site, page, sign_in):
    editor = Editor(site, sign_in(page, "engineer"))
    return lambda *rows, **keys: editor.file(
        small_document(components=list(rows), **keys), "components[0].name"
    )


def test_keys_move_edit_duplicate_delete_and_undo(table_of, page):
    editor = table_of(row("a"), row("b", 2))

    editor.keys("ArrowDown", "ArrowRight", "ArrowRight", "5", "ArrowUp", "Enter", "0", "Enter")
    assert editor.column("count") == ["10", "5"]
    editor.expect_phi("3.00e-8")

    editor.keys("9", "9")
    editor.expect_phi("2.18e-7")
    editor.keys("Escape")
    editor.expect_phi("3.00e-8")

    editor.keys("Control+Shift+Enter")
    assert editor.column("name") == ["a", "b", "b"]
    editor.keys("Control+Home", "Shift+ArrowDown", "Control+Delete")
    editor.expect_phi("1.00e-8")
    editor.press("Undo", within=page.locator(".table-message"))
    assert editor.column("name") == ["a", "b", "b"]
    editor.keys("Control+z", "Control+z", "Control+y")
    assert editor.document()["components"] == [row("a", 10), row("b", 5)]

    editor.keys("Escape", "Tab")
    expect(editor.grid).not_to_be_focused()


def test_an_invalid_cell_keeps_its_text_and_puts_the_result_out_of_date(table_of, page):
    editor = table_of(row("a", 500), row("b"))
    editor.expect_phi("1.00e-6")

    editor.type_in(1, "leak", "100 gpm")

    for _ in ("as typed", "after a reload"):
        editor.expect_out_of_date()
        expect(editor.bar.locator(".odh-class")).to_have_text("Class 1")
        expect(editor.grid.locator("[aria-invalid]")).to_have_text("100 gpm", use_inner_text=True)
        editor.saved()
        page.reload()
    editor.bar.get_by_role("link", name="Row 1 (a) › leak").click()
    expect(page.locator("#cell-bar")).to_contain_text("liquid or gas?")
    editor.keys("F2")
    page.keyboard.type(" gas")
    expect(editor.bar).to_have_attribute("data-status", "current")
    expect(editor.grid.locator("[aria-invalid]")).to_have_count(0)


def test_sorting_and_filtering_change_only_the_view(table_of, page):
    rows = [row("valve 10", rate="2e-6 /h"), row("valve 9", rate="1 /yr"), row("weld", rate="3e-7 /h")]
    editor = table_of(*rows)
    names = editor.grid.locator(".body .column-name")

    for heading, order in [("Name", [1, 0, 2]), ("Failure rate", [2, 0, 1]), ("φ /h", [1, 0, 2])]:
        editor.grid.get_by_role("columnheader", name=heading).click()
        expect(names).to_have_text([*(rows[index]["name"] for index in order), "Type or paste a row"])
    page.get_by_label("Filter rows").fill("VALVE")
    expect(page.get_by_text("The filter shows 2 of 3 rows")).to_be_visible()
    editor.cell(1, "count").click()
    editor.paste("7\n8\n")
    expect(editor.cell(2, "count")).to_have_text("8")
    editor.keys("Control+a", "Control+Shift+Enter", "Control+Delete")

    assert editor.document()["components"] == [rows[0] | {"count": 8}, rows[1] | {"count": 7}, rows[2]]


def test_a_paste_drops_and_blanks_nothing(table_of, page):
    editor = table_of(row("a", 1), row("b", 2), row("c", 3, basis="Mine."))

    editor.paste("x\t\t10\r\n\t\t\r\nz\t\t\r\n<b>new</b>\t\tmany\r\n")

    expect(page.get_by_text("The paste added 1 row and wrote over 2 rows.")).to_be_visible()
    assert editor.column("name") == ["x", "b", "z", "<b>new</b>"]
    assert editor.column("count") == ["10", "2", "3", "many"]
    assert editor.column("leak") == ["100 scfm"] * 3 + [""]
    editor.expect_out_of_date()
    editor.keys("Control+z")
    editor.paste("Leak\tName\tFailure rate\n5 scfm\td\t1e-9 /h\n")
    expect(editor.cell(4, "name")).to_have_text("d")
    assert editor.column("name") == ["a", "b", "c", "d"]


def test_copied_rows_keep_their_calculators_and_stay_text(table_of, page):
    original = row("=1+1", source="Tank", leak={"orifice": {"area": "10 mm^2"}})
    editor = table_of(original, sources=[TANK])
    page.context.grant_permissions(["clipboard-read"])

    editor.keys("Shift+End", "Control+c", "ArrowDown", "Control+v")

    assert editor.document()["components"] == [original, original]
    assert page.evaluate("navigator.clipboard.readText()").startswith("'=1+1\t\t1\t1e-6 /h\t")


def test_the_leak_calculator_and_the_library_open_from_the_cell(table_of, page):
    editor = table_of(row("a"), sources=[TANK])
    editor.cell(1, "leak").click(position={"x": 8, "y": 8})

    editor.press("Open the leak calculator")
    editor.fill(editor.dialog, Kind_of_leak="orifice", Source="Tank", Area_of_the_hole="10 mm^2")
    expect(editor.dialog).to_contain_text("The leak is 58.9")
    editor.press("Cancel")
    expect(editor.cell(1, "leak").locator("span")).to_have_text("100 scfm")

    expect(editor.grid).to_be_focused()
    editor.keys("Alt+ArrowDown")
    editor.fill(
        editor.dialog, Kind_of_leak="orifice", Source="Tank", Area_of_the_hole="10 mm^2", Model="frozen"
    )
    expect(editor.dialog).to_contain_text("The leak is 225.5 scfm")
    editor.press("Done")
    expect(page.locator("dialog")).to_have_count(0)
    editor.keys("ArrowLeft", "Alt+ArrowDown")
    page.keyboard.type("gasket leak 5064")
    expect(editor.dialog).to_contain_text("1 rate")
    editor.keys("ArrowDown", "Enter")

    editor.expect_phi("6.00e-9")
    (stored,) = editor.document()["components"]
    assert stored["failure_rate"] == "feshm-5064/gasket/leak"
    assert stored["leak"] == {"orifice": {"area": "10 mm^2", "model": "frozen"}}


def test_a_piping_run_becomes_rows(table_of, page):
    editor = table_of(sources=[TANK])

    editor.press("Add a piping run")
    editor.fill(editor.dialog, Name_of_the_run="Fill", Length="100 m", Bore="1 in", Valves="2")
    editor.press("Add the rows")
    expect(editor.dialog.get_by_label("Hole of a valve leak")).to_be_focused()
    page.keyboard.type("10 mm^2")
    expect(editor.dialog).to_contain_text("This makes 4 rows.")
    editor.press("Add the rows")

    expect(editor.cell(4, "rate")).to_have_text("1.00 × 10⁻⁹")
    assert editor.column("failure_mode") == ["small leak", "rupture", "external leak", "rupture"]


def test_a_thousand_rows_are_not_all_drawn_but_all_reached(table_of, page):
    editor = table_of(*(row(f"Item {number}") for number in range(1, 1001)))

    editor.go_to("components[899].count")
    editor.keys("0", "Enter")

    editor.expect_phi("2.00e-6")
    expect(editor.cell(900, "name")).to_be_in_viewport()
    assert editor.grid.get_by_role("row").count() < 60
    counts = [stored["count"] for stored in editor.document()["components"]]
    assert (len(counts), counts.index(0)) == (1000, 899)


def test_an_older_answer_never_shows_as_current(table_of, page):
    editor = table_of(row("a"))
    held = []
    page.route("**/check/", lambda route: held.append(route))

    with page.expect_request("**/check/"):
        editor.type_in(1, "count", "25")
    editor.saved()
    with page.expect_request("**/check/"):
        held[0].continue_()

    expect(editor.bar.locator(".state")).to_have_text("Calculating…")
    expect(editor.bar.locator(".phi")).to_contain_text("2.00 × 10⁻⁹")
    held[1].continue_()
    editor.expect_phi("5.00e-8")


def test_a_paste_or_a_deletion_that_lowers_a_class_is_saved_only_once_it_is_confirmed(table_of, site):
    editor = table_of(row("a", rate="0.1 /h"), row("b", rate="1e-4 /h"), row("c"))

    def stored():
        return [each["name"] for each in site.json("GET", f"assessments/{editor.pk}/document/")["components"]]

    editor.keys("Shift+ArrowDown", "Control+Delete")
    expect(editor.dialog).to_contain_text("Normal operation: class 2 → class 0.")
    editor.keys("Control+s")
    editor.page.wait_for_timeout(1500)
    assert stored() == ["a", "b", "c"]
    editor.keys("Enter")
    editor.expect_phi("2.00e-4")

    editor.cell(1, "failure_rate").click(position={"x": 8, "y": 8})
    editor.paste("1e-4 /h\n1e-4 /h")
    expect(editor.dialog).to_contain_text("Normal operation: class 2 → class 1.")
    editor.press("Yes, lower the class")
    assert editor.document()["components"][0]["failure_rate"] == "1e-4 /h"
