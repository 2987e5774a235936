"""A dewar and a CO₂ cylinder, from the quick screening to a signed note."""

from io import BytesIO

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.test_review import open_from_home, sign, submit


def screen(page, gas, amount):
    page.get_by_role("link", name="Quick screening").click()
    page.get_by_label("Gas", exact=True).fill(gas)
    page.get_by_label("Amount", exact=True).fill(amount)
    page.get_by_label("Room volume").fill("5 x 5 x 4 m")
    page.get_by_role("button", name="Screen", exact=True).click()


def words_at(page, address):
    pages = PdfReader(BytesIO(page.request.get(address).body())).pages
    return " ".join(" ".join(each.extract_text() for each in pages).split())


@pytest.mark.parametrize(
    ("code", "gas", "amount", "screened", "phi", "in_note", "on_sign"),
    [
        # 3,725 scf overfill 3,531 ft³, so F = 1, and φ is the 1e-6 /h of a loss of vacuum.
        ("DEWAR", "LN2", "160 L at 22 psig", "3,725 scf", 1e-6, "3,725 scf", "nitrogen"),
        # F = Φ(2.3263 × log₁₀(120,000⁸ × 30 / 1.5e41)) = Φ(2.174) = 0.9851, at a relief valve's 1e-5 /h.
        ("CYLINDER", "CO2", "12 m^3 gas", "12.00 %", 9.851e-6, "CO₂ rises to 12.00 %", "can reach 12.00 %"),
    ],
)
def test_from_the_screening_to_a_signed_note(
    site, new_page, sign_in, assert_accessible, code, gas, amount, screened, phi, in_note, on_sign
):
    engineer = sign_in(new_page(), "engineer")
    screen(engineer, gas, amount)
    outcome = engineer.get_by_role("region", name="Outcome")
    expect(outcome).to_contain_text("A full assessment is needed")
    expect(outcome).to_contain_text(screened)
    assert_accessible(engineer)
    engineer.get_by_label("Area code").fill(code)
    engineer.get_by_label("Area name").fill("Store room")
    engineer.get_by_role("button", name="Start the assessment").click()
    engineer.wait_for_url("**/edit/**")
    engineer.goto(engineer.url.partition("edit/")[0])
    expect(engineer.locator(".answer .odh-class").first).to_have_text("Class 1")
    submit(engineer)

    officer = sign_in(new_page(), "officer")
    open_from_home(officer, code)
    sign(officer, site)
    officer.get_by_role("link", name="Note", exact=True).click()
    download = officer.get_by_role("link", name="Download")
    expect(download).to_be_visible(timeout=180_000)

    status = site.json("GET", f"status/{code}/")
    assert (status["status"], status["odh_class"]) == ("approved", 1)
    assert status["phi"] == pytest.approx(phi, rel=1e-4)
    note = words_at(officer, download.get_attribute("href"))
    assert all(part in note for part in ("ODH class 1", "Demo officer", in_note))
    assert "DRAFT" not in note
    door = words_at(officer, f"/areas/{code}/sign.pdf")
    assert all(part in door for part in ("CLASS 1", on_sign))


def test_a_dewar_is_submitted_in_twelve_steps(page, sign_in):
    """Each click and each field is one. A new option must not add any."""
    sign_in(page, "engineer").get_by_role("link", name="Quick screening").click()
    page.get_by_label("Amount", exact=True).fill("50 L liquid")
    page.get_by_label("Room volume").fill("60 m^3")
    page.get_by_role("button", name="Screen", exact=True).click()
    page.get_by_label("Area code").fill("STEPS")
    page.get_by_label("Area name").fill("Sample lab")
    page.get_by_role("button", name="Start the assessment").click()
    page.get_by_role("link", name="Review and submit").click()
    for code in ("below-18-with-controls", "sea-level-assumed", "stratification"):
        page.get_by_label(f"Your answer to {code}").fill("Considered.")
    page.get_by_role("button", name="Submit for review").click()

    expect(page.get_by_role("status")).to_contain_text("is submitted for review")


def test_an_amount_that_may_be_liquid_or_gas_is_asked_about_first(page, sign_in, assert_accessible):
    screen(sign_in(page, "engineer"), "nitrogen", "160 L at 22 psig")
    question, outcome = (
        page.get_by_role("region", name=name) for name in ("A question about amount", "Outcome")
    )
    expect(question).to_contain_text("3,725 scf")
    expect(outcome).to_have_count(0)
    assert_accessible(page)

    question.get_by_role("link", name="liquid").click()

    expect(outcome).to_contain_text("A full assessment is needed")
