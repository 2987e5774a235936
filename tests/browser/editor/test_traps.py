"""Ways in which the editor could lead an engineer to a class that is too low, or lose their typing."""

import pytest
from playwright.sync_api import expect

from tests.browser.editor.editing import Editor, phi_shown
from tests.factories import small_document, two_mode_document
from tests.real.browsing import PHONE


@pytest.fixture
def editor(site, page, sign_in):
    return Editor(site, sign_in(page, "engineer"))


def modes_of_rows(editor):
    return [row.get("modes") for row in editor.document()["components"]]


def test_a_new_mode_counts_every_row_and_a_duplicate_leaves_out_no_more(editor, page, assert_accessible):
    tree = two_mode_document()
    tree["modes"][1]["fans"] = {"EF-1": 0}
    editor.file(tree, "modes")

    editor.press("Duplicate this mode", within=page.get_by_role("group", name="Mode 2"))
    page.keyboard.type("Topping up")
    editor.press("Add a mode")

    copy, new = (page.get_by_role("group", name=f"Mode {number}") for number in (3, 4))
    expect(copy.locator(".left-out")).to_have_text("Leaves out fans: EF-1.")
    expect(new).to_contain_text("leaves out no row and no fan")
    assert editor.document()["modes"][2] == {"name": "Topping up", "fans": {"EF-1": 0}}
    assert modes_of_rows(editor) == [None, ["Filling", "Topping up", "Mode 4"]]
    assert_accessible(page)
    idle = page.get_by_role("group", name="Mode 1")
    expect(idle).to_contain_text("Leaves out 1 of 2 rows: 2 Fill line")
    editor.press("Count them in this mode", within=idle)
    expect(idle).to_contain_text("leaves out no row and no fan")
    assert modes_of_rows(editor) == [None, ["Filling", "Topping up", "Mode 4", "Idle"]]


def test_the_only_fan_deleted_and_added_again_does_not_run_with_the_fans_off(editor, page):
    modes = [{"name": "Running"}, {"name": "Fans off", "fans": {"EF-1": 0}}]
    editor.file(small_document(modes=modes), "ventilation")

    editor.press("Delete this fan")
    editor.press("Delete", within=editor.dialog)
    editor.press("Add a fan")
    editor.press("Add the fan")
    expect(page.get_by_role("group", name="Fan 1")).to_be_visible()
    editor.fill(Name="EF-1", Direction="exhaust", Flow_of_each_fan="2000 cfm", Fan_fails_when_needed="2e-3")

    assert editor.document()["modes"] == [modes[0], {"name": "Fans off", "fans": "none"}]
    editor.expect_phi("1.00e-6")
    page.get_by_role("link", name="Modes").first.click()
    expect(page.get_by_label("No fan runs").last).to_be_checked()
    page.get_by_label("No fan runs").last.uncheck()
    assert editor.document()["modes"][1] == {"name": "Fans off"}


def test_a_new_fan_does_not_run_in_a_mode_that_lists_its_own(editor, page):
    modes = [{"name": "Running"}, {"name": "Fans off", "fans": {"EF-1": 0}}]
    editor.file(small_document(modes=modes), "ventilation")

    editor.press("Add a fan")
    expect(editor.dialog.get_by_label("Running")).to_be_checked()
    editor.press("Add the fan")
    expect(page.get_by_role("group", name="Fan 2")).to_be_visible()
    editor.fill(Name="EF-2", Direction="exhaust", Flow_of_each_fan="2000 cfm", Fan_fails_when_needed="2e-3")

    assert editor.document()["modes"] == [modes[0], {"name": "Fans off", "fans": {"EF-1": 0, "EF-2": 0}}]
    # With no fan F is 1, so φ is the hose's own rate.
    editor.expect_phi("1.00e-6")


def test_typed_pasted_and_piping_rows_are_asked_for_their_modes(editor, page, assert_accessible):
    tank = {"name": "Tank", "gas": "nitrogen", "pressure": "35 psig", "temperature": "saturated liquid"}
    editor.file(two_mode_document() | {"sources": [tank]}, "components[2]")
    question = page.get_by_role("group", name="Modes of new rows")

    def answer(asked, *left_out):
        expect(question).to_contain_text(asked)
        for mode in left_out:
            question.get_by_label(mode).uncheck()
        editor.press("Set the modes")
        expect(question).to_have_count(0)

    editor.keys(*"Valve", "Tab", "Tab", "Tab", *"1e-6 /h", "Tab", *"9 scfm", "Enter")
    assert_accessible(page)
    answer("does the new row 3 belong", "Idle")
    editor.paste("Name\tFailure rate\tLeak\nA\t1e-6 /h\t9 scfm\nB\t1e-6 /h\t9 scfm\n")
    answer("do the 2 new rows belong")
    editor.press("Add a piping run")
    editor.fill(editor.dialog, Name_of_the_run="Supply", Length="30 m", Bore="1 in")
    editor.press("Add the rows")
    answer("new row", "Filling")

    modes = modes_of_rows(editor)
    assert modes[:5] == [None, ["Filling"], ["Filling"], None, None]
    assert {tuple(each) for each in modes[5:]} == {("Idle",)}
    editor.go_to("components[0]")
    editor.keys("Control+Delete", "Control+z")
    expect(editor.cell(1, "name")).to_have_text("Hose")
    expect(question).to_have_count(0)


