"""Five ordinary rooms that need the method's corrections, from their files to a signed note."""

from io import BytesIO

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from assessments.documents import parse_document, to_yaml
from tests.browser.test_review import open_from_home, sign, submit
from tests.real.processes import ROOT

pytestmark = pytest.mark.slow


def bring_in(page, file, code, classes):
    tree = parse_document((ROOT / "tests/data/rooms" / file).read_bytes())
    tree["area"]["code"] = code
    page.goto("/import/")
    page.get_by_label("Or paste the document").fill(to_yaml(tree))
    page.get_by_role("button", name="Import").click()
    expect(page.locator(".answer .odh-class")).to_contain_text([str(each) for each in classes])


def test_repeats_that_pile_up_are_blocked(page, sign_in, site):
    bring_in(sign_in(page, "engineer"), "repeated-nitrogen.yaml", "REPEATS", (3, 3))
    revision = page.url.rstrip("/").rpartition("/")[2]
    page.get_by_role("link", name="Review", exact=True).click()
    expect(page.locator(".tag.blocking")).to_have_count(1)
    expect(page.get_by_role("button", name="Submit for review", disabled=False)).to_have_count(0)
    findings = site.json("GET", f"assessments/{revision}/")["result"]["findings"]
    assert [each["code"] for each in findings if each["severity"] == "blocking"] == ["planned-deficiency"]


@pytest.mark.parametrize(
    ("file", "code", "classes"),
    [
        ("low-oxygen-store.yaml", "STORE", (2, 2)),
        ("zone-hides-layer.json", "ZONE", (2, 2)),
        ("fans-off-background.json", "PURGE", (0, 2)),
        ("reliable-fan-in-group.json", "GROUP", (1, 2)),
    ],
)
def test_a_room_goes_on_to_a_signed_note(site, new_page, sign_in, file, code, classes):
    engineer, officer = sign_in(new_page(), "engineer"), sign_in(new_page(), "officer")
    bring_in(engineer, file, code, classes)
    submit(engineer)

    open_from_home(officer, code)
    sign(officer, site)
    officer.get_by_role("link", name="Note", exact=True).click()
    download = officer.get_by_role("link", name="Download")
    expect(download).to_be_visible(timeout=180_000)
    pages = PdfReader(BytesIO(officer.request.get(download.get_attribute("href")).body())).pages

    status = site.json("GET", f"status/{code}/")
    assert (status["odh_class"], status["odh_class_without_ventilation"]) == classes
    cover, opening = pages[0].extract_text(), " ".join(" ".join(p.extract_text() for p in pages[:4]).split())
    assert (status["content_hash"][:12] in cover, "DRAFT" in cover) == (True, False)
    assert f"is ODH class {classes[0]}" in opening
