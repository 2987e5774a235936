from datetime import timedelta

import pytest
from django.core import mail
from django.utils import timezone

from assessments.models import Assessment
from assessments.operation.services import areas
from assessments.review.services import sign_off
from assessments.services import notices
from odhweb.jobs import Job, running
from tests.factories import file_approved, file_submitted, sign, small_document
from tests.real.processes import free_port


@pytest.fixture
def deliver(db):
    """Sends the notices that wait, and returns (user, subject) for each."""

    def send():
        mail.outbox.clear()
        for job in Job.objects.filter(kind=notices.MAIL_JOB, state="queued").order_by("pk"):
            running.run(running.claim(job.pk))
        return [
            (sent.to[0].partition("@")[0], sent.subject.removeprefix("[odhweb] ")) for sent in mail.outbox
        ]

    return send


def test_each_step_tells_those_who_must_act(deliver, engineer, officer, director, viewer, outsider):
    submitted = file_submitted(engineer)
    assert deliver() == [("officer", "LAB-1 revision 1 waits for review")]
    assert f"/assessments/{submitted.pk}/review/" in mail.outbox[0].body

    hashed = submitted.record.content_hash
    draft = sign_off.return_to_author(
        user=officer, assessment=submitted, content_hash=hashed, comment="Recount."
    )
    assert deliver() == [("engineer", "LAB-1 revision 1 was returned")]
    assert "Recount." in mail.outbox[0].body

    approved = sign(officer, sign_off.submit(user=engineer, assessment=draft))
    assert deliver()[1:] == [(name, "LAB-1 revision 1 is approved") for name in ("engineer", "officer")]

    areas.take_out_of_service(user=engineer, area=approved.area, safeguard="Fan: EF-1", reason="Belt.")
    assert deliver() == [(name, "LAB-1: a safeguard is out of service") for name in ("engineer", "officer")]
    assert "The area is now class 1." in mail.outbox[0].body


def test_the_director_hears_of_a_class_above_2(deliver, engineer, officer, director):
    file_submitted(engineer, small_document(rate="1 /h"))
    assert [name for name, _ in deliver()] == ["director", "officer"]


def test_a_reminder_goes_once_from_60_days_before(deliver, engineer, officer):
    file_approved(engineer, officer)
    deliver()
    told = []
    for days in (61, 60, 59):
        Assessment.objects.update(review_due=timezone.localdate() + timedelta(days=days))
        notices.remind_of_reviews()
        told.append([name for name, _ in deliver()])
    assert told == [[], ["engineer", "officer"], []]


def test_a_dead_mail_server_blocks_nothing_and_loses_nothing(deliver, settings, engineer, officer):
    working = settings.EMAIL_BACKEND
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    assert file_submitted(engineer).state == "submitted"
    assert deliver() == []
    job = Job.objects.get(kind=notices.MAIL_JOB)
    assert (job.state, job.attempts) == ("queued", 1)
    assert "mail server" in job.error

    settings.EMAIL_BACKEND = working
    Job.objects.update(run_after=timezone.now())
    assert deliver() == [("officer", "LAB-1 revision 1 waits for review")]
