"""Classes in doubt. In `small_document`, φ is 0.002 of the rate with the fan, and the rate without."""

from datetime import timedelta

from django.utils import timezone

from assessments.models import Area, Assessment, Delivery
from assessments.operation.services import areas, restores
from assessments.operation.services.safeguard_tests.log import record_test
from assessments.operation.services.status import status_of
from assessments.services import notices
from odhweb.accounts.verification import faults
from odhweb.jobs import Job
from reports.note.subject import Edition
from reports.services.subjects import subject_of
from tests.assessments.api.calling import body_of, caller
from tests.assessments.operation.in_force.making import PAIR, fans_document
from tests.assessments.oversight.making import sign_with
from tests.assessments.reassessment.test_neighbours import naming
from tests.assessments.status.surfaces import sign_pages
from tests.factories import file_approved, file_submitted, small_document, two_mode_document
from tests.failurerates.making import LEAK, correction, published_edition
from tests.reports.notes import words_of


def status(code="LAB-1", now=None):
    return status_of(Area.objects.get(code=code), now)


def codes(code="LAB-1", now=None):
    return [warning["code"] for warning in status(code, now)["warnings"]]


def mail_to(role):
    mails = (job.payload for job in Job.objects.filter(kind=notices.MAIL_JOB).order_by("pk"))
    return [mail["subject"].removeprefix("[odhweb] ") for mail in mails if mail["to"].startswith(role)]


def test_a_mode_that_rises_under_a_higher_one_warns_also_on_its_own_sign(client, engineer, officer, run_jobs):
    tree = two_mode_document(filling_rate="1e-2 /h")
    tree["components"][0]["failure_rate"] = LEAK
    file_approved(engineer, officer, tree)
    published_edition(officer, "site", correction(LEAK, "1e-4 /h"))
    run_jobs()
    warned = [(mode["warned_class"], mode["warned_class_without_ventilation"]) for mode in status()["modes"]]
    assert (status()["recalculated_class"], warned) == (None, [(1, 2), (None, None)])
    assert codes() == ["class-may-be-higher"]
    client.force_login(engineer)
    pages = sign_pages(client)
    assert ("class 1 here" in pages["Idle"].text, " here. Ask" in pages["Filling"].text) == (True, False)


def test_a_class_that_has_risen_only_with_a_fan_out_is_told_and_confirmed(
    client, engineer, officer, run_jobs
):
    file_approved(engineer, officer, small_document(rate=LEAK))
    published_edition(officer, "site", correction(LEAK, "2e-5 /h"))
    run_jobs()
    [warning] = status()["warnings"]
    assert "gives class 2 if its safeguards fail" in warning["text"]
    assert (status()["odh_class"], status()["highest_class"]) == (0, 2)
    assert "LAB-1 is higher when recalculated" in mail_to("engineer")
    client.force_login(engineer)
    assert "If any is out of service: class 2." in sign_pages(client)["Normal operation"].text
    form = {"safeguard": PAIR, "outage_reason": "Belt.", "preview": "1"}
    assert "but class 2 when recalculated" in client.post("/areas/LAB-1/out-of-service/", form).text


def test_todays_class_needs_the_director_and_the_note_says_what_was_accepted(engineer, officer, director):
    published_edition(officer, "site", correction(LEAK, "1 /h"))
    submitted = file_submitted(engineer, small_document(rate=LEAK))
    route = f"assessments/{submitted.pk}/approve/"
    signature = {"content_hash": submitted.record.content_hash, "comment": "Nobody enters."}
    assert body_of(caller(officer).post(route, signature))["state"] == "submitted"
    assert mail_to("director") == ["LAB-1 revision 1 needs the director's exception"]
    assert body_of(caller(director).post(route, signature))["state"] == "approved"
    note = words_of(subject_of(Assessment.objects.get(), Edition.APPROVED))
    assert "officer signed knowing this" in note
    assert "Calculated today, it is class 3." in note
    assert (status()["recalculated_class"], list(faults())) == (3, [])


def test_a_neighbours_outage_warns_along_a_chain_and_ends_even_in_a_ring(engineer, officer, committing):
    with committing():
        for tree in (small_document("A"), naming("B", "A"), naming("C", "B"), naming("A", "C")):
            file_approved(engineer, officer, tree)
    fan = {"user": engineer, "area": Area.objects.get(code="A"), "safeguard": PAIR}
    with committing():
        areas.take_out_of_service(**fan, reason="Belt.")
    assert ["neighbour-warns" in codes(code) for code in "ABC"] == [False, True, True]
    assert "C: Neighbour A warns" in mail_to("engineer")
    with committing():
        areas.return_to_service(**fan)
    assert ([code for code in "ABC" if "neighbour-warns" in codes(code)], list(faults())) == ([], [])


def test_a_neighbours_test_that_lapses_warns_with_no_job(engineer, officer, committing):
    hall, now = file_approved(engineer, officer, fans_document("HALL")).area, timezone.now()
    file_approved(engineer, officer, naming("LAB-1", "HALL"))
    with committing():
        record_test(user=engineer, area=hall, safeguard=PAIR, passed=True, at=now)
    assert [codes(now=now + timedelta(hours=hours)) for hours in (499, 501)] == [[], ["neighbour-warns"]]
    lapse = (now + timedelta(hours=500)).strftime("%Y-%m-%dT%H:%M:%SZ")
    assert status("HALL")["next_change"] == {"at": lapse, "odh_class": 2}


def test_a_neighbours_overdue_condition_warns(engineer, officer):
    task = {"text": "Fit a quench pipe.", "due": timezone.localdate()}
    sign_with(officer, file_submitted(engineer, small_document("HALL")), task)
    file_approved(engineer, officer, naming("LAB-1", "HALL"))

    later = status(now=timezone.now() + timedelta(days=2))

    assert (codes(), [each["code"] for each in later["warnings"]]) == ([], ["neighbour-warns"])


def test_a_restored_area_warns_until_its_people_confirm_it_and_its_sequence_rises(engineer, officer, viewer):
    area = file_approved(engineer, officer).area
    in_backup = list(Delivery.objects.values_list("pk", flat=True))
    areas.take_out_of_service(user=engineer, area=area, safeguard=PAIR, reason="Belt.")
    last_received = Delivery.objects.first().sequence
    Delivery.objects.exclude(pk__in=in_backup).delete()
    restores.mark_restored()
    told = Delivery.objects.first()
    assert (told.sequence > last_received, told.status["warnings"][0]["code"]) == (True, "restored")
    assert caller(viewer).post("status/LAB-1/confirm-state/").status_code == 403
    body_of(caller(engineer).post("status/LAB-1/confirm-state/"))
    assert (codes(), list(faults())) == (["safeguard-out"], [])


def test_sequence_and_changed_at_do_not_follow_a_clock_that_is_set_back(engineer, officer, travel):
    area, now, seen = file_approved(engineer, officer, two_mode_document()).area, timezone.now(), []
    for days, mode in ((1, "Idle"), (0, "Filling")):
        travel(to=now + timedelta(days=days))
        areas.set_mode(user=engineer, area=area, mode=mode)
        seen.append((Delivery.objects.first().sequence, status()["changed_at"]))
    assert (seen[1][0] > seen[0][0], seen[1][1] >= seen[0][1]) == (True, True)
