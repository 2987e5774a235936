"""A new site, from its first administrator to a signature by single sign-on."""

import re
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from tests.factories import small_document
from tests.real import browsing
from tests.real.databases import suites_database
from tests.real.processes import wait_for
from tests.real.provider import Provider
from tests.real.site import Site

pytestmark = pytest.mark.browser

CHOSEN = "liquid argon boils at 87"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Provider() as provider, suites_database() as database:
        sign_on = {f"ODHWEB_{name}": value for name, value in provider.settings.items()}
        sign_on |= {"ODHWEB_OIDC_NAME": "Lab login", "no_proxy": "127.0.0.1"}
        with Site(tmp_path_factory.mktemp("site"), demo=False, **database, **sign_on) as running:
            running.passwords["chief"] = running.command("administrator", "chief").split()[-1]
            yield running


@pytest.fixture
def look(assert_accessible):
    """Checks a page as a desk and a phone show it."""

    def check(page):
        assert_accessible(page)
        page.set_viewport_size(browsing.PHONE)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url
        page.set_viewport_size(browsing.DESKTOP)

    return check


def follow(page, name):
    with page.expect_navigation():
        page.locator("main").get_by_role("link", name=name, exact=True).first.click()


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def choose_in_menu(page, name):
    page.locator(".account summary").click()
    with page.expect_navigation():
        page.locator(".account").get_by_text(name, exact=True).click()


def give_role(page, username, role):
    choose_in_menu(page, "Users")
    follow(page, username)
    page.get_by_label(role).check()
    press(page, "Save roles")


def mailed_link(site):
    mail = "".join(path.read_text() for path in (site.data / "mail").glob("*"))
    found = re.search(r"^(http\S+/password/reset/\S+/)$", mail, re.MULTILINE)
    return found and found[1]


def backed_up(site):
    site.command("backup", site.folder / "backup.zip")
    with ZipFile(site.folder / "backup.zip") as archive:
        return b"".join(map(archive.read, archive.namelist()))


def set_up_division_and_engineer(chief, look):
    choose_in_menu(chief, "Divisions")
    follow(chief, "Add a division")
    chief.get_by_label("Code").fill("TD")
    chief.get_by_label("Name").fill("Technical Division")
    press(chief, "Add division")
    expect(chief.get_by_text("Too few officers")).to_be_visible()
    look(chief)
    follow(chief, "Users")
    follow(chief, "Add a user")
    look(chief)
    chief.get_by_label("Username").fill("engineer")
    chief.get_by_label("E-mail address").fill("engineer@lab.example")
    press(chief, "Add user")
    give_role(chief, "engineer", "Engineer of TD")
    look(chief)


def choose_password_and_make_token(engineer, site, look):
    link = wait_for(lambda: mailed_link(site), "the mail")
    engineer.goto(link)
    saved = backed_up(site)
    assert b"password-reset" in saved
    assert link.split("/")[-2].encode() not in saved
    engineer.get_by_label("New password", exact=True).fill(CHOSEN)
    engineer.get_by_label("New password again").fill(CHOSEN)
    press(engineer, "Set password")
    look(engineer)
    site.passwords["engineer"] = CHOSEN
    browsing.sign_in_with_password(engineer, site, "engineer")
    choose_in_menu(engineer, "API tokens")
    engineer.get_by_label("Name", exact=True).fill("Door display")
    press(engineer, "Make token")
    look(engineer)
    return {"Authorization": f"Bearer {engineer.locator('#new-token').inner_text()}"}


def sign_after_confirming(officer, look):
    officer.get_by_label("Remark").fill("Walked the room.")
    press(officer, "Sign and approve")
    expect(officer.get_by_text("Confirm who you are with Lab login first.")).to_be_visible()
    follow(officer, "Confirm with Lab login")
    press(officer, "Let me in")
    expect(officer.get_by_text("Confirmed as New Comer")).to_be_visible()
    expect(officer.get_by_label("Remark")).to_have_value("Walked the room.")
    look(officer)
    press(officer, "Sign and approve")
    expect(officer.get_by_text("You have signed.")).to_be_visible()


def test_a_new_site_is_staffed_and_signs_by_single_sign_on(site, new_page, sign_in, look):
    chief, engineer, officer = sign_in(new_page(), "chief"), new_page(), new_page()
    set_up_division_and_engineer(chief, look)
    display = choose_password_and_make_token(engineer, site, look)
    review = f"/assessments/{site.file_submitted(small_document())['id']}/review/"

    officer.goto(review)
    follow(officer, "Continue with Lab login")
    press(officer, "Let me in")
    expect(officer.get_by_text("You have no role in TD.")).to_be_visible()
    look(officer)
    give_role(chief, "newcomer", "Safety officer of TD")
    officer.goto(review)
    sign_after_confirming(officer, look)
    assert site.json("GET", "status/LAB-1/", headers=display)["status"] == "approved"

    engineer.goto("/account/tokens/")
    engineer.on("dialog", lambda dialog: dialog.accept())
    press(engineer, "Revoke Door display")
    assert site.api("GET", "status/LAB-1/", headers=display).status_code == 401
    choose_in_menu(engineer, "Sign out")
    expect(engineer.get_by_role("heading", name="Sign in")).to_be_visible()
    site.command("verify")
