"""Today and the weekly mail."""

from datetime import UTC, date, datetime, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from assessments.models import Area, Condition
from assessments.operation.services import areas
from assessments.operation.services.safeguard_tests.log import record_test
from assessments.operation.services.signs import confirm_sign
from assessments.operation.services.status import status_of
from assessments.oversight.services.today.gathering import items_for
from assessments.oversight.services.today.weekly_mail import send_weekly_mail
from assessments.review.services import sign_off
from assessments.services.notices import MAIL_JOB
from assessments.status import warnings
from odhweb.accounts.models import User
from odhweb.jobs import Job
from tests.assessments.operation.in_force.making import PAIR, SPARE, fans_document
from tests.assessments.oversight.making import file_watched, fitted_monitor, sign_with, watched_document
from tests.assessments.register.papers import file_paper
from tests.assessments.status.surfaces import plain
from tests.factories import file_approved, file_draft, file_submitted, sign, small_document


def listed(user, now=None):
    return [(item.area and item.area.code, plain(item.title)) for item in items_for(user, now)]


def ago(**span):
    return timezone.now() - timedelta(**span)


@pytest.fixture
def monday(engineer, officer):
    """Filed from the least urgent to the most."""
    file_draft(engineer, small_document("DRAFT"))
    soon, late, out = (file_approved(engineer, officer, fans_document(code)).area for code in "ABC")
    file_submitted(engineer, small_document("WAITS"))
    record_test(user=engineer, area=soon, safeguard=SPARE, passed=True, at=ago(hours=790))
    record_test(user=engineer, area=late, safeguard=SPARE, passed=True, at=ago(hours=850))
    Area.objects.filter(code="A").update(review_due=timezone.localdate() + timedelta(days=60))
    Area.objects.filter(code="B").update(review_due=timezone.localdate() - timedelta(days=190))
    fitted_monitor(engineer, None, "POCKET", hours_ago=1300, division=out.division)
    confirm_sign(user=engineer, area=out, odh_class=0)
    record_test(user=engineer, area=out, safeguard=PAIR, passed=True, at=ago(hours=501))
    return file_watched(engineer, officer, "Z")


def test_the_most_urgent_comes_first_and_says_what_and_how_much(monday, officer):
    overdue = timezone.localdate() - timedelta(days=22)
    sign_with(
        officer,
        file_submitted(monday["revision"].author, watched_document("Y")),
        {"text": "Vent it.", "due": overdue},
    )
    assert [each for each in listed(officer) if each[0] != "Z" or "overdue" not in each[1]] == [
        ("Z", "Do not enter"),
        ("C", "Fan: EF-1 is out, and the class went from 0 to 2"),
        ("C", "Reprint the sign"),
        ("Z", "Oxygen was lower than predicted"),
        ("Z", "Condition broken"),
        ("B", "Class will rise"),
        (None, "A monitor is out"),
        ("Y", "Condition overdue by 3 weeks"),
        ("B", "Test overdue by 2 days"),
        ("B", "Review overdue by 6 months"),
        ("WAITS", "Revision 1 to sign"),
        ("A", "A test is due soon"),
        ("A", "Review due"),
        (None, "3 safeguards with no test on record"),
    ]


def test_each_action_opens_for_the_one_who_is_given_it(client, monday, officer, engineer):
    addresses = {}
    for user in (officer, engineer):
        client.force_login(user)
        page, addresses[user] = client.get("/").text, {item.action.address for item in items_for(user)}
        for address in addresses[user]:
            assert f'href="{address}"' in page
            assert client.get(address).status_code == 200, address
    assert addresses[officer] - addresses[engineer] >= {
        f"/alarms/{monday['alarm'].pk}/review/",
        f"/areas/Z/conditions/{monday['condition'].pk}/close/",
    }


def test_every_warning_is_listed_even_one_that_today_does_not_know(monday, officer, monkeypatch):
    new = warnings.Kind("new", "doubt", lambda here: iter([warnings.Said("New", "Look.")]), False, False)
    monkeypatch.setattr("assessments.oversight.services.today.of_areas.KINDS", [*warnings.KINDS, new])
    shown = {(item.area.code, item.text): item.heading for item in items_for(officer) if item.area}
    assert shown["A", "Look."] == "Act now"
    unlisted = [
        (area.code, each["code"])
        for area in Area.objects.all()
        for each in status_of(area)["warnings"]
        if (area.code, each["text"]) not in shown
    ]
    # That it has put the fan out is listed.
    assert unlisted == [("C", "test-overdue")]


