"""Which changes are announced, and to whom."""

from datetime import UTC, datetime, time, timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from assessments.models import AnnouncedStatus, Delivery
from assessments.operation.services.areas import retire, return_to_service, set_mode, take_out_of_service
from assessments.operation.services.webhooks.administration import save_webhook
from assessments.operation.services.webhooks.announcing import announce_lapses
from odhweb.jobs import Job
from tests.assessments.api.calling import assert_fits, openapi
from tests.assessments.api.documents import two_modes
from tests.factories import file_approved, file_draft, file_submitted


@pytest.fixture
def area(engineer, officer):
    area = file_approved(engineer, officer, two_modes()).area
    area.refresh_from_db()
    return area


@pytest.fixture
def heard(area, webhook, receiver, deliver):
    """The status and class of each message since the last call."""

    def since_last():
        receiver.messages.clear()
        announce_lapses()
        deliver()
        return [(status["status"], status["odh_class"]) for status in receiver.statuses]

    return since_last


def test_a_message_carries_the_status_as_the_schema_says(webhook, area, receiver, deliver, as_viewer):
    deliver()
    message = receiver.messages[-1]
    assert (message.path, message.json["type"]) == ("/odh?key=private", "status.changed")
    assert message.json["data"] == as_viewer.read("status/LAB-1/")
    documented = openapi()["webhooks"]["status.changed"]["post"]
    assert_fits(message.json, documented["requestBody"]["content"]["application/json"]["schema"])
    assert {header["name"] for header in documented["parameters"]} <= message.headers.keys()


def test_each_change_is_announced_once(area, heard, engineer, officer):
    assert heard() == []
    set_mode(user=engineer, area=area, mode="Warm")
    assert heard() == [("approved", 0)]
    take_out_of_service(user=engineer, area=area, safeguard="Fan: EF-1", reason="Belt.")
    assert heard() == [("approved", 1)]
    return_to_service(user=engineer, area=area, safeguard="Fan: EF-1")
    assert heard() == [("approved", 0)]
    retire(user=officer, area=area, reason="Dismantled.")
    assert (heard(), heard()) == ([("retired", None)], [])


@pytest.mark.parametrize(
    ("file", "rate", "pending"),
    [(file_draft, "1 /h", []), (file_submitted, "1e-9 /h", []), (file_submitted, "1e-1 /h", [2])],
)
def test_an_open_revision_is_news_only_as_a_pending_class(file, rate, pending, heard, receiver, engineer):
    file(engineer, two_modes(cold_rate=rate))
    heard()
    assert [status["pending_class"] for status in receiver.statuses] == pending


def test_a_lapsed_mode_is_announced_once(area, heard, engineer, travel):
    set_mode(user=engineer, area=area, mode="Warm", until=timezone.now() + timedelta(hours=1))
    assert (heard(), heard()) == ([("approved", 0)], [])
    travel(days=30)
    assert (heard(), heard()) == ([("approved", 1)], [])


def test_a_missed_review_is_announced_at_the_sites_midnight(area, heard, travel, settings):
    settings.TIME_ZONE = "Etc/GMT+6"
    midnight = datetime.combine(area.review_due + timedelta(days=1), time(6), UTC)
    travel(to=midnight - timedelta(seconds=1))
    assert heard() == []
    travel(to=midnight)
    assert (heard(), heard()) == ([("review-overdue", 1)], [])


def test_a_lapse_is_noticed_in_an_area_never_announced(area, heard, travel):
    AnnouncedStatus.objects.all().delete()
    travel(days=4 * 365)
    assert heard() == [("review-overdue", 1)]


def test_the_scheduler_looks_for_lapses(area, webhook, engineer, receiver, travel, run_jobs):
    set_mode(user=engineer, area=area, mode="Warm", until=timezone.now() + timedelta(hours=1))
    Job.objects.exclude(kind="webhook").delete()  # The note, which is slow.
    run_jobs(periodic=True)
    travel(hours=2)
    run_jobs(periodic=True)
    assert [status["current_mode"] for status in receiver.statuses] == ["Warm", None]


def test_only_active_webhooks_of_the_division_hear(
    area, divisions, administrator, engineer, receiver, deliver
):
    for name, options in {
        "all": {},
        "own": {"division": divisions["TD"]},
        "other": {"division": divisions["PPD"]},
        "paused": {"is_active": False},
    }.items():
        save_webhook(user=administrator, name=name, url=f"{receiver.url}/{name}", **options)
    set_mode(user=engineer, area=area, mode="Warm")
    deliver()
    assert [message.path for message in receiver.messages] == ["/all", "/own"]


def test_a_change_that_is_rolled_back_is_not_announced(area, webhook, engineer):
    with transaction.atomic():
        set_mode(user=engineer, area=area, mode="Warm")
        assert Delivery.objects.count() == 1
        transaction.set_rollback(True)
    assert not Delivery.objects.exists()
