"""The document's conditions, the signers', those that follow, and inspections."""

from datetime import date, timedelta

from django.utils import timezone

from assessments.models import Approval, Condition, Inspection
from assessments.operation.services.door_keys import address_on_sign
from assessments.operation.services.reminders import remind_all
from assessments.oversight.services.conditions import record_inspection
from assessments.review.services.sign_off import return_to_author, submit
from assessments.services.oversight import end_of
from assessments.status.conditions import limits_of
from reports.services.subjects import edition_of, subject_of
from tests.assessments.api.calling import body_of, errors_of
from tests.assessments.operation.in_force.making import status
from tests.assessments.oversight.making import codes, mails, sign_with, watched_document
from tests.assessments.register.papers import file_paper
from tests.assessments.status.surfaces import sign_pages
from tests.cast import PASSWORD
from tests.factories import answers_for, file_approved, file_submitted, small_document
from tests.pressing import hidden_fields

OWN, RULE, TASK = "Nobody rides with a dewar.", "Keep the <door> open.", "Fit a quench pipe."
FAN = "The fan “EF-1” moves at least 2000 cfm, at all times."
INSPECTION = "/areas/LAB-1/inspection/"


def test_the_limits_follow_from_the_record():
    tested = {"failure_rate": "1e-5 /h", "test_interval": "3 months"}
    document = watched_document(unavailability=tested | {"test_interval": "weekly"}) | {
        "natural_ventilation": "0.5 ACH",
        "sources": [
            {"name": "Dewar", "gas": "nitrogen", "inventory": "160 L liquid"},
            {"name": "Main", "gas": "argon"},
        ],
        "modes": [
            {"name": "Idle", "fans": "none"},
            {"name": "Fill", "sources": {"Dewar": {"inventory": "320 L liquid"}}},
        ],
    }
    document["fans"][0] |= {"count": 2, "unavailability": tested}
    limits = [
        "In “Idle”: “Dewar” (nitrogen) holds at most 160 L liquid.",
        "In “Fill”: “Dewar” (nitrogen) holds at most 320 L liquid.",
        "In “Fill”: 2 fans of “EF-1” each move at least 2000 cfm, on the alarm.",
        "The natural ventilation is at least 0.5 ACH. Do not seal the room or block its openings.",
        "“Fan: EF-1” is tested at least every 3 months.",
        "“Oxygen detection” is tested at least weekly.",
    ]
    assert (
        limits_of({"document": document, "result": {"modes": [{}, {"natural_ventilation_credited": True}]}})
        == limits
    )
    assert limits_of({"document": document, "result": {"modes": [{}]}}) == limits[:3] + limits[4:]
    document["equipment"] = [{"name": "Bottles", "count": 4}, {"name": "Magnet"}]
    assert (
        limits_of({"document": document, "result": {"modes": [{}]}})[0] == "There are at most 4 of “Bottles”."
    )


def test_a_signers_conditions_reach_the_status_the_door_the_sign_and_the_note(client, engineer, as_officer):
    submitted = file_submitted(engineer, small_document(conditions=[OWN]))
    route, body = f"assessments/{submitted.pk}/approve/", {"content_hash": submitted.record.content_hash}
    for bad, path in [({"text": TASK, "dew": "2999-06-01"}, "dew"), ({"text": "x" * 501}, "text")]:
        assert list(errors_of(as_officer.post(route, body | {"conditions": [bad]}))) == [
            f"conditions[0].{path}"
        ]
    assert not Approval.objects.exists()
    body_of(
        as_officer.post(route, body | {"conditions": [{"text": RULE}, {"text": TASK, "due": "2999-06-01"}]})
    )
    assert (status()["conditions"], status()["entry_conditions"]) == ([OWN, RULE, TASK, FAN], [OWN, RULE])

    client.force_login(engineer)
    door, escaped = address_on_sign(submitted.area), "Keep the &lt;door&gt; open."
    for address in (door, f"{door}display/", "/areas/LAB-1/"):
        text = client.get(address).text
        assert (OWN in text, escaped in text, TASK in text) == (True, True, address == "/areas/LAB-1/")
    sign = sign_pages(client)["Normal operation"].text
    assert (OWN in sign, RULE in sign, TASK in sign) == (True, True, False)
    submitted.refresh_from_db()
    in_note = [(each.text, each.due) for each in subject_of(submitted, edition_of(submitted)).conditions]
    assert in_note == [(RULE, None), (TASK, date(2999, 6, 1)), (OWN, None), (FAN, None)]


