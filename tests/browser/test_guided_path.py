"""From the first page to submission, on a phone."""

import pytest
from playwright.sync_api import expect

from tests.browser.editor.editing import Editor
from tests.browser.guiding import Guide
from tests.real.browsing import PHONE


@pytest.fixture
def phone(new_page, sign_in):
    return sign_in(new_page(viewport=PHONE), "engineer")


def add_dewar(guide, size):
    guide.pick("Dewar")
    guide.choose("Which gas", "Liquid nitrogen")
    guide.choose("How much does it hold", size)
    guide.choose("How often is liquid", "Weekly")
    guide.choose("Does someone always stay", "Yes")
    guide.choose("Does it travel in a lift", "No")


def test_one_dewar_takes_twelve_values_and_each_page_fits_and_is_accessible(phone, assert_accessible):
    def look(_):
        assert_accessible(phone)
        assert phone.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], phone.url

    guide = Guide(phone, look)
    guide.room("Dewar room", (4, 3, 3))
    add_dewar(guide, "160 L")
    expect(phone.locator("#preview")).to_contain_text("With this, the room is Class")
    guide.add()
    expect(guide.answer()).to_contain_text("empties at once into the whole room, oxygen falls to zero")
    assert (guide.submit(), guide.values) == (0, 12)


def test_the_nmr_room_takes_under_thirty_values(phone):
    guide = Guide(phone)
    guide.room("NMR room", (8, 6, 3.5))
    guide.pick("Gas cylinders")
    guide.choose("Which gas", "Nitrogen")
    guide.choose("How large is one cylinder", "Shoulder high: 50 L at 200 bar")
    guide.type("How many are there", "4")
    guide.choose("Are several joined", "No")
    guide.choose("How much gas does each", "None")
    guide.add()
    add_dewar(guide, "240 L")
    guide.add()
    for has_pipe in ("No", "Yes"):
        guide.pick("Magnet")
        guide.choose("How much liquid helium", "120 L")
        guide.choose("How much liquid nitrogen", "100 L")
        guide.choose("Does a quench pipe", has_pipe)
        guide.choose("How often is its helium", "Every 3 months")
        guide.add()
    guide.answer()
    assert guide.submit() <= 3
    assert guide.values <= 30


def test_a_remedy_is_tried_and_kept_and_the_editor_takes_it_from_there(
    site, page, sign_in, assert_accessible
):
    guide = Guide(sign_in(page, "engineer"))
    guide.room("Magnet room", (8, 6, 3.5))
    add_dewar(guide, "240 L")
    guide.add()
    expect(guide.answer().locator(".huge")).to_have_text("Class 1")
    guide.go_on("A smaller dewar", "link")
    assert_accessible(page)
    guide.go_on("Keep this change")
    expect(page.locator(".huge")).to_have_text("Class 0")

    guide.go_on("Open the full editor", "link")
    editor = Editor(site, page).settled()
    editor.pk = int(page.url.split("/")[-3])
    assert_accessible(page)
    page.get_by_label("How much does it hold?").fill("200 L")
    editor.section("Sources")
    expect(page.get_by_label("Inventory")).to_have_value("200 L liquid")
    page.get_by_label("Inventory").fill("210 L liquid")
    editor.section("Equipment")
    editor.press("Keep them as my own")
    expect(page.get_by_text("Its rows under Components")).to_have_count(0)
    document = editor.document()
    assert "equipment" not in document
    assert document["sources"][0]["inventory"] == "210 L liquid"
    assert document["conditions"] == ["Someone stays with each fill at “Dewar” until its valve is shut."]

    editor.press("Dry ice")
    page.get_by_label("What is the most that is ever here?").fill("5 kg")
    editor.keys("Tab")
    expect(page.get_by_text("Its rows under Components: 1.")).to_be_visible()
    editor.press("Delete it")
    expect(page.get_by_text("Its rows under Components")).to_have_count(0)
    assert editor.document() == document


def add_incubator_gas(guide):
    guide.pick("Gas cylinders")
    guide.choose("Which gas", "Carbon dioxide")
    guide.choose("How large is one cylinder", "Shoulder high, of carbon dioxide: 34 kg")
    guide.type("How many are there", "2")
    # 34 kg is 656 scf, in 2,119 ft³.
    expect(guide.page.locator("#field-size")).to_contain_text("34 kg, fills 31 % of the room")
    guide.add()


def add_biobank(guide):
    add_dewar(guide, "240 L")
    guide.add()
    guide.pick("Nitrogen freezer")
    guide.choose("How much liquid does it hold", "120 L")
    guide.type("How many are there", "2")
    guide.choose("Does it fill itself", "Yes")
    guide.choose("Which dewar or line", "Dewar")
    guide.choose("How often is each one filled", "Weekly")
    guide.choose("How much liquid goes in", "25 L")
    guide.add()


def add_dry_ice(guide):
    guide.pick("Dry ice")
    guide.choose("What is the most", "5 kg")
    guide.choose("Is it kept in an insulated chest", "Yes")
    guide.add()


@pytest.mark.parametrize(
    ("room", "add", "caution"),
    [
        (("Cell culture", (5, 4, 3)), add_incubator_gas, "It needs an alarm of its own"),
        (("Biobank", (8, 6, 3)), add_biobank, "People must take precautions"),
        (("Cold room", (4, 3, 2.5), "No", "Yes"), add_dry_ice, "It needs an alarm of its own"),
    ],
    ids=["cell culture", "biobank", "cold room"],
)
def test_other_rooms_reach_submission(phone, room, add, caution):
    guide = Guide(phone)
    guide.room(*room)
    add(guide)
    expect(guide.answer()).to_contain_text(caution)
    assert guide.submit() <= 3
