"""An engineer brings old tables into a draft, and takes the components out again."""

from playwright.sync_api import expect

from assessments.documents import check_document, to_yaml
from tests.assessments.documents.builders import LIBRARY
from tests.assessments.documents.tables.old_sheet import CLEAN_TABLE, old_sheet
from tests.factories import case


def preview(page, url, file):
    page.goto(url)
    page.get_by_label("Table", exact=True).set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("heading", name="49 rows ready to import")).to_be_visible()


def test_the_d0_tables(page, sign_in, assert_accessible, tmp_path):
    hall = check_document(case("d0-assembly-hall"), LIBRARY).document
    hall["area"]["code"], hall["components"] = "TABLE-HALL", hall["components"][:1]
    (document := tmp_path / "hall.yaml").write_text(to_yaml(hall), encoding="utf-8")
    (sheet := tmp_path / "old.tsv").write_text(old_sheet(), encoding="utf-8")
    sign_in(page, "engineer")
    page.get_by_role("link", name="Import a document").click()
    page.get_by_label("File").set_input_files(document)
    page.get_by_role("button", name="Import").click()
    expect(page.locator(".answer")).to_be_visible()
    url = page.locator("a[href$='/import-table/']").first.get_attribute("href")

    preview(page, url, sheet)
    expect(page.locator("#notes")).to_contain_text("“L leak rate” gives no unit: assumed in scfm")
    expect(page.locator("#comparison li")).to_contain_text(
        ["“LHe dewar, dewar”: oxygen 18.00 % in the sheet"]
    )
    assert_accessible(page)
    page.get_by_label("Unit of column F").fill("gpm")
    page.get_by_label("Unit of column F").press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("liquid or gas")
    page.get_by_label("Unit of column F").fill("scfm")
    page.get_by_role("button", name="Update the preview").click()
    page.get_by_role("button", name="Replace").click()
    expect(page.locator(".answer")).to_contain_text("1.30 × 10⁻⁵")

    preview(page, url, CLEAN_TABLE)
    page.get_by_role("button", name="Replace").click()
    page.get_by_role("button", name="Yes, lower the class").click()
    expect(page.locator(".answer")).to_contain_text("9.51 × 10⁻⁹")

    page.goto(url)
    with page.expect_download() as download:
        page.get_by_role("link", name="components as CSV").click()
    download.value.save_as(exported := tmp_path / download.value.suggested_filename)
    preview(page, url, exported)
    page.get_by_role("button", name="Append").click()
    expect(page.locator(".answer")).to_contain_text("1.90 × 10⁻⁸")
