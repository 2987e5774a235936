"""The sign for the door."""

import pytest
from django.urls import reverse

from assessments.models import Area
from assessments.operation.services import areas
from tests.factories import file_approved, file_submitted, sign, small_document, two_mode_document
from tests.reports.reading import pages_of, shows_qr_code, text_of

SIGN = reverse("door-sign", args=["LAB-1"])


@pytest.fixture
def reader(client, viewer):
    client.force_login(viewer)
    return client


def test_each_mode_of_the_approved_revision_has_a_page(reader, engineer, officer, settings):
    settings.EMERGENCY_NUMBER, settings.SITE_URL = "3131", "https://odh.lab.example"
    approved = file_approved(engineer, officer, two_mode_document())
    file_submitted(engineer, two_mode_document(filling_rate="1e-9 /h"))

    data = reader.get(SIGN).content

    idle, filling = pages_of(data)
    for page in (idle, filling):
        assert "OXYGEN DEFICIENCY HAZARD" in page
        assert "Emergency: 3131" in page
        assert f"Revision 1 · Content hash {approved.record.short_hash}" in page
    assert all(part in idle for part in ("CLASS 0", "Mode: Idle", "If you do not know the mode: class 1."))
    assert all(part in filling for part in ("CLASS 1", "out of service: class 2.", "Hold medical approval"))
    assert "medical" not in idle
    assert shows_qr_code(data, 2, f"https://odh.lab.example/door/{Area.objects.get().door.key}/")


def test_with_a_safeguard_out_the_sign_has_the_class_without_ventilation(reader, engineer, officer):
    area = file_approved(engineer, officer, two_mode_document()).area
    areas.take_out_of_service(user=officer, area=area, safeguard="Fan: EF-1", reason="Bearing.")

    (page,) = pages_of(reader.get(SIGN, {"mode": "Filling"}).content)

    assert all(part in page for part in ("CLASS 2", "Out of service: Fan: EF-1", "Never enter alone"))
    assert "write the number here" in page


def test_the_fullest_sign_stays_on_its_page(reader, engineer, officer, director):
    tree = small_document(rate="1 /h", standard="bnl", modes=[{"name": "W" * 200}])
    tree["area"]["name"] = "<b>Hall</b> " * 16
    sign(director, sign(officer, file_submitted(engineer, tree)), "Nobody enters.")
    Area.objects.update(is_demonstration=True)

    data = reader.get(SIGN).content

    assert len(pages_of(data)) == 1
    text = text_of(data)
    assert all(part in text for part in ("DEMONSTRATION ONLY", "CLASS 3", "<b>Hall</b>", "written exception"))


def test_only_an_approval_in_force_has_a_sign(reader, engineer, officer):
    submitted = file_submitted(engineer)
    assert reader.get(SIGN).status_code == 409

    area = sign(officer, submitted).area
    assert reader.get(SIGN, {"mode": "Cooldown"}).status_code == 409

    areas.retire(user=officer, area=area, reason="Dismantled.")
    assert "no approved revision in force" in reader.get(SIGN).text


def test_a_sign_is_for_readers_of_the_area(client, engineer, officer, outsider):
    file_approved(engineer, officer)

    assert client.get(SIGN).status_code == 302
    client.force_login(outsider)
    assert client.get(SIGN).status_code == 403
