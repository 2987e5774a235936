"""A technician at a fan, with a phone."""

import pytest
from playwright.sync_api import expect

from tests.assessments.operation.in_force.making import PAIR, SPARE, fans_document
from tests.browser.test_every_page import OVERFLOW
from tests.real import browsing

pytestmark = pytest.mark.browser


def test_tests_and_outages_are_recorded_on_a_phone(
    site, new_page, sign_in, assert_accessible, allowed_errors
):
    site.file_approved(fans_document("FAN-ROOM"))
    page = sign_in(new_page(viewport=browsing.PHONE), "engineer")

    def check():
        assert_accessible(page)
        assert page.evaluate(OVERFLOW) <= 0, page.url

    page.goto("/areas/FAN-ROOM/")
    page.get_by_role("link", name="Test log").click()
    page.get_by_text("Another time, or a comment").first.click()
    allowed_errors.append("400")
    page.get_by_label("Tested at").first.press("Enter")
    expect(page.get_by_text("Say whether it passed or failed.")).to_be_visible()
    page.get_by_role("button", name=f"It passed: {SPARE}").click()
    expect(page.get_by_text("Not tracked yet")).to_have_count(1)

    page.get_by_role("button", name=f"It failed… {PAIR}").click()
    expect(page.get_by_text("FAN-ROOM will be class 2")).to_be_visible()
    check()
    page.get_by_role("button", name="Record the failure").click()
    expect(page.get_by_text("Failed: out of service")).to_be_visible()
    check()
    page.get_by_role("link", name="All tests in TD").click()
    check()

    page.goto("/areas/FAN-ROOM/")
    page.get_by_role("heading", name="Report a safeguard out of service").click()
    page.get_by_label("Safeguard", exact=True).select_option(SPARE)
    page.get_by_label("Reason", exact=True).fill("Bearing.\nOn order.")
    page.get_by_role("button", name="Mark out of service").click()
    expect(page.get_by_text("FAN-ROOM will be class 3")).to_be_visible()
    page.get_by_role("button", name="Mark out of service").click()
    expect(page.get_by_text(f"Out of service: {SPARE}")).to_be_visible()
    check()

    # Enter in the field of the time recorded nothing.
    assert [test["passed"] for test in site.json("GET", "status/FAN-ROOM/tests/")["results"]] == [False, True]
    assert site.json("GET", "status/FAN-ROOM/")["out_of_service"][0]["reason"] == "Bearing.\nOn order."


def test_a_double_tap_and_an_ended_sign_in_lower_no_class(site, new_page, sign_in, assert_accessible):
    site.file_approved(fans_document("TAPPED"))
    site.json(
        "POST", "status/TAPPED/out-of-service/", "engineer", json={"safeguard": PAIR, "reason": "Belts."}
    )
    page = sign_in(new_page(viewport=browsing.PHONE), "engineer")

    page.goto("/areas/TAPPED/")
    page.get_by_role("button", name="One unit is back").dblclick()
    expect(page.get_by_text("This lowers a class.")).to_be_visible()
    assert_accessible(page)
    # Both at once, and past the page's own guard.
    page.evaluate(
        """() => {
            const form = document.querySelector("main form");
            const send = () => fetch(form.action, {method: "POST", body: new FormData(form)});
            return Promise.all([send(), send()]);
        }"""
    )
    page.get_by_role("button", name="Return to service").dblclick()
    expect(page.get_by_text("It counts once").first).to_be_visible()
    assert site.json("GET", "status/TAPPED/")["odh_class"] == 1

    page.goto("/areas/TAPPED/tests/")
    page.context.clear_cookies(name="sessionid")
    page.get_by_role("button", name=f"It failed… {SPARE}").click()
    page.locator("input[name=username]").fill("engineer")
    page.locator("input[name=password]").fill(site.passwords["engineer"])
    page.keyboard.press("Enter")
    expect(page.get_by_role("cell", name=SPARE)).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Send it now").click()
    page.get_by_role("button", name="Record the failure").click()
    expect(page.get_by_text("Failed: out of service")).to_be_visible()
    assert site.json("GET", "status/TAPPED/")["odh_class"] == 3
