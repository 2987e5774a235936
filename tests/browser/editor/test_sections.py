"""The editor's other sections, and that all of them are accessible."""

import re

import pytest
from playwright.sync_api import expect

from tests.assessments.filing.editor.drawings import pdf, picture
from tests.browser.editor.editing import Editor
from tests.factories import case, small_document
from tests.real.browsing import DESKTOP, PHONE


@pytest.fixture
def editor(site, page, sign_in):
    return Editor(site, sign_in(page, "engineer"))


def named_document():
    hose = {"name": "Hose", "failure_rate": "1e-6 /h", "leak": "100 scfm"}
    return small_document(
        zones=[{"name": "Pit", "volume": "100 ft^3"}],
        sources=[{"name": "Dewar", "gas": "argon"}, {"name": "Dewar 1", "gas": "helium"}],
        modes=[
            {"name": "Idle", "fans": {"EF-1": 0}, "sources": {"Dewar": {"inventory": "1 kg"}}},
            {"name": "Filling", "sources": {"Dewar 1": {"inventory": "2 kg"}}},
        ],
        components=[
            hose | {"source": "Dewar", "zone": "Pit", "modes": ["Idle"]},
            hose | {"source": "Dewar 1", "modes": ["Idle", "Filling"]},
        ],
    )


def test_a_new_name_carries_its_references_and_no_others(editor, page):
    editor.file(named_document())

    # On its way this name is the other source's, and the others are empty.
    editor.go_to("sources[0].name").press("End")
    page.keyboard.type(" 12")
    for place, name in [("zones[0]", "Trench"), ("fans[0]", "__proto__"), ("modes[0]", "Filling up")]:
        editor.go_to(f"{place}.name").clear()
        page.keyboard.type(name)

    stored = editor.document()
    assert [(row["source"], row.get("zone"), row["modes"]) for row in stored["components"]] == [
        ("Dewar 12", "Trench", ["Filling up"]),
        ("Dewar 1", None, ["Filling up", "Filling"]),
    ]
    assert stored["modes"] == [
        {"name": "Filling up", "fans": {"__proto__": 0}, "sources": {"Dewar 12": {"inventory": "1 kg"}}},
        {"name": "Filling", "sources": {"Dewar 1": {"inventory": "2 kg"}}},
    ]


def test_a_deletion_never_drops_or_widens_a_row_in_silence(editor, page):
    editor.file(named_document())

    def delete(section, noun, fate=None):
        editor.section(section)
        page.get_by_role("button", name=f"Delete this {noun}").first.click()
        expect(editor.dialog).to_contain_text("Rows that depend on it: 1")
        if fate:
            editor.dialog.get_by_label(fate).check()
        editor.press("Delete", within=editor.dialog)
        expect(page.get_by_text("Rows that depend on it")).to_have_count(0)

    for section, noun, column in [
        ("Modes", "mode", "modes"),
        ("Sources", "source", "source"),
        ("Area", "zone", "zone"),
    ]:
        delete(section, noun)
        editor.expect_out_of_date()
        expect(editor.bar).to_contain_text(f"1 to correct: Row 1 (Hose) › {column}")
        editor.press("Undo")
    delete("Modes", "mode", "Move them to “Filling”")
    editor.press("Yes, lower the class")
    assert [row["modes"] for row in editor.document()["components"]] == [["Filling"], ["Filling"]]
    delete("Sources", "source", "Delete them too")
    editor.press("Yes, lower the class")
    assert [row["source"] for row in editor.document()["components"]] == ["Dewar 1"]


def test_a_finding_leads_to_its_cause(editor, page):
    editor.file(small_document(detection={"threshold": "17 %", "unavailability": 0.002}))

    editor.bar.get_by_role("link", name="1 blocking finding").click()
    page.locator(".findings li", has_text="Blocking").get_by_role("link").click()

    expect(page.get_by_label("Alarm threshold")).to_be_focused()
    editor.fill(Alarm_threshold="19.5")
    expect(page.get_by_label("Alarm threshold")).to_have_accessible_description(re.compile("has no unit"))
    editor.fill(Alarm_threshold="19.5 %")
    editor.expect_phi("2.00e-9")
    expect(editor.bar).not_to_contain_text("blocking")


