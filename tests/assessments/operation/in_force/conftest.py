import pytest
from django.utils import timezone

from assessments.operation.services import reminders, signs
from assessments.services import notices
from odhweb.jobs import Job
from tests.assessments.operation.in_force.making import fans_document
from tests.factories import file_approved


@pytest.fixture
def area(engineer, officer):
    return file_approved(engineer, officer, fans_document()).area


@pytest.fixture
def start():
    return timezone.now().replace(microsecond=0)


@pytest.fixture
def mailed(area):
    """Runs the reminders' jobs, and gives the subjects of a user's mail since the last call."""
    waiting = Job.objects.filter(kind=notices.MAIL_JOB)
    waiting.delete()

    def subjects(to="engineer"):
        reminders.remind_all()
        signs.tell_of_wrong_signs()
        mails = [job.payload for job in waiting.order_by("pk") if job.payload["to"] == f"{to}@lab.example"]
        subjects.bodies = [mail["body"] for mail in mails]
        waiting.delete()
        return [mail["subject"].removeprefix("[odhweb] LAB-1: ") for mail in mails]

    return subjects
