"""Filing, review and sign-off, as people do them."""

import re
from importlib.resources import files
from io import BytesIO

from playwright.sync_api import expect
from pypdf import PdfReader

from assessments.documents import to_yaml
from tests.factories import small_document
from tests.real import browsing


def submit(page):
    page.get_by_role("link", name="Review", exact=True).click()
    expect(page.get_by_role("button", name="Submit for review")).to_be_visible()
    for answer in page.get_by_label("Your answer").all():
        answer.fill("Considered, and accepted.")
    page.get_by_role("button", name="Submit for review").click()
    expect(page.get_by_role("status")).to_contain_text("is submitted for review")


def open_from_home(page, code):
    page.goto("/")
    page.locator(".tasks li", has_text=code).get_by_role(
        "link", name=re.compile("Review it|Read why")
    ).click()


def sign(page, site):
    page.get_by_label("Your password").fill(site.passwords["officer"])
    page.get_by_role("button", name="Sign and approve").click()
    expect(page.get_by_role("status")).to_contain_text("is approved and in force")


def test_the_d0_assembly_hall_from_import_to_status(site, new_page, sign_in):
    engineer = sign_in(new_page(), "engineer")
    engineer.get_by_role("link", name="Import a document").click()
    engineer.get_by_label("File").set_input_files(str(files("assessments") / "cases/d0-assembly-hall.yaml"))
    engineer.get_by_role("button", name="Import").click()
    expect(engineer.locator(".answer")).to_contain_text("9.51 × 10⁻⁹")
    expect(engineer.locator(".answer")).to_contain_text("3.14 × 10⁻⁴")
    expect(engineer.locator("tbody th").first).to_have_text("Elbows, vac jacketed")
    submit(engineer)

    officer = sign_in(new_page(), "officer")
    open_from_home(officer, "DAB-HALL")
    sign(officer, site)
    officer.get_by_role("link", name="Note", exact=True).click()
    download = officer.get_by_role("link", name="Download")
    expect(download).to_be_visible(timeout=180_000)
    pdf = officer.request.get(download.get_attribute("href")).body()

    status = site.json("GET", "status/DAB-HALL/")
    assert (status["status"], status["revision"]) == ("approved", 2)
    assert (status["odh_class"], status["odh_class_without_ventilation"]) == (0, 2)
    cover = PdfReader(BytesIO(pdf)).pages[0].extract_text()
    assert all(part in cover for part in ("D0 Assembly Hall", "Demo officer", status["content_hash"][:12]))
    assert "DRAFT" not in cover


def test_submit_comment_return_revise_difference_sign_and_supersede(
    site, new_page, sign_in, assert_accessible
):
    first = site.file_approved(small_document("REVIEWED"))
    engineer, officer = sign_in(new_page(), "engineer"), sign_in(new_page(), "officer")

    engineer.goto("/import/")
    engineer.get_by_label("Or paste the document").fill(to_yaml(small_document("REVIEWED", rate="2e-6 /h")))
    engineer.get_by_role("button", name="Import").click()
    submit(engineer)

    open_from_home(officer, "REVIEWED")
    officer.get_by_role("link", name="Inputs", exact=True).click()
    officer.get_by_role("link", name="Comment on row 1").click()
    officer.get_by_label("New comment").fill("Our hoses fail about once a year.")
    officer.get_by_role("button", name="Add the comment").click()
    expect(officer.locator("#comments li")).to_contain_text("Row 1: Hose")
    officer.get_by_role("heading", name="Return it").click()
    officer.get_by_label("Reason for the return").fill("Use our own hose rate.")
    officer.get_by_role("button", name="Return to the author").click()
    expect(officer.get_by_role("status")).to_contain_text("is returned")

    open_from_home(engineer, "REVIEWED")
    expect(engineer.locator("div.notice.warning")).to_contain_text("Use our own hose rate.")
    engineer.get_by_label("Answer to Demo officer").fill("Changed to 1e-4 /h.")
    engineer.get_by_role("button", name="Answer", exact=True).click()
    expect(engineer.locator("#comments .reply")).to_contain_text("Changed to 1e-4 /h.")
    assert_accessible(engineer)
    engineer.get_by_text("More", exact=True).click()
    engineer.get_by_role("link", name="Replace with a document").click()
    engineer.get_by_label("Or paste the document").fill(to_yaml(small_document("REVIEWED", rate="1e-4 /h")))
    engineer.get_by_role("button", name="Import").click()
    submit(engineer)
    status = site.json("GET", "status/REVIEWED/")
    assert (status["odh_class"], status["pending_class"]) == (0, 1)

    open_from_home(officer, "REVIEWED")
    expect(officer.locator("#changes")).to_contain_text("1e-6 /h → 1e-4 /h")
    expect(officer.locator("#changes")).to_contain_text("Class changes")
    expect(officer.locator("#since-return")).to_contain_text("2e-6 /h → 1e-4 /h")
    assert_accessible(officer)
    officer.get_by_role("button", name="Resolve").click()
    expect(officer.locator("#comments")).to_contain_text("Resolved by Demo officer")
    sign(officer, site)

    assert site.json("GET", f"assessments/{first['id']}/")["state"] == "superseded"
    phone = sign_in(new_page(viewport=browsing.PHONE), "viewer")
    phone.goto("/areas/REVIEWED/")
    expect(phone.locator(".odh-class.huge")).to_have_text("Class 1")
    expect(phone.locator(".odh-class.huge")).to_be_in_viewport()
    assert_accessible(phone)
