import pytest

from odhweb.reading.problems import InvalidInput
from tests.assessments.api.calling import caller
from tests.factories import file_approved, file_draft, small_document


def test_a_code_with_a_dot_is_found_in_any_case(client, engineer, officer):
    approved = file_approved(engineer, officer, small_document("C2.014"))
    client.force_login(engineer)
    for page in ("/areas/C2.014/", "/areas/c2.014/", "/areas/c2.014/history/"):
        assert client.get(page).context["area"] == approved.area
    assert client.post("/areas/c2.014/mode/")["Location"] == "/areas/C2.014/"
    assert "C2.014-door-sign.pdf" in client.get("/areas/c2.014/sign.pdf")["Content-Disposition"]
    assert "C2.014-rev1.yaml" in client.get(f"/assessments/{approved.pk}/export.yaml")["Content-Disposition"]
    api = caller(engineer)
    assert (api.read("status/c2.014/")["area"], api.read("areas/c2.014/")["code"]) == ("C2.014", "C2.014")
    assert client.get("/areas/C2_014/").status_code == api.get("status/C2_014/").status_code == 404
    with pytest.raises(InvalidInput, match=r"code is C2\.014"):
        file_draft(engineer, small_document("c2.014"))