def test_the_directors_count_too_and_a_void_signatures_do_not(engineer, officer, director):
    tree = small_document(rate="1 /h")
    submitted = sign_with(director, file_submitted(engineer, tree), {"text": "Void."})
    return_to_author(
        user=officer, assessment=submitted, content_hash=submitted.record.content_hash, comment="No."
    )
    submitted.refresh_from_db()
    again = submit(user=engineer, assessment=submitted, answers=answers_for(submitted))
    sign_with(director, again, {"text": RULE})
    assert status()["conditions"] == []
    sign_with(officer, again, {"text": OWN})
    assert status()["entry_conditions"] == [RULE, OWN]


def test_an_overdue_one_warns_across_revisions_until_an_officer_closes_it(
    engineer, officer, as_officer, travel
):
    due = timezone.localdate() + timedelta(days=5)
    sign_with(officer, file_submitted(engineer), {"text": TASK, "due": due}, {"text": RULE})
    task, rule = Condition.objects.all()
    assert (codes(end_of(due) - timedelta(seconds=1)), codes(end_of(due))) == ([], ["condition-overdue"])
    assert as_officer.post(f"status/LAB-1/conditions/{rule.pk}/close/", {"comment": "No."}).status_code == 409
    travel(days=7)
    remind_all()
    assert mails()[-1] == "LAB-1: Condition overdue"

    revision = file_approved(engineer, officer)
    assert (codes(), status()["conditions"]) == (["condition-overdue"], [TASK, FAN])
    close = f"status/LAB-1/conditions/{task.pk}/close/"
    assert list(errors_of(as_officer.post(close))) == ["comment"]
    assert body_of(as_officer.post(close, {"comment": "Fitted."}))["warnings"] == []
    assert as_officer.post(close, {"comment": "Fitted."}).status_code == 409
    assert [each.text for each in subject_of(revision, edition_of(revision)).conditions] == [TASK, FAN]


def test_the_signing_form_offers_the_last_rules_again_and_keeps_what_was_typed(client, engineer, officer):
    sign_with(officer, file_submitted(engineer), {"text": OWN})
    submitted = file_submitted(engineer)
    client.force_login(officer)
    assert f">{OWN}</textarea>" in client.get(f"/assessments/{submitted.pk}/review/").text
    address = f"/assessments/{submitted.pk}/sign/"
    fields = {"content_hash": submitted.record.content_hash, "condition-0": OWN, "at-door-0": "on"}
    fields |= {"condition-2": TASK, "due-2": "2999-06-01"}
    assert f">{TASK}</textarea>" in client.post(address, fields | {"password": "wrong"}).text
    client.post(address, fields | {"password": PASSWORD})
    assert (status()["conditions"], status()["entry_conditions"]) == ([OWN, TASK, FAN], [OWN])


def test_a_broken_condition_warns_until_a_later_inspection_or_approval(area, engineer, officer, as_engineer):
    route = "status/LAB-1/inspections/"
    assert list(errors_of(as_engineer.post(route, {"comment": "Fine."}))) == ["conditions_hold"]
    for end in (
        lambda: as_engineer.post(route, {"conditions_hold": True}),
        lambda: file_approved(engineer, officer),
    ):
        body_of(as_engineer.post(route, {"conditions_hold": False, "comment": "A second dewar."}), 201)
        assert (codes(), mails()[-1]) == (["conditions-broken"], "LAB-1: Condition broken")
        end()
        assert codes() == []


def test_the_form_needs_every_answer_and_a_fresh_page_to_say_that_all_hold(client, area, engineer, officer):
    client.force_login(officer)
    page = client.get(INSPECTION)
    shown, [fan, rest] = hidden_fields(page, INSPECTION), [name for name, _, _ in page.context["checks"]]
    assert client.post(INSPECTION, shown | {fan: "holds"}).status_code == 400
    record_inspection(user=engineer, area=area, conditions_hold=False)
    assert client.post(INSPECTION, shown | {fan: "holds", rest: "holds"}).status_code == 409
    assert client.post(INSPECTION, shown | {fan: "broken"}).status_code == 302
    assert Inspection.objects.last().broken == ["The fan “EF-1” moves at least 2000 cfm, on the alarm."]
    client.post(INSPECTION, hidden_fields(client.get(INSPECTION), INSPECTION) | {fan: "holds", rest: "holds"})
    assert codes() == []


def test_a_broken_condition_outlasts_any_paper_that_was_signed_before_the_inspection(
    engineer, officer, travel
):
    area = file_paper(officer, pdf=None).area
    record_inspection(user=engineer, area=area, conditions_hold=False)
    for correction in ({}, {"reference": "EN-254", "approved_on": "2021-03-26"}):
        file_paper(officer, **correction)
        assert codes() == ["conditions-broken"]

    travel(days=3)
    file_paper(officer, reference="EN-300", approved_on=timezone.localdate().isoformat())
    assert codes() == []
