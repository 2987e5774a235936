import pytest

from assessments.documents.doubts.examples import EXAMPLE_MARK
from assessments.models import Assessment
from assessments.starters import STARTERS
from tests.factories import case, file_approved, file_draft, small_document
from tests.failurerates.making import LEAK, correction, published_edition

AREA = {"name": "New lab", "code": "NEW-1", "division": "TD", "volume": "20000 ft^3"}


@pytest.fixture
def start(client, engineer):
    client.force_login(engineer)
    return lambda query="", **fields: client.post(f"/assessments/new/editor/{query}", AREA | fields)


def new_document():
    return Assessment.objects.get(area__code="NEW-1").record.content["document"]


def test_nothing_is_an_area_with_no_rows(start):
    response = start(start="nothing")

    assert response.url == f"/assessments/{Assessment.objects.get().pk}/edit/"
    assert new_document() == {
        "format": "odh-assessment/1",
        "area": AREA,
        "assess_outages": True,
        "components": [],
    }


@pytest.mark.parametrize("key", STARTERS)
def test_a_starter_is_valid_and_says_that_its_figures_are_examples(start, key):
    start(start=key)

    document = new_document()
    texts = [document["discussion"]["summary"], *(row["basis"] for row in document["components"])]
    assert len(texts) > 3
    assert all(text.startswith(EXAMPLE_MARK) for text in texts)


def test_a_copy_has_all_but_the_areas_identity(start, engineer):
    original = file_draft(engineer, case("every-feature"))

    start(f"?copy={original.pk}")

    expected = original.record.content["document"]
    del expected["title"]
    assert new_document() == expected | {"area": expected["area"] | AREA}


def test_only_what_one_may_read_is_offered_or_copied(client, draft, outsider):
    client.force_login(outsider)

    assert b"LAB-1" not in client.get("/assessments/new/editor/?q=lab").content
    assert client.get(f"/assessments/new/editor/?copy={draft.pk}").status_code == 403
    assert (
        client.post(f"/assessments/new/editor/?copy={draft.pk}", AREA | {"division": "AD"}).status_code == 403
    )


def test_a_search_finds_what_to_copy(client, draft, engineer):
    client.force_login(engineer)

    assert list(client.get("/assessments/new/editor/?q=laser").context["to_copy"]) == [draft]
    assert list(client.get("/assessments/new/editor/?q=tunnel").context["to_copy"]) == []
    assert client.get("/assessments/new/editor/?copy=x").status_code == 404


def test_a_code_that_is_taken_does_not_start_a_revision(start, engineer, officer):
    file_approved(engineer, officer)

    response = start(code="lab-1")

    assert "exists already" in response.context["form"].errors["code"][0]
    assert Assessment.objects.count() == 1


def test_each_fault_stands_at_its_field_and_the_typing_stays(start):
    response = start(code="a b", volume="20000", start="refrigerator")

    assert (response.status_code, set(response.context["form"].errors)) == (400, {"code", "volume"})
    assert b'value="20000"' in response.content
    assert b'value="refrigerator" checked' in response.content
    assert not Assessment.objects.exists()


def test_a_viewer_cannot_start_one(client, viewer):
    client.force_login(viewer)

    assert client.get("/assessments/new/editor/").status_code == 403


def test_a_starter_takes_the_rates_that_the_site_has_replaced(start, officer):
    published_edition(officer, "site", correction(LEAK, "2e-3 /h"))
    start(start="refrigerator")
    assert new_document()["components"][0]["failure_rate"] == "site/compressor/leak"


@pytest.mark.parametrize("flow", ["10000 m^3/h", "6000 cfm"])
def test_one_typed_figure_is_not_taken_for_a_starters(engineer, flow):
    tree = small_document()
    tree["fans"][0]["flow"] = flow
    findings = file_draft(engineer, tree).record.content["result"]["findings"]
    assert "starter-figures" not in [finding["code"] for finding in findings]


def test_the_leak_calculator_is_told_what_a_boil_off_means(client, start):
    keys = client.get(start(start="nothing").url).context["start"]["keys"]

    for name in ("components", "leak"):
        [key] = [each for each in keys if each["name"] == name]
        keys = key.get("entry", key)["keys"]

    assert "latent heat" in next(each["meaning"] for each in keys if each["name"] == "boil_off")
