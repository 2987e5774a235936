"""The test log. EF-1 is tested every 400 h and so is out from 500 h; EF-2 every 800 h, and out from 1,000."""

from datetime import timedelta
from importlib import import_module
from unittest.mock import ANY

import pytest
from django.apps import apps
from django.db import connection, models
from django.db.migrations.state import ProjectState

from assessments.documents.intervals import interval_hours
from assessments.models import Area, Delivery, PostedSign, SafeguardTest, TimedChange, Webhook
from assessments.operation.services import areas
from assessments.operation.services.safeguard_tests.log import record_test, void_test
from assessments.operation.services.snapshots import rebuild_after_migration
from assessments.operation.services.status import changed_since, status_of
from assessments.operation.services.webhooks.announcing import announce_lapses
from assessments.status.times import iso_time
from odhweb.accounts.models.permanent import RecordIsPermanent
from odhweb.accounts.verification import faults
from odhweb.errors import WrongState
from tests.assessments.api.calling import body_of, errors_of
from tests.assessments.operation.in_force.making import PAIR, SPARE, fans_document, status
from tests.factories import file_approved, file_draft, file_submitted

HOUR, SECOND = timedelta(hours=1), timedelta(seconds=1)
TESTS = "status/LAB-1/tests/"


@pytest.fixture
def record(area, engineer):
    def record_one(safeguard=PAIR, passed=True, at=None):
        return record_test(user=engineer, area=area, safeguard=safeguard, passed=passed, at=at)

    return record_one


def test_nothing_is_tracked_before_its_first_test(area, start):
    later = status(start + 20_000 * HOUR)
    untracked = {"last_passed": None, "due": None, "overdue": False}
    assert later["tests"] == [{"safeguard": PAIR} | untracked, {"safeguard": SPARE} | untracked]
    assert later["odh_class"] == 0


def test_an_upgrade_lists_the_tested_safeguards_and_moves_no_class(area):
    before = status()
    snapshot = Area.objects.get().snapshot
    Area.objects.update(snapshot={key: value for key, value in snapshot.items() if key == "approved"})
    # That migration knows the snapshot by its earlier name.
    state = ProjectState.from_apps(apps)
    fields = state.models["assessments", "area"].fields
    del fields["snapshot"]
    fields["standing"] = models.JSONField(db_column="snapshot")
    import_module("assessments.migrations.0013_tests_and_signs_of_approved_areas").fill(state.apps, None)
    assert status() == before | {"recalculation": "waiting", "warnings": ANY, "highest_class": None}
    rebuild_after_migration()
    assert (status(), list(faults())) == (before, [])
    assert PostedSign.objects.get().odh_class == 0


def test_time_alone_warns_and_then_takes_each_safeguard_out(record, start, django_assert_num_queries):
    record(PAIR, at=start), record(SPARE, at=start)
    assert status()["tests"][0]["due"] == iso_time(start + 400 * HOUR)
    for after, odh_class, overdue, out in [
        (400 * HOUR - SECOND, 0, [False, False], []),
        (400 * HOUR + SECOND, 0, [True, False], []),
        (500 * HOUR - SECOND, 0, [True, False], []),
        (500 * HOUR + SECOND, 2, [True, False], [PAIR]),
        (1000 * HOUR - SECOND, 2, [True, True], [PAIR]),
        (1000 * HOUR + SECOND, 3, [True, True], [PAIR, SPARE]),
    ]:
        with django_assert_num_queries(1):
            area = Area.objects.select_related("division").get()
            answer = status_of(area, start + after)
        assert answer == status(start + after)
        assert (answer["odh_class"], [test["overdue"] for test in answer["tests"]]) == (odh_class, overdue)
        assert [each["safeguard"] for each in answer["out_of_service"]] == out
    assert answer["changed_at"] == iso_time(start + 1000 * HOUR)


def test_a_lapse_reaches_polls_filters_and_webhooks(record, start, travel, as_viewer):
    record(at=start)
    Webhook.objects.create(name="Doors", url="http://127.0.0.1:9/", secret="x")
    tag = as_viewer.get("status/LAB-1/")["ETag"]
    travel(hours=501)
    assert body_of(as_viewer.get("status/LAB-1/", if_none_match=tag))["odh_class"] == 2
    assert [as_viewer.read(f"status/?class={n}")["count"] for n in (0, 2)] == [0, 1]
    assert [changed_since(Area.objects.all(), start + n * HOUR).exists() for n in (499, 500.5)] == [
        True,
        False,
    ]
    announce_lapses(), announce_lapses()
    assert [each.status["odh_class"] for each in Delivery.objects.all()] == [2]
    assert list(faults()) == []


def test_a_lapse_moves_the_warnings_too(record, engineer, start):
    record(at=start)
    # With EF-1 out, 0.03 × 0.04 = 1.2e-3 /h; with nothing out, 4.8e-7.
    file_submitted(engineer, fans_document(rate="0.03 /h"))
    assert [status(start + n * HOUR)["pending_class"] for n in (1, 501)] == [1, 3]


def test_a_failure_holds_until_a_later_test_passes(record, area, engineer, start):
    record(passed=False, at=start - HOUR)
    assert (status()["odh_class"], status()["out_of_service"][0]["causes"]) == (2, ["test-failed"])
    record(at=start - 2 * HOUR)
    assert status()["odh_class"] == 2
    with pytest.raises(WrongState, match="Record a test"):
        areas.return_to_service(user=engineer, area=area, safeguard=PAIR)
    record()
    assert (status()["odh_class"], status()["out_of_service"]) == (0, [])


