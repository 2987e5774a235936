"""The import keeps the chosen files from its preview to its confirmation."""

from playwright.sync_api import expect

from tests.assessments.register.papers import PDF
from tests.manual import example


def test_the_manuals_table_is_refused_without_its_pdf_and_then_imported(
    page, sign_in, allowed_errors, assert_accessible, tmp_path
):
    allowed_errors.append("status of 400")
    table, folder = tmp_path / "register.csv", tmp_path / "cabinet"
    table.write_text(example("csv", "NMR-1", page="moving-in"))
    (folder / "2024").mkdir(parents=True)
    (folder / "2024" / "EN-101.pdf").write_bytes(PDF)
    (folder / "Thumbs.db").write_bytes(b"x")
    sign_in(page, "officer").goto("/paper/import/")

    page.get_by_label("Table", exact=True).set_input_files(table)
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("alert")).to_contain_text("Line 2, PDF: “en-101.pdf” is not among the PDFs")
    page.get_by_label("Folder of PDFs").set_input_files(folder)
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_text("No PDF was found for GAS-2.")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Register them").click()
    expect(page.get_by_text("Registered 2 paper approvals.")).to_be_visible()

    page.goto("/areas/NMR-1/")
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the signed analysis").click()
    assert download.value.path().read_bytes() == PDF
