"""A note from the worker to the reader's hand, and back by its QR code."""

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.factories import small_document
from tests.real import browsing


def test_the_page_follows_the_job_and_the_paper_leads_back(site, new_page, sign_in, assert_accessible):
    submitted = site.file_submitted(small_document("NOTE-1"))
    page = sign_in(new_page(), "viewer")

    page.goto(f"/assessments/{submitted['id']}/note/")
    link = page.get_by_role("link", name="Download the PDF")
    expect(link).to_be_visible(timeout=300_000)
    assert_accessible(page)
    with page.expect_download() as download:
        link.click()

    assert download.value.suggested_filename == "ODH-NOTE-1-rev1-draft.pdf"
    address = PdfReader(download.value.path()).pages[0]["/Annots"][0].get_object()["/A"]["/URI"]
    phone = sign_in(new_page(viewport=browsing.PHONE), "viewer")
    phone.goto(address)
    expect(phone.get_by_role("heading", level=1)).to_have_text("Not in force")

    site.approve(submitted)
    phone.reload()
    expect(phone.get_by_role("heading", level=1)).to_have_text("In force")
    assert phone.evaluate("document.documentElement.scrollWidth") <= browsing.PHONE["width"]
    assert_accessible(phone)

    phone.get_by_label("Hash on your paper").fill("0" * 12)
    phone.get_by_role("button", name="Check").click()
    expect(phone.get_by_role("heading", level=1)).to_have_text("Your paper is not in force")
