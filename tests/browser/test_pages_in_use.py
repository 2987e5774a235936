"""The pages that the demonstration has no records for, and so no link to."""

import pytest
from playwright.sync_api import expect

from tests.assessments.operation.in_force.making import PAIR, fans_document
from tests.assessments.register.papers import paper_tree
from tests.browser.test_every_page import OVERFLOW
from tests.real import browsing

SQUEEZED = """() => [...document.querySelectorAll("th, td")]
    .filter(cell => cell.offsetHeight > innerHeight).map(cell => cell.innerText.slice(0, 40))"""


@pytest.fixture
def check(page, assert_accessible):
    def check_page(address=None):
        assert address is None or page.goto(address).status == 200
        page.eval_on_selector_all("details.more", "folds => folds.forEach(fold => fold.open = true)")
        assert_accessible(page)
        page.set_viewport_size(browsing.PHONE)
        assert page.evaluate(OVERFLOW) <= 0, page.url
        assert page.evaluate(SQUEEZED) == [], page.url
        page.set_viewport_size(browsing.DESKTOP)

    return check_page


def check_the_door(page, check):
    for link in ("Door key", "The page behind the QR code", "Use this screen as a door display"):
        with page.expect_navigation():
            page.get_by_role("link", name=link).click()
        check()


def test_places_outages_alternatives_and_copies(site, page, sign_in, check):
    places = [{"name": "Floor", "height": "1.5 m"}, {"name": "Platform", "height": "3 m"}]
    tree = fans_document("HALL-1", places=places, sources=[{"name": "Magnet", "gas": "helium"}])
    tree["area"]["height"] = "4 m"
    tree["components"][0]["source"] = "Magnet"
    revision = f"assessments/{site.file_approved(tree)['id']}/"
    change = {"action": "set", "path": ["fans", "EF-1", "count"], "value": 3}
    alternative = site.json("POST", f"{revision}alternatives/", json={"name": "Three", "changes": [change]})
    area = {"code": "HALL-2", "name": "Second hall", "division": "TD", "volume": "300 m^3"}
    copy = site.json("POST", f"{revision}copies/", json=area)
    site.json("POST", "status/HALL-1/out-of-service/", json={"safeguard": PAIR, "reason": "Belt", "count": 1})
    sign_in(page, "engineer")

    for part in ("", "review/", "what-if/", "what-if/new/", f"what-if/{alternative['id']}/", "copies/"):
        check(f"/{revision}{part}")
    check(f"/assessments/{copy['id']}/review/")
    check("/areas/HALL-1/")
    check_the_door(page, check)


def test_a_sites_own_standard(page, sign_in, check):
    sign_in(page, "officer")
    check("/standards/new/")
    for label, text in (("Key", "ours-2026"), ("Title", "Our rules"), ("Citation", "Rule 7")):
        page.get_by_label(label, exact=True).fill(text)
    page.get_by_role("button", name="Save, and see its effect").click()
    expect(page.get_by_text("would rise")).to_be_visible(timeout=120_000)

    for address in ("/standards/own/ours-2026/", "/standards/own/ours-2026/edit/", "/standards/"):
        check(address)


def test_an_area_on_paper(site, page, sign_in, check):
    site.json("POST", "paper-approvals/", "officer", json=paper_tree("CABINET-1"))
    sign_in(page, "engineer")

    check("/areas/CABINET-1/")
    check_the_door(page, check)
