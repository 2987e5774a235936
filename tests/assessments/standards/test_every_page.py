"""Under oxygen limits φ alone gives no class, and asking for one is an error. No page may ask."""

from tests.assessments.standards.making import STRICT, published_standard
from tests.assessments.views.routes import TABLE
from tests.factories import file_approved, small_document
from tests.reports.notes import html_of, subject_for


def test_every_page_of_an_approval_opens_under_an_oxygen_limit(client, engineer, officer, unprinted_notes):
    published_standard(officer, class_limits=["2.5e-7 /h"], **STRICT)
    places = [{"name": "Floor", "height": "1 m"}]
    tree = small_document("APPROVED", standard="ours", assess_outages=True, places=places)
    tree["area"]["height"] = "3 m"
    approved = file_approved(engineer, officer, tree)
    client.force_login(engineer)
    own = [
        url.replace("{approved}", str(approved.pk))
        for method, url, who in TABLE
        if method == "GET" and "engineer" in who and ("{approved}" in url or "APPROVED" in url)
    ]
    pages = [url for url in own if "{" not in url and not url.endswith(".pdf")]

    assert {url: client.get(url).status_code for url in pages} == dict.fromkeys(pages, 200)
    assert len(pages) > 12
    assert "above 2.5\xa0×\xa010⁻⁷, or oxygen below 20\xa0%" in html_of(
        subject_for(content=approved.record.content)
    )
    firmness = approved.record.content["result"]["modes"][0]["sensitivity"]
    assert firmness["uncertainty"]["class_probabilities"] == [0, 1]
