"""From recorded failures to a published rate, its impact, and the revision that uses it."""

from playwright.sync_api import expect

from tests.factories import small_document
from tests.real.browsing import PHONE
from tests.real.processes import wait_for

HANDBOOK = "feshm-5064/magnet-unpowered/rupture"  # 2e-8 /h
DERIVED = "magnets-2026/magnet-unpowered/rupture"
AREA = "RATES-TUNNEL"


def press(page, name, role="button"):
    page.get_by_role("main").get_by_role(role, name=name, exact=True).click()


def fill(page, **values):
    for name, value in values.items():
        page.locator(f"[name={name}]").fill(value)


def record_eleven_magnet_failures(page, assert_accessible):
    """Attachment 2's 11 in 63,000 h of 1,000 magnets: ten as a tally, and one that set off an alarm."""
    page.get_by_role("link", name="Failure rates").click()
    fill(page, search="magnet")
    press(page, "Search")
    expect(page.get_by_role("row").filter(has_text=HANDBOOK)).to_contain_text(AREA)
    assert_accessible(page)
    press(page, "Operating experience", "link")
    press(page, "New population", "link")
    fill(page, name="Ring magnets", size="1,000", service="63,000")
    page.get_by_label("Division").select_option(label="TD")
    press(page, "Save")
    press(page, "Add a failure mode", "link")
    fill(page, failure_mode="rupture", handbook=HANDBOOK)
    press(page, "Save")
    expect(page.get_by_text("No failure, so one is assumed")).to_be_visible()
    press(page, "Record failures", "link")
    fill(page, count="10", note="From the spill log.")
    press(page, "Save")

    page.goto(f"/areas/{AREA}/alarm/")
    fill(page, at="2024-03-01T09:30", lowest_oxygen="17.5", comment="An electrical fault opened a magnet.")
    press(page, "Report the alarm")
    page.goto(f"/alarms/?area={AREA}")
    page.get_by_role("link", name="Correct or count it").click()
    page.get_by_label("Count it as a failure of").select_option(label="Ring magnets: rupture")
    assert_accessible(page)
    press(page, "Save")
    expect(page.get_by_text("17.5 %")).to_be_visible()
    assert_accessible(page)
    press(page, "Ring magnets: rupture", "link")
    for shown in ("1.75 × 10⁻⁷ /h", "9.79 × 10⁻⁸ to 2.89 × 10⁻⁷", "Below the interval"):
        expect(page.get_by_role("region", name="Rupture", exact=True)).to_contain_text(shown)


def test_a_derived_rate_would_change_a_class_and_the_approval_stays(site, page, sign_in, assert_accessible):
    # φ = 1,000 × rate × 0.002: 4e-8 /h with the handbook's rate, and 3.5e-7 /h with the derived one.
    tree = small_document(AREA, HANDBOOK)
    tree["components"][0] |= {"name": "Magnets", "count": 1000}
    approved = site.file_approved(tree)
    record_eleven_magnet_failures(sign_in(page, "engineer"), assert_accessible)
    population = page.url

    sign_in(page, "officer").goto(population)
    assert_accessible(page)
    page.get_by_text("Put into an edition").click()
    press(page, "A new edition", "link")
    fill(page, key="magnets-2026", title="Magnet experience", citation="Spill log of the ring")
    press(page, "Start the draft")
    expect(page.get_by_role("row").filter(has_text=DERIVED)).to_contain_text("11 failures in 63,000,000")
    assert_accessible(page)

    def assert_class_would_rise():
        expect(page.get_by_role("heading", name="The class would rise in 1 area.")).to_be_visible()
        row = page.get_by_role("row").filter(has_text=AREA)
        expect(row).to_contain_text("Class 0 4.00 × 10⁻⁸ /h")
        expect(row).to_contain_text("Class 1 3.50 × 10⁻⁷ /h")

    press(page, "Check the impact")
    assert_class_would_rise()
    assert_accessible(page)
    assert site.json("GET", f"status/{AREA}/")["corrected_rate_class"] is None
    page.once("dialog", lambda dialog: dialog.accept())
    press(page, "Publish")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Published")
    assert_class_would_rise()

    wait_for(lambda: site.json("GET", f"status/{AREA}/")["recalculation"] == "done", "the recalculation")
    after, status = site.json("GET", f"assessments/{approved['id']}/"), site.json("GET", f"status/{AREA}/")
    for key in ("state", "content_hash", "result"):
        assert after[key] == approved[key]
    assert (status["odh_class"], status["corrected_rate_class"]) == (0, 1)

    sign_in(page, "engineer").goto(f"/assessments/{approved['id']}/")
    expect(page.get_by_role("region", name="Newer failure rates")).to_contain_text(DERIVED)
    assert_accessible(page)
    press(page, "Start a revision with the newer rate")
    expect(page.get_by_text("The draft of revision 2 uses the newer rates.")).to_be_visible()
    expect(page.get_by_role("main")).to_contain_text("3.50 × 10⁻⁷")
    assert site.json("GET", f"status/{AREA}/")["content_hash"] == approved["content_hash"]

    page.set_viewport_size(PHONE)
    for address in (
        "/failure-rates/",
        f"/failure-rates/rate/{HANDBOOK}/",
        "/failure-rates/experience/",
        population,
    ):
        page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], address