def test_an_unknown_class_is_above_any(engineer, officer):
    marked = {file_approved(engineer, officer, fans_document()).area: PAIR}
    file_paper(officer, "PAPER", modes=[{"name": "Running", "odh_class": 0}])
    for area, safeguard in (marked | {Area.objects.get(code="PAPER"): "Fan"}).items():
        areas.take_out_of_service(user=engineer, area=area, safeguard=safeguard, reason="Belt.")
    assert listed(officer)[:2] == [
        ("PAPER", "Fan is out, and the class is no longer known"),
        ("LAB-1", "Fan: EF-1 is out, and the class went from 0 to 2"),
    ]


def test_a_condition_comes_up_30_days_ahead(engineer, officer):
    due = timezone.localdate() + timedelta(days=31)
    sign_with(officer, file_submitted(engineer, watched_document()), {"text": "Vent it.", "due": due})
    assert listed(officer) == []
    assert listed(officer, ago(days=-2)) == [("LAB-1", "Condition due")]
    assert items_for(officer, Condition.objects.get().overdue_from)[0].heading == "Overdue"


def test_each_person_has_their_own_list(client, engineer, officer, director, viewer, make_user):
    high = file_submitted(engineer, small_document("HIGH", rate="1 /h"))
    file_submitted(engineer, small_document("LOW"))
    file_draft(engineer, small_document("DRAFT"))

    def own(user):
        return [(item.area.code, item.kind) for item in items_for(user) if item.heading != "Act now"]

    assert own(officer) == [("HIGH", "signature"), ("LOW", "signature")]
    assert listed(director) == [("HIGH", "Revision 1 to sign")]
    assert listed(viewer) == items_for(officer, division=0) == []
    sign(officer, high)
    assert own(officer) == [("LOW", "signature")]
    sign_off.return_to_author(
        user=director, assessment=high, content_hash=high.record.content_hash, comment="No."
    )
    assert own(engineer) == [("HIGH", "returned"), ("DRAFT", "draft")]

    for user, address, heading in (
        (viewer, "/", "Areas"),
        (officer, "/", "Today"),
        (officer, "/?q=L", "Areas"),
    ):
        client.force_login(user)
        assert f"<h1>{heading}</h1>" in client.get(address).text
    assert client.get("/today/?division=NONE").status_code == 404


def test_2000_areas_take_no_more_queries(client, monday, officer):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            page = client.get("/").context["page"]
        return len(captured), sum(item.title == "Do not enter" for item in page.paginator.object_list)

    client.force_login(officer)
    few, _ = queries()
    originals = list(Area.objects.filter(code__in=["A", "B", "C", "Z"]).values())
    Area.objects.bulk_create(
        Area(**row | {"id": None, "code": f"{row['code']}-{n}"}) for row in originals for n in range(500)
    )
    assert queries() == (few, 501)


def test_the_weekly_mail_says_the_same_once_a_week(client, monday, engineer, officer, viewer, settings):
    settings.TIME_ZONE = "UTC"
    User.objects.update(week_mailed=date(2030, 1, 2))
    waiting = Job.objects.filter(kind=MAIL_JOB)

    def mailed(day, hour):
        waiting.delete()
        send_weekly_mail(datetime(2030, 1, day, hour, tzinfo=UTC))
        return {job.payload["to"].partition("@")[0]: job.payload for job in waiting.all()}

    # 7 January 2030 is a Monday.
    assert mailed(6, 12) == mailed(7, 5) == {}
    mails = mailed(7, 6)
    assert mails.keys() == {"engineer", "officer"}
    assert "Week of 2030-01-07" in mails["officer"]["subject"]
    body = mails["officer"]["body"]
    assert body.startswith("ACT NOW\n\nZ, ")
    for item in items_for(officer, datetime(2030, 1, 7, 6, tzinfo=UTC)):
        assert (
            f"{item.title}\n{item.text}\n{item.action.label}: {settings.SITE_URL}{item.action.address}"
            in body
        )
    assert mailed(7, 7) == mailed(13, 23) == {}

    client.force_login(engineer)
    client.post("/account/weekly-mail/", {"wanted": "no"})
    assert mailed(16, 9).keys() == {"officer"}


def test_a_week_with_nothing_to_do_has_no_mail(officer):
    send_weekly_mail(ago(days=-8))
    assert not Job.objects.filter(kind=MAIL_JOB).exists()