def test_the_preview_shows_markdown_and_runs_nothing(editor, page):
    editor.file(small_document(), "discussion.gas_dynamics")

    page.keyboard.insert_text("**Heavy** gas <img src=x onerror=alert(1)> [a](javascript:alert(1))")

    preview = page.get_by_label("Preview of Gas dynamics")
    expect(preview.locator("strong")).to_have_text("Heavy")
    expect(preview).to_contain_text("<img src=x")
    expect(preview.locator("img, a")).to_have_count(0)


def test_drawings_are_attached_and_removed(editor, page, allowed_errors):
    allowed_errors.append("status of 400")
    editor.file(small_document(), "attachments")
    files = {"plan.png": picture(), "cut.pdf": pdf()[:-60], "P&ID #2.pdf": pdf()}

    page.get_by_label("Attach files").set_input_files(
        [{"name": name, "mimeType": "application/pdf", "buffer": data} for name, data in files.items()]
    )

    links = page.locator(".attachments a")
    expect(links).to_have_text(["plan.png", "P&ID #2.pdf"])
    expect(page.locator(".notice.error")).to_contain_text("cut.pdf was not attached. The file is damaged")
    assert page.request.get(links.first.get_attribute("href")).body() == picture()
    page.once("dialog", lambda question: question.accept())
    editor.press("Remove plan.png")
    expect(links).to_have_text(["P&ID #2.pdf"])
    editor.go_to("title").fill("Saved after the uploads")
    assert editor.document()["title"] == "Saved after the uploads"


def test_a_starter_warns_until_its_examples_are_gone(editor, page):
    editor.start("Laser lab", "60000 ft^3", "Refrigerator building")
    warning = page.get_by_text("example text or figures are still in").filter(visible=True)
    for section in ("Area", "Findings"):
        editor.section(section)
        expect(warning).to_have_count(1)
    page.get_by_role("link", name="Review and submit").first.click()
    expect(page.get_by_label("Your answer to starter-figures")).to_have_attribute("required", "")
    expect(warning).to_have_count(1)

    editor.open(editor.pk, "components[0]")
    editor.keys("Control+a", "Control+Delete")
    for section, noun in [("Sources", "source"), ("Ventilation", "fan")]:
        editor.section(section)
        for _ in page.get_by_role("button", name=f"Delete this {noun}").all():
            page.get_by_role("button", name=f"Delete this {noun}").first.click()
    editor.section("Discussion")
    for part in page.locator("#section textarea").all():
        part.clear()

    expect(warning).to_have_count(0)


def test_a_first_place_unfolds_the_height_that_it_needs(editor, page):
    editor.file(small_document())
    height = page.get_by_label("Height of the room")
    expect(height).to_have_count(0)

    page.get_by_text("Places, where gas may form layers").click()
    editor.press("Add a place")

    expect(height).to_be_visible()
    expect(height).to_have_accessible_description(re.compile("Places need the area's height"))
    expect(editor.bar.get_by_role("link", name="Place 1 › height", exact=True)).to_be_visible()


def test_a_comma_parts_two_heights_only_if_they_have_the_same_unit(editor):
    editor.file(small_document(detection={"threshold": "19.5 %", "unavailability": "1e-3"}))
    heights = editor.go_to("detection.heights")

    heights.fill("5 ft, 6 in")
    editor.expect_out_of_date()
    heights.fill("0.3 m, 1.5 m,2 m; 8 ft")

    assert editor.document()["detection"]["heights"] == ["0.3 m", "1.5 m", "2 m", "8 ft"]


def test_every_part_is_accessible_and_fits_a_phone(editor, page, assert_accessible):
    def check():
        assert_accessible(page)
        page.set_viewport_size(PHONE)
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], page.url
        page.set_viewport_size(DESKTOP)

    page.goto("/assessments/new/editor/")
    check()
    editor.file(case("every-feature"))
    for tab in page.locator("#sections a").all():
        tab.click()
        check()
    editor.go_to("components[2].failure_rate")
    page.keyboard.type("valve")
    expect(page.get_by_role("option").filter(has_text="Valve").first).to_be_visible()
    editor.expect_out_of_date()
    check()
    editor.keys("Tab")
    for name, sign in [
        ("Open the leak calculator", "Area of the hole"),
        ("Open the row", "Only in these modes"),
        ("Add a piping run", "Bore"),
    ]:
        editor.press(name)
        expect(editor.dialog).to_contain_text(sign)
        check()
        editor.press("Cancel")
    editor.go_to("power.unavailability")
    editor.press("Search the library: Power is off when needed")
    expect(editor.dialog).to_contain_text("Compressor")
    check()
