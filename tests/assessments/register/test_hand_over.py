from datetime import timedelta

import pytest
from django.utils import timezone

from assessments.models import Area
from assessments.oversight.services.today.gathering import items_for
from odhweb.accounts.models import AuditEntry
from odhweb.accounts.verification import faults
from odhweb.jobs import Job
from tests.assessments.api.calling import caller
from tests.assessments.register.papers import file_paper
from tests.factories import file_approved, file_draft, file_submitted, small_document


@pytest.fixture
def successor(make_user):
    return make_user("successor", "engineer", division_codes=["TD"])


def test_a_leavers_areas_and_drafts_are_listed_and_handed_over_in_one_step(
    client, engineer, officer, successor
):
    file_approved(engineer, officer, small_document("A"))
    draft = file_draft(engineer, small_document("B"))
    file_approved(successor, officer, small_document("C"))
    revision = file_draft(engineer, small_document("C"))
    engineer.is_active = False
    engineer.save()
    client.force_login(officer)
    assert client.get("/hand-over/").context["rows"] == [(engineer, True, 2, 2), (successor, False, 1, 0)]

    url = f"/hand-over/{engineer.pk}/"
    listed = [area.pk for area, _, _ in client.get(url).context["rows"]]
    client.post(url, {"areas": listed, "successor": successor.pk})
    assert client.get("/hand-over/").context["rows"] == [(successor, False, 3, 2)]
    assert {item.area for item in items_for(successor) if item.kind == "draft"} == {draft.area, revision.area}
    assert AuditEntry.objects.filter(action="handed-over").count() == 3
    assert "3 areas handed over to you" in Job.objects.last().payload["subject"]
    assert list(faults()) == []


def test_nothing_is_handed_to_someone_who_is_no_engineer_there(client, officer, successor):
    areas = [file_paper(officer, "A").area.pk, file_paper(officer, "B", division="PPD").area.pk]
    client.force_login(officer)
    refused = client.post("/hand-over/nobody/", {"areas": areas, "successor": successor.pk})
    assert "successor is no engineer in PPD" in refused.text
    assert client.post("/areas/B/responsible/", {"responsible": successor.pk}).status_code == 400
    assert not Area.objects.exclude(responsible=None).exists()
    client.post("/areas/A/responsible/", {"responsible": successor.pk})
    assert "<dd>successor" in client.get("/areas/A/").text


def test_a_deputys_role_holds_through_its_last_day(
    client, administrator, engineer, officer, make_user, travel
):
    file_approved(engineer, officer)
    deputy = make_user("deputy", "officer", division_codes=["TD"])
    as_deputy, field = caller(deputy), f"last_day_{deputy.roles.get().pk}"
    client.force_login(administrator)
    for day in (timezone.localdate(), timezone.localdate() - timedelta(days=1), "soon"):
        client.post(f"/users/{deputy.pk}/roles/ends/", {field: day})
    assert deputy.roles.get().last_day == timezone.localdate()
    assert as_deputy.get("status/LAB-1/").status_code == 200

    travel(days=1)
    submitted = file_submitted(engineer)
    signature = {"content_hash": submitted.record.content_hash}
    assert as_deputy.get("status/LAB-1/").status_code == 403
    assert as_deputy.read("status/")["count"] == 0
    assert as_deputy.post(f"assessments/{submitted.pk}/approve/", signature).status_code == 403
    assert not Job.objects.filter(payload__to=deputy.email).exists()
