"""The API's viewer under the site's content security policy, and webhooks through a real worker."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.assessments.api.documents import two_modes
from tests.assessments.operation.webhooks.receiver import receiving
from tests.real.processes import wait_for

pytestmark = pytest.mark.browser


def test_a_route_is_tried_in_the_viewer(site, page, sign_in, assert_accessible):
    sign_in(page, "viewer")
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.get_by_role("link", name="API", exact=True).click()
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator(".modal-ux input").fill(site.token("viewer"))
    page.locator(".modal-ux .authorize").click()
    page.locator(".modal-ux .btn-done").click()

    page.get_by_text("Calculate a document").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"net_volume_ft3": 14000')
    assert [url for url in asked if not url.startswith((site.url, "data:", "blob:"))] == []

    page.get_by_role("button", name="Cancel").click()
    page.get_by_text("Calculate a document").click()
    page.get_by_text("Read an area's class").click()
    expect(page.locator(".responses-table")).to_be_visible()
    assert_accessible(page)


def test_a_webhook_hears_of_a_mode_and_of_its_lapse(site, page, sign_in, assert_accessible):
    site.file_approved(two_modes("WEBHOOK"))
    with receiving() as receiver:
        sign_in(page, "administrator").goto("/webhooks/")
        page.get_by_label("Name").fill("Control room")
        page.get_by_label("Address").fill(receiver.url)
        assert_accessible(page)
        page.get_by_role("button", name="Add webhook").click()
        expect(page.get_by_role("heading", name="Delivery log")).to_be_visible()

        def hears(odh_class):
            ours = [status for status in receiver.statuses if status["area"] == "WEBHOOK"]
            return ours and ours[-1]["odh_class"] == odh_class

        site.json("PUT", "status/WEBHOOK/mode/", json={"mode": "Warm"})
        wait_for(lambda: hears(0), "the message of the mode")
        soon = datetime.now(UTC) + timedelta(seconds=1)
        site.json("PUT", "status/WEBHOOK/mode/", json={"mode": "Warm", "until": soon.isoformat()})
        wait_for(lambda: hears(1), "the message of its lapse")

        page.reload()
        expect(page.get_by_text("Delivered").first).to_be_visible()
        assert_accessible(page)
        page.on("dialog", lambda dialog: dialog.accept())
        page.get_by_role("button", name="Remove").click()
        expect(page.get_by_text("is removed")).to_be_visible()
