"""Driving the editor as an engineer does."""

from itertools import count

from playwright.sync_api import expect

_codes = count(1)


def new_code():
    return f"EDIT-{next(_codes)}"


def phi_shown(text):
    """`8.90e-9` as the editor writes it."""
    mantissa, exponent = text.split("e")
    return f"φ {mantissa} × 10{exponent.translate(str.maketrans('-0123456789', '⁻⁰¹²³⁴⁵⁶⁷⁸⁹'))} /h"


class Editor:
    def __init__(self, site, page):
        self.site, self.page = site, page
        self.bar = page.locator("#result-bar")
        self.grid = page.get_by_role("grid")
        self.dialog = page.get_by_role("dialog").last

    def start(self, name, volume, starter="Nothing"):
        self.page.goto("/assessments/new/editor/")
        self.page.get_by_role("radio", name=starter).check()
        self.page.get_by_label("Name of the area").fill(name)
        self.page.get_by_label("Code", exact=True).fill(new_code())
        self.page.get_by_label("Division").select_option("PPD")
        self.page.get_by_label("Volume").fill(volume)
        self.press("Start the draft")
        self.page.wait_for_url("**/edit/")
        self.pk = int(self.page.url.split("/")[-3])
        return self.settled()

    def file(self, tree, place=""):
        """Files the document under a code of its own, and opens it."""
        pk = self.site.file_draft(tree | {"area": tree["area"] | {"code": new_code()}})["id"]
        return self.open(pk, place)

    def open(self, pk, place=""):
        self.pk = pk
        self.page.goto(f"/assessments/{pk}/edit/#{place}")
        return self.settled()

    def settled(self):
        self.page.locator("#result-bar:is([data-status=current], [data-status=invalid])").wait_for()
        return self

    def section(self, title):
        self.page.get_by_role("navigation", name="Sections").get_by_role("link", name=title).click()
        expect(self.page.locator("#sections [aria-current]")).to_contain_text(title)

    def go_to(self, place):
        """Returns what has the focus afterwards."""
        self.page.evaluate(
            """place => new Promise(done => {
                history.replaceState(null, "", "#");
                addEventListener("hashchange", done, {once: true});
                location.hash = place;
            }).then(() => {})""",
            place,
        )
        return self.page.locator(":focus")

    def press(self, name, within=None):
        (within or self.page).get_by_role("button", name=name, exact=True).click()

    def fill(self, within=None, **labelled):
        """Each keyword is a field's label, with _ for a space."""
        for label, value in labelled.items():
            put((within or self.page).get_by_label(label.replace("_", " "), exact=True).last, value)

    def cell(self, number, key):
        """`number` counts the rows as they are shown, from 1."""
        return self.page.locator(f"#cell-{number - 1}-{key}")

    def column(self, key):
        return self.grid.locator(f".body .column-{key} > span").all_text_contents()[:-1]

    def type_in(self, number, key, text):
        self.cell(number, key).click(position={"x": 8, "y": 8})
        self.page.keyboard.type(text)
        self.page.keyboard.press("Enter")

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def paste(self, text):
        """Through the real clipboard."""
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.keys("Control+v")

    def expect_phi(self, text):
        expect(self.page.locator("#result-bar[data-status=current] .phi").first).to_have_text(phi_shown(text))

    def expect_out_of_date(self):
        expect(self.bar.locator(".state")).to_contain_text("Out of date")
        expect(self.bar.locator(".figures").first).to_have_css("text-decoration-line", "line-through")

    def saved(self):
        expect(self.page.locator("#save-state")).to_have_text("Saved")

    def document(self):
        self.keys("Control+s")
        self.saved()
        return self.site.json("GET", f"assessments/{self.pk}/document/")


def put(control, value):
    kind = control.evaluate("control => control.type")
    if kind == "select-one":
        control.select_option(value)
    elif kind == "checkbox":
        control.set_checked(value)
    else:
        control.fill(str(value))