def test_the_bar_names_the_highest_class_however_many_modes_come_before_it(editor, page):
    tree = two_mode_document()
    tree["modes"][:0] = [{"name": f"Quiet mode number {number}"} for number in range(8)]
    editor.file(tree)
    highest = editor.bar.locator(".highest")

    for size in (page.viewport_size, PHONE):
        page.set_viewport_size(size)
        expect(highest).to_contain_text("Highest: Filling")
        expect(highest.locator(".odh-class")).to_have_text("Class 1")
        expect(highest.locator(".odh-class")).to_be_in_viewport(ratio=1)
    # (1e-6 + 1e-4) /h × the fan's 0.002.
    expect(highest.locator(".phi")).to_have_text(phi_shown("2.02e-7"))


def test_escape_keeps_the_typing_of_every_dialog_and_redo_that_of_cancel(editor, page):
    editor.file(small_document(), "components[0]")

    def close(how):
        how()
        expect(page.locator("dialog")).to_have_count(0)

    editor.press("Open the row")
    editor.fill(editor.dialog, Basis="Counted on the drawing.")
    close(lambda: editor.keys("Escape"))
    editor.go_to("components[0].leak")
    editor.keys("Alt+ArrowDown")
    editor.fill(editor.dialog, Flow="90 scfm")
    close(lambda: editor.keys("Escape"))
    editor.press("Open the row")
    editor.fill(editor.dialog, Count="7")
    close(lambda: editor.press("Cancel"))
    assert editor.column("count") == ["1"]
    editor.press("Redo")
    editor.press("Add a piping run")
    editor.fill(editor.dialog, Name_of_the_run="LN2 supply")
    close(lambda: editor.keys("Escape"))

    (row,) = editor.document()["components"]
    assert (row["basis"], row["leak"], row["count"]) == ("Counted on the drawing.", "90 scfm", 7)
    page.reload()
    editor.press("Add a piping run")
    expect(editor.dialog.get_by_label("Name of the run")).to_have_value("LN2 supply")


def test_typing_outlasts_leaving_the_review_tab(editor, page):
    editor.file(small_document())
    page.get_by_role("link", name="Review and submit").click()
    answer, comment = page.get_by_label("Your answer").first, page.get_by_label("New comment")
    page.wait_for_load_state()
    answer.fill("The fan is tested\nmonthly.")
    comment.fill("Which hose?")
    page.get_by_label("About").select_option(label="Row 1: Hose")

    for tab in ("Inputs", "Review"):
        page.get_by_role("link", name=tab, exact=True).click()

    expect(answer).to_have_value("The fan is tested\nmonthly.")
    editor.press("Add the comment")
    expect(page.locator("#comments li")).to_contain_text("Row 1: Hose")
    expect(answer).to_have_value("The fan is tested\nmonthly.")
    expect(comment).to_have_value("")
    editor.press("Save the answers")
    expect(page.get_by_role("status")).to_contain_text("Your answers are saved")
    page.wait_for_load_state()
    assert page.evaluate("localStorage.length") == 0


def test_a_returned_draft_shows_the_reason_and_each_comment_at_its_row(
    editor, site, page, new_page, sign_in, assert_accessible
):
    editor.file(two_mode_document())
    page.get_by_role("link", name="Review and submit").click()
    page.wait_for_url("**/review/")
    for answer in page.get_by_label("Your answer").all():
        answer.fill("Considered.")
    editor.press("Submit for review")
    expect(page.get_by_role("status")).to_contain_text("is submitted")
    officer = sign_in(new_page(), "officer")
    officer.goto(f"/assessments/{editor.pk}/review/?row=1")
    officer.get_by_label("New comment").fill("Is <b>this</b> rate ours?")
    officer.get_by_role("button", name="Add the comment").click()
    expect(officer.locator("#comments li")).to_contain_text("Row 2: Fill line")
    officer.get_by_role("heading", name="Return it").click()
    officer.get_by_label("Reason for the return").fill("Use our own rates.")
    officer.get_by_role("button", name="Return to the author").click()
    expect(officer.get_by_role("status")).to_contain_text("is returned")

    editor.open(editor.pk, "components[0]")
    notices, commented = page.locator("#notices"), editor.grid.locator(".commented .row-number")
    expect(notices).to_contain_text("Use our own rates.")
    expect(commented).to_have_text("2")
    editor.keys("Control+Shift+Enter")
    editor.type_in(3, "name", "Transfer line")
    editor.type_in(3, "failure_rate", "2e-4 /h")
    editor.document()
    for _ in ("as typed", "as stored"):
        expect(commented).to_have_text("3")
        notices.get_by_role("link", name="Row 3 (Transfer line)").click()
        expect(page.locator("#cell-bar")).to_contain_text("Demo officer: Is <b>this</b> rate ours?")
        page.reload()
    assert_accessible(editor.settled().page)
    officer.reload()
    expect(officer.locator("#comments li")).to_contain_text("Row 3: Transfer line (then Row 2: Fill line)")
