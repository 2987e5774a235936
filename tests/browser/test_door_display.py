"""A door display on a site of its own, which the test stops. The browser's clock is the test's to move."""

import signal
import time
from datetime import UTC, datetime, timedelta
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.real.processes import ROOT
from tests.real.site import Site

FILL = """
from assessments.operation.services import areas, door_keys
from odhweb.accounts.models import Division, Role, User
from odhweb.accounts.services.tokens import create_token
from tests.factories import file_approved, two_mode_document

division = Division.objects.create(code="TD", name="Technical Division")
engineer, officer = (
    Role.objects.create(user=User.objects.create_user(kind), division=division, kind=kind).user
    for kind in ("engineer", "officer")
)
area = file_approved(engineer, officer, two_mode_document()).area
areas.set_mode(user=engineer, area=area, mode="Idle")
print(door_keys.address_on_sign(area))
"""
TURN_KEYS_OFF = "from assessments.models import DoorPolicy; DoorPolicy.objects.create(keys_are_off=True)"
COUNT_WAKE_LOCKS = """
window.wakeLocksAsked = 0;
navigator.wakeLock.request = () => Promise.reject(window.wakeLocksAsked++);
"""
TABLET = {"width": 1024, "height": 768}
# Longer than the longest wait between two polls.
POLL_MS = 11_001


@pytest.fixture
def site(tmp_path):
    with Site(tmp_path, demo=False, PYTHONPATH=str(ROOT), ODHWEB_EMERGENCY_NUMBER="3131") as running:
        yield running


def test_it_follows_the_class_and_assumes_the_worst_after_a_minute_without_the_site(
    site, new_page, allowed_errors, assert_accessible
):
    allowed_errors += ["ERR_CONNECTION_", "status of 404"]
    address = site.command("shell", "--command", FILL).split()[-1]
    page = new_page(viewport=TABLET)
    shown, link_state = page.locator(".door-panel:visible"), page.locator("#link-state")

    def next_poll(ends_with="response"):
        with page.expect_event(ends_with):
            page.clock.fast_forward(POLL_MS)

    def expect_class(odh_class, *, unconfirmed=False):
        expect(shown.locator(".odh-class")).to_have_text(f"Class {odh_class}")
        expect(shown.get_by_text("The class is unconfirmed")).to_have_count(int(unconfirmed))

    page.goto(address)
    assert_accessible(page)
    page.clock.install()
    page.get_by_role("link", name="Use this screen as a door display").click()
    expect_class(0)
    assert_accessible(page)
    page.clock.pause_at(time.time() + 3600)
    expect_class(0)

    site.json("PUT", "status/LAB-1/mode/", json={"mode": "Filling"})
    next_poll()
    expect_class(1)

    site.stop(signal.SIGKILL)
    for _ in range(5):
        next_poll(ends_with="requestfailed")
    expect_class(1)
    page.clock.run_for(60_000 - 5 * POLL_MS + 1000)
    expect_class(2, unconfirmed=True)
    expect(shown).to_contain_text("Never enter alone")
    expect(link_state).to_contain_text("cannot reach the site")
    assert page.evaluate("document.documentElement.scrollHeight") <= TABLET["height"]

    site.start(port=urlsplit(site.url).port)
    next_poll()
    expect_class(1)

    site.command("shell", "--command", TURN_KEYS_OFF)
    next_poll()
    expect_class(2, unconfirmed=True)
    expect(link_state).to_contain_text("replaced or turned off")


def test_a_timed_rise_is_announced_and_then_shown_with_no_site(site, new_page, allowed_errors):
    allowed_errors += ["ERR_FAILED"]
    address = site.command("shell", "--command", FILL).split()[-1]
    phone, tablet = new_page(), new_page(viewport=TABLET)
    tablet.add_init_script(COUNT_WAKE_LOCKS)
    for page, path in ((phone, ""), (tablet, "display/")):
        page.clock.install()
        page.goto(address + path)
        page.clock.pause_at(time.time() + 600)
    until = datetime.now(UTC) + timedelta(seconds=50)
    site.json(
        "PUT", "status/LAB-1/mode/", json={"mode": "Idle", "until": until.isoformat(), "then": "Filling"}
    )

    shown = [page.locator("[data-when]:visible") for page in (phone, tablet)]
    for panel in shown:
        panel.page.clock.fast_forward(POLL_MS)
        expect(panel).to_contain_text("the class will rise to 1")
        expect(panel.locator(".odh-class")).to_have_text("Class 0")
    for panel in shown:
        panel.page.route("**/poll/**", lambda route: route.abort())
        panel.page.clock.fast_forward(51_000)
        expect(panel.locator(".odh-class")).to_have_text("Class 1")
        panel.page.clock.fast_forward(10_000)
        expect(panel).to_contain_text("The class is unconfirmed")

    asked = tablet.evaluate("wakeLocksAsked")
    tablet.get_by_role("heading", level=1).click()
    assert tablet.evaluate("wakeLocksAsked") == asked + 1