def test_a_mark_and_a_failure_of_one_safeguard_are_one_outage_and_end_apart(record, area, engineer):
    areas.take_out_of_service(user=engineer, area=area, safeguard=PAIR, reason="Belt.", count=1)
    record(passed=False)
    [out] = status()["out_of_service"]
    assert (status()["odh_class"], out["count"], out["causes"]) == (2, None, ["marked", "test-failed"])
    record()
    assert status()["odh_class"] == 1


def test_a_voided_entry_stays_and_counts_for_nothing(record, as_engineer, start):
    record(at=start - 600 * HOUR)
    wrong = body_of(as_engineer.post(TESTS, {"safeguard": PAIR, "passed": True, "comment": "Fine."}), 201)
    assert wrong["status"]["odh_class"] == 0
    route = f"{TESTS}{wrong['id']}/void/"
    assert errors_of(as_engineer.post(route, {"reason": " "})).keys() == {"reason"}
    assert body_of(as_engineer.post(route, {"reason": "That was EF-2."}))["status"]["odh_class"] == 2
    assert as_engineer.post(route, {"reason": "Again."}).status_code == 409
    listed = as_engineer.read(TESTS)["results"]
    assert [each["void"] and each["void"]["reason"] for each in listed] == ["That was EF-2.", None]
    assert as_engineer.read(f"{TESTS}?safeguard={SPARE}")["count"] == 0
    with pytest.raises(RecordIsPermanent):
        SafeguardTest.objects.update(passed=False)
    assert list(faults()) == []


def test_bad_entries_are_refused_at_their_place(area, as_engineer, engineer, start):
    for body, place in [
        ({"safeguard": "Fan: EF-9"}, "safeguard"),
        ({"at": (start + HOUR).isoformat()}, "at"),
        ({"at": "2020-01-01T10:00"}, "at"),
        ({"passed": None}, "passed"),
        ({"passed": "perhaps"}, "passed"),
    ]:
        assert errors_of(as_engineer.post(TESTS, {"safeguard": PAIR, "passed": True} | body)).keys() == {
            place
        }
    assert errors_of(as_engineer.post(TESTS, {"safeguard": PAIR})).keys() == {"passed"}
    file_draft(engineer, fans_document("DRAFT"))
    assert as_engineer.post("status/DRAFT/tests/", {"safeguard": PAIR, "passed": True}).status_code == 409
    assert not SafeguardTest.objects.exists()


def test_a_new_revision_keeps_the_log_under_its_own_interval(record, engineer, officer, start):
    record(at=start - 300 * HOUR)
    tree = fans_document()
    tree["fans"][0]["unavailability"] = {"failure_rate": "2e-4 /h", "test_interval": "200 h"}
    file_approved(engineer, officer, tree)
    assert status()["odh_class"] == 2


def test_renaming_a_failed_safeguard_does_not_bring_it_back(record, area, engineer, officer):
    record(passed=False)
    tree = fans_document()
    tree["fans"][0]["name"] = "Roof fans"
    file_approved(engineer, officer, tree)
    assert (status()["odh_class"], list(faults())) == (3, [])
    areas.return_to_service(user=engineer, area=area, safeguard=PAIR)
    assert status()["odh_class"] == 0


def test_every_kind_of_safeguard_has_its_shortest_interval():
    def tested(interval):
        return {"failure_rate": "1e-6 /h", "test_interval": interval}

    tree = fans_document(
        power={"unavailability": 1e-4, "backup_unavailability": tested("weekly")},
        detection={"threshold": "19,5 %", "unavailability": tested("1,500 day")},
        sources=[{"name": "Tank", "gas": "argon", "isolation": {"unavailability": tested("1 yr")}}],
        modes=[{"name": "Fill", "sources": {"Tank": {"isolation": {"unavailability": tested("1 month")}}}}],
    )
    expected = {
        PAIR: 400,
        SPARE: 800,
        "Isolation valve: Tank": 730,
        "Oxygen detection": 36,
        "Backup power": 168,
    }
    assert interval_hours(tree, {}) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        ("UPDATE assessments_safeguardtest SET comment = 'Fine.'", "differs from the audit log"),
        ("DELETE FROM assessments_safeguardtest WHERE NOT passed", "was deleted"),
        ("DELETE FROM assessments_voiding", "differs from the audit log"),
        (f"DELETE FROM {TimedChange._meta.db_table}", "time will bring"),
    ],
)
def test_verify_finds_a_log_that_was_altered(record, engineer, statement, fault):
    record(), record(SPARE, passed=False)
    void_test(user=engineer, test=record(SPARE), reason="Not done.")
    with connection.cursor() as cursor:
        cursor.execute(statement)
    assert any(fault in each for each in faults())


def test_mail_comes_before_a_test_is_due_and_at_each_later_step(record, mailed, start, travel):
    record(at=start)
    # The lead is a quarter of the interval, which is less than a week.
    for hours, subjects in [
        (299, []),
        (301, ["a test is due soon"]),
        (399, []),
        (401, ["a test is overdue"]),
        (501, ["a safeguard is out of service, its test long overdue"]),
        (900, []),
    ]:
        travel(to=start + hours * HOUR)
        assert mailed() == subjects
    record(passed=False)
    assert mailed("officer") == ["a safeguard failed its test"]
    assert "now class 2" in mailed.bodies[0]
    record()
    travel(to=start + 1201 * HOUR)
    assert mailed() == ["a test is due soon"]
