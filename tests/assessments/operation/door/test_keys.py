"""What a door key opens, and replacing it or turning it off."""

import re

import pytest
from django.core.exceptions import PermissionDenied

from assessments.filing.services.drafts import discard_draft
from assessments.models import Area
from assessments.operation.services import areas, door_keys
from odhweb.accounts.models import AuditEntry
from tests.assessments.operation.in_force.making import PAIR, fans_document
from tests.factories import file_approved, file_draft, file_submitted, small_document, two_mode_document

KEYS = "/areas/LAB-1/door/"


@pytest.fixture
def area(engineer, officer):
    return file_approved(engineer, officer, two_mode_document()).area


@pytest.fixture
def address(area):
    return door_keys.address_on_sign(area)


def badges(html):
    return re.findall(r'<span class="odh-class[^>]*>([^<]*)', html)


def test_the_key_opens_class_controls_and_contact_with_no_account(client, area, address, engineer, settings):
    settings.EMERGENCY_NUMBER = "3131"
    assert "the safety officer of Division TD" in client.get(address).text
    door_keys.set_contact(user=engineer, area=area, contact="<b>Cryo</b> desk,\n x4471")

    page = client.get(address)

    assert badges(page.text) == ["Class 1"]
    for part in ("Hold medical approval", "Fan: EF-1", "3131", "&lt;b&gt;Cryo&lt;/b&gt; desk, x4471"):
        assert part in page.text
    assert ("no-store" in page["Cache-Control"], page["X-Robots-Tag"]) == (True, "noindex, nofollow")


def test_the_door_says_how_many_of_a_group_of_fans_are_out(client, engineer, officer):
    area = file_approved(engineer, officer, fans_document("FANS")).area
    areas.take_out_of_service(user=engineer, area=area, safeguard=PAIR, reason="Belt.", count=1)
    address = door_keys.address_on_sign(area)

    for part in ("", "display/"):
        assert f"{PAIR} (1 of its units)" in client.get(address + part).text


def test_it_opens_nothing_else(client, area, address, engineer, officer):
    file_approved(engineer, officer, small_document("OTHER"))
    areas.take_out_of_service(user=engineer, area=area, safeguard="Fan: EF-1", reason="Vendor dispute.")
    record = area.revisions.get().record

    for part in ("", "display/", "poll/"):
        text = client.get(address + part).text
        assert "Out of service: Fan: EF-1" in text
        private = ("OTHER", "Vendor dispute", "engineer", "Hose", "/assessments/", "φ", record.short_hash)
        assert [each for each in private if each in text] == []
        assert client.post(address + part).status_code == 405

    assert not client.cookies
    assert client.get("/areas/LAB-1/").status_code == 302
    key = area.door.key
    assert client.get("/api/v1/status/LAB-1/", headers={"Authorization": f"Bearer {key}"}).status_code == 401


def test_each_area_has_its_own_key_which_outlasts_a_revision(area, address, engineer, officer):
    other = file_approved(engineer, officer, small_document("OTHER")).area
    assert re.fullmatch(r"/door/[\w-]{22}/", address)
    assert door_keys.address_on_sign(other) != address
    assert door_keys.address_on_sign(file_approved(engineer, officer).area) == address


def test_a_mistyped_key_gives_no_class(client, address):
    for wrong in (address[:-2] + "/", address.swapcase().replace("DOOR", "door"), "/door/LAB-1/"):
        assert [client.get(wrong + part).status_code for part in ("", "display/", "poll/")] == [404] * 3


def test_with_no_approval_in_force_the_page_never_says_class_0(client, area, address, engineer, officer):
    areas.retire(user=officer, area=area, reason="Dismantled.")
    unassessed = door_keys.address_on_sign(file_submitted(engineer, small_document("NEW")).area)

    for each, words in ((address, "This area is retired"), (unassessed, "No assessment is approved")):
        assert (badges(client.get(each).text), words in client.get(each).text) == (["No class"], True)
        assert badges(client.get(f"{each}display/").text) == ["No class"] * 2


def test_a_replaced_key_opens_nothing_but_its_sign_still_leads_to_the_area(client, area, address, officer):
    client.force_login(officer)
    page = client.post(f"{KEYS}replace/", follow=True)
    fresh = door_keys.address_on_sign(area)
    assert (fresh in page.text, address in page.text) == (True, False)
    assert badges(client.get(address, follow=True).text)[0] == "Class 1"

    client.logout()
    assert client.get(fresh).status_code == 200
    assert client.get(address, follow=True).redirect_chain[-1][0] == "/sign-in/?next=/areas/LAB-1/"
    assert client.get(f"{address}poll/").status_code == 404
    entry = AuditEntry.objects.get(action="door-key-replaced")
    assert (entry.username, entry.area_code, entry.details_json) == ("officer", "LAB-1", "{}")


def test_turned_off_no_key_opens_and_turned_on_the_same_ones_do(client, area, address, officer):
    def switch(state):
        client.force_login(officer)
        page = client.post(f"{KEYS}switch/", {"keys": state}, follow=True)
        client.logout()
        return page.text

    assert address not in switch("off")
    switch("off")
    assert [client.get(address + part)["Location"] for part in ("", "display/")] == ["/areas/LAB-1/"] * 2
    assert client.get(f"{address}poll/").status_code == 404
    assert door_keys.address_on_sign(area) == "/areas/LAB-1/"

    assert address in switch("on")
    assert client.get(address).status_code == 200
    logged = AuditEntry.objects.filter(action__startswith="door-keys").values_list("action", flat=True)
    assert list(logged) == ["door-keys-off", "door-keys-on"]


def test_an_engineer_can_neither_replace_nor_switch(area, engineer):
    with pytest.raises(PermissionDenied):
        door_keys.replace_key(user=engineer, area=area)
    with pytest.raises(PermissionDenied):
        door_keys.switch_keys(user=engineer, on=False)


def test_the_public_page_of_an_area_does_not_give_its_key_away(client, area, address, settings):
    settings.PUBLIC_STATUS = True
    assert area.door.key not in client.get("/areas/LAB-1/").text + client.get("/api/v1/status/LAB-1/").text


def test_a_contact_that_is_too_long_is_refused_and_kept_in_its_field(client, area, engineer):
    client.force_login(engineer)
    page = client.post(f"{KEYS}contact/", {"contact": "x" * 201})
    assert (page.status_code, "the most is 200" in page.text, "x" * 201 in page.text) == (400, True, True)
    area.refresh_from_db()
    assert area.contact == ""


def test_a_key_does_not_keep_a_discarded_area(engineer):
    draft = file_draft(engineer)
    door_keys.door_of(draft.area)
    discard_draft(user=engineer, assessment=draft)
    assert not Area.objects.exists()
