import pytest

from assessments.models import Area
from tests.factories import file_approved, file_submitted, two_mode_document
from tests.pressing import going_on

URL = "/areas/LAB-1/"
NEVER_ALONE = "Never enter alone"


@pytest.fixture
def area(client, engineer, officer):
    tree = two_mode_document()
    tree["area"]["underground"] = True
    tree["sources"] = [{"name": "Dewar", "gas": "LN2"}]
    client.force_login(engineer)
    return file_approved(engineer, officer, tree).area


def test_it_tells_a_person_at_the_door_what_they_need(client, area, settings):
    settings.EMERGENCY_NUMBER = "3131"
    page = client.get(URL).text
    for needed in (
        'class-1 huge">Class 1',
        "The mode is unknown",
        "nitrogen",
        "personal oxygen monitor",
        "Escorted people",
        "these must be working",
        "Fan: EF-1",
        "call 3131",
        "safe area",
        "The signed note",
    ):
        assert needed in page
    assert NEVER_ALONE not in page


def test_a_safeguard_out_of_service_raises_the_class_and_the_rules(client, area):
    posted = {"safeguard": "Fan: EF-1", "outage_reason": "Belt broke."}
    page = client.post(f"{URL}out-of-service/", posted, follow=True).text
    assert all(part in page for part in ('huge">Class 2', "Belt broke.", NEVER_ALONE))
    going_on(client, client.post(f"{URL}back-in-service/", posted))
    assert 'huge">Class 1' in client.get(URL).text


def test_a_mode_is_set_until_a_time_to_come(client, area):
    assert client.post(f"{URL}mode/", {"mode": "Idle", "until": "2001-01-01T08:00"}).status_code == 400
    assert client.post(f"{URL}mode/", {"mode": "Idle", "until": "teatime"}).status_code == 400
    assert Area.objects.get().current_mode is None
    going_on(client, client.post(f"{URL}mode/", {"mode": "Idle", "until": "2099-01-01T08:00"}))
    page = client.get(URL).text
    assert 'huge">Class 0' in page
    assert "until 2099-01-01 08:00 UTC" in page
    assert "Set the mode to “Idle”" in client.get(f"{URL}history/").text


def test_it_warns_of_a_submitted_rise(client, area, engineer):
    file_submitted(engineer, two_mode_document(filling_rate="1e-2 /h"))
    assert "would make this area class 2" in client.get(URL).text


def test_an_unassessed_area_is_not_called_safe(client, engineer):
    file_submitted(engineer)
    client.force_login(engineer)
    page = client.get(URL).text
    assert "No class" in page
    assert "Class 0" not in page


def test_the_public_page_names_no_people_and_offers_no_action(client, area, settings):
    settings.PUBLIC_STATUS = True
    client.logout()
    response = client.get(URL)
    assert 'huge">Class 1' in response.text
    assert "no-store" in response["Cache-Control"]
    assert not any(part in response.text for part in ("<form", ">officer<", "Revisions"))
