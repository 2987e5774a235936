"""The page behind the QR code on a note's cover."""

import re
from datetime import date

import pytest
from django.urls import reverse

from assessments.models import Area
from assessments.operation.services import areas
from tests.factories import file_approved, file_draft, file_submitted, small_document


@pytest.fixture
def look(client, viewer):
    client.force_login(viewer)

    def look(assessment, printed_hash=None):
        printed_hash = assessment.record.content_hash if printed_hash is None else printed_hash
        page = client.get(reverse("in-force", args=[assessment.pk]), {"hash": printed_hash}).text
        return re.search("<h1>(.*)</h1>", page)[1], page

    return look


def test_only_the_signed_hash_is_in_force(look, engineer, officer):
    approved = file_approved(engineer, officer)
    short = approved.record.short_hash

    assert look(approved)[0] == look(approved, f" {short.upper()} ")[0] == "In force"
    assert look(approved, "f" * 12)[0] == look(approved, short + "<\0")[0] == "Your paper is not in force"
    assert "not checked" in look(approved, "")[0]
    assert "not checked" in look(approved, short[:4])[0]


def test_what_was_never_approved_is_not_in_force_and_shows_no_class(look, engineer):
    for assessment in (file_draft(engineer), file_submitted(engineer, small_document("LAB-2"))):
        heading, page = look(assessment)
        assert heading == "Not in force"
        assert "No class" in page
        assert "Class 0" not in page


def test_a_superseded_revision_points_to_the_class_now(look, engineer, officer):
    first = file_approved(engineer, officer)
    second = file_approved(engineer, officer, small_document(rate="1e-4 /h"))

    heading, page = look(first)
    assert heading == "Not in force"
    assert re.search("Class 1</span> under revision 2", page)

    areas.retire(user=officer, area=second.area, reason="Dismantled.")
    assert "retired" in look(second)[1]


def test_an_overdue_review_and_a_safeguard_out_are_shown(look, engineer, officer):
    approved = file_approved(engineer, officer)
    areas.take_out_of_service(user=officer, area=approved.area, safeguard="Fan: EF-1", reason="Bearing.")
    Area.objects.update(review_due=date(2020, 1, 1))

    heading, page = look(approved)

    assert heading == "In force, review overdue"
    assert "Out of service: Fan: EF-1" in page
    assert "Class 1" in page


def test_the_page_needs_a_role_unless_the_status_is_public(client, engineer, officer, outsider, settings):
    address = reverse("in-force", args=[file_approved(engineer, officer).pk])

    assert client.get(address + "?hash=abc").url.endswith("%3Fhash%3Dabc")
    client.force_login(outsider)
    assert client.get(address).status_code == 403

    settings.PUBLIC_STATUS = True
    client.logout()
    assert client.get(address).status_code == 200
    gone = client.get(reverse("in-force", args=[10**9]))
    assert gone.status_code == 404
    assert "Not in force" in gone.text
