"""An officer's round on a phone: a condition, a monitor, an alarm and its release."""

from playwright.sync_api import expect

from tests.assessments.oversight.making import watched_document
from tests.real.browsing import PHONE

AREA = "ROUND"
TABLE = f"Serial,Area,Interval,Cell,Last calibrated\nR-1,{AREA},6 months,capillary,2020-01-05\n"


def test_an_officers_round(site, new_page, sign_in, assert_accessible):
    submitted = site.file_submitted(
        watched_document(AREA, "helium") | {"conditions": ["Keep the door open."]}
    )
    page = sign_in(new_page(viewport=PHONE), "officer")

    def press(name, role="button"):
        """Checks the page that it leaves."""
        assert_accessible(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], page.url
        with page.expect_navigation():
            page.get_by_role(role, name=name).first.click()

    page.goto(f"/assessments/{submitted['id']}/review/")
    page.get_by_text("Add conditions").click()
    page.get_by_label("Condition 1").fill("Fit a quench pipe.")
    page.get_by_label("Due by").first.fill("2020-06-01")
    page.locator("input[name=password]").fill(site.passwords["officer"])
    press("Sign and approve")
    page.goto(f"/areas/{AREA}/")
    expect(page.get_by_text("Condition overdue.")).to_be_visible()
    press("Fit a quench pipe.", "link")
    page.get_by_label("How was it met?").fill("It was fitted.")
    press("Close it")

    press("Monitors", "link")
    press("Import", "link")
    page.get_by_label("Table").set_input_files(
        {"name": "m.csv", "mimeType": "text/csv", "buffer": TABLE.encode()}
    )
    press("Preview")
    press("Import them")
    press("R-1", "link")
    expect(page.get_by_text("Do not rely on this monitor.")).to_be_visible()
    press("It passed")
    press("Yes, lower the class")
    press(AREA, "link")

    press("Inspect", "link")
    page.get_by_role("group", name="Keep the door open.").get_by_label("It does not").check()
    press("Record the inspection")
    expect(page.get_by_text("Does not hold: Keep the door open.")).to_be_visible()

    press("Report an alarm", "link")
    page.get_by_label("Lowest reading").fill("15.2")
    press("Report the alarm")
    expect(page.locator(".do-not-enter")).to_be_visible()
    press("See the alarm and release the area", "link")
    page.get_by_label("How do you know that it is safe?").fill("20.9 % at the floor.")
    press("Release the area")
    expect(page.locator(".do-not-enter")).to_have_count(0)
    expect(page.get_by_text("Oxygen was lower than predicted.")).to_be_visible()
