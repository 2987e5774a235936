import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from assessments.documents import to_yaml
from assessments.models import Area, Assessment
from tests.factories import file_draft, small_document


@pytest.fixture(autouse=True)
def signed_in(client, engineer):
    client.force_login(engineer)


def test_a_file_from_windows_becomes_a_draft(client):
    saved = to_yaml(small_document()).replace("\n", "\r\n").encode("utf-16")
    response = client.post("/import/", {"file": SimpleUploadedFile("lab.yaml", saved)})
    assert response.url == Assessment.objects.get(state="draft").get_absolute_url()


def test_every_fault_is_shown_with_its_line_and_the_text_is_kept(client):
    text = to_yaml(small_document(rate="<often>")).replace("10000 ft^3", "10000")
    response = client.post("/import/", {"text": text})
    assert response.status_code == 400
    assert "Line 6, area.volume: " in response.text
    assert ", components[0].failure_rate: " in response.text
    assert "failure_rate: &lt;often&gt;" in response.text
    assert not Area.objects.exists()


def test_an_open_revision_is_not_overwritten(client, engineer):
    file_draft(engineer)
    response = client.post("/import/", {"text": json.dumps(small_document(title="Second"))})
    assert (response.status_code, Assessment.objects.get().title) == (409, None)


@pytest.mark.parametrize(
    ("version", "status", "title"), [("1", 302, "Second"), ("7", 409, None), ("", 409, None)]
)
def test_a_document_replaces_the_draft_that_was_read(client, engineer, version, status, title):
    posted = {"text": json.dumps(small_document(title="Second")), "version": version}
    response = client.post(f"/assessments/{file_draft(engineer).pk}/import/", posted)
    assert (response.status_code, Assessment.objects.get().title) == (status, title)
