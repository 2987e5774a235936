"""No typing is lost: not to a second editor, an expired sign-in, a dead server or a closed tab."""

import pytest
from playwright.sync_api import expect

from tests.browser.editor.editing import Editor
from tests.factories import small_document


@pytest.fixture
def editor(site, page, sign_in):
    return Editor(site, sign_in(page, "engineer")).file(small_document())


@pytest.fixture
def colleague(site, new_page, sign_in, editor, allowed_errors):
    allowed_errors.append("status of 412")
    return Editor(site, sign_in(new_page(), "officer")).open(editor.pk)


@pytest.mark.parametrize(
    ("choice", "title", "volume"),
    [
        ("Combine both", "Mine", "9000 ft^3"),
        ("Keep mine, and drop theirs", "Mine", "10000 ft^3"),
        ("Take theirs, and drop mine", None, "9000 ft^3"),
    ],
)
def test_a_stale_save_shows_what_changed_and_keeps_the_typing(editor, colleague, page, choice, title, volume):
    colleague.fill(Volume="9000 ft^3")
    theirs = colleague.document()

    editor.fill(Title_of_the_assessment="Mine")

    expect(page.get_by_role("alert")).to_contain_text("Area › volume 10000 ft^3 → 9000 ft^3")
    expect(page.get_by_label("Title of the assessment")).to_have_value("Mine")
    assert editor.site.json("GET", f"assessments/{editor.pk}/document/") == theirs
    editor.press(choice)
    editor.saved()
    stored = editor.site.json("GET", f"assessments/{editor.pk}/document/")
    assert (stored.get("title"), stored["area"]["volume"]) == (title, volume)
    expect(page.get_by_label("Volume", exact=True)).to_have_value(volume)


def test_keeping_ones_own_version_lowers_no_class_unasked(editor, colleague, page):
    """Against 10 cfm, the leak is fatal with the fan too: φ is its rate, 1e-6 /h."""
    colleague.go_to("fans[0].flow").fill("10 cfm")
    theirs = colleague.document()
    editor.fill(Title_of_the_assessment="Mine")

    editor.press("Keep mine, and drop theirs")
    expect(editor.dialog).to_contain_text("class 1 → class 0")
    editor.press("Cancel", within=editor.dialog)
    assert editor.site.json("GET", f"assessments/{editor.pk}/document/") == theirs
    editor.press("Combine both")
    expect(page.get_by_role("button", name="Combine both")).to_have_count(0)
    stored = editor.document()
    assert (stored["title"], stored["fans"][0]["flow"]) == ("Mine", "10 cfm")


def test_an_expired_sign_in_loses_nothing(editor, page, sign_in, allowed_errors):
    allowed_errors.append("status of 403")
    page.context.clear_cookies(name="sessionid")

    editor.fill(Title_of_the_assessment="Typed while signed out")

    expect(page.get_by_role("alert")).to_contain_text("Your sign-in has expired")
    editor.expect_out_of_date()
    sign_in(page.context.new_page(), "engineer")
    editor.saved()
    editor.expect_phi("2.00e-9")
    assert editor.document()["title"] == "Typed while signed out"


def test_a_tab_closed_while_the_server_is_dead_loses_nothing(editor, page, allowed_errors):
    allowed_errors.append("ERR_CONNECTION_REFUSED")
    page.route("**/edit/*/", lambda route: route.abort("connectionrefused"))
    editor.fill(Title_of_the_assessment="Typed with no server", Volume="nine")
    expect(page.get_by_role("alert")).to_contain_text("The server cannot be reached")
    editor.expect_out_of_date()
    # The page is killed, so it has no last chance to save.
    page.evaluate("() => { window.fetch = () => new Promise(() => {}) }")
    again = Editor(editor.site, page.context.new_page())
    page.close()

    again.open(editor.pk)

    expect(again.page.get_by_text("Your unsaved typing")).to_be_visible()
    expect(again.page.get_by_label("Volume", exact=True)).to_have_value("nine")
    again.fill(Volume="9000 ft^3")
    assert again.document()["title"] == "Typed with no server"
    assert again.page.evaluate("localStorage.length") == 0


def test_a_save_whose_reply_is_lost_is_no_conflict(editor, page, allowed_errors):
    allowed_errors.extend(["ERR_CONNECTION_RESET", "status of 412"])

    def lose_the_reply(route):
        assert route.fetch().ok
        route.abort("connectionreset")

    page.route("**/save/", lose_the_reply, times=1)
    editor.fill(Title_of_the_assessment="First")
    expect(page.get_by_role("alert")).to_contain_text("Not saved")

    editor.fill(Title_of_the_assessment="Second")

    assert editor.document()["title"] == "Second"


def test_a_link_waits_for_the_save(editor, page):
    editor.fill(Title_of_the_assessment="Just typed")

    page.get_by_role("link", name="See the assessment").click()

    expect(page.get_by_role("heading", level=1)).to_contain_text("Just typed")
