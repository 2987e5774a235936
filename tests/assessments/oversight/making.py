"""An area that rests on its oxygen monitors, and what an officer records there."""

from datetime import date, timedelta

from django.utils import timezone

from assessments.models import Condition
from assessments.oversight.services.alarms import report_alarm
from assessments.oversight.services.conditions import record_inspection
from assessments.oversight.services.monitors.register import record_calibration, register_monitor
from assessments.review.services.sign_off import approve
from assessments.services.notices import MAIL_JOB
from odhweb.jobs import Job
from tests.assessments.operation.in_force.making import status
from tests.factories import file_submitted, small_document


def watched_document(code="LAB-1", gas="nitrogen", **detection):
    """An endless 100 scfm leak, 1e-6 times an hour. The alarm at 19.5 % starts a fan that holds it there.

    φ is 1e-6 × (0.002 + 0.001) = 3e-9, class 0. With no detection the fan never starts: 1e-6, class 1.
    """
    tree = small_document(
        code,
        detection={"threshold": "19.5 %", "unavailability": 0.001, **detection},
        sources=[{"name": "Main", "gas": gas}],
    )
    tree["fans"][0]["start"] = "on-alarm"
    tree["components"][0]["source"] = "Main"
    return tree


def sign_with(user, assessment, *conditions):
    content_hash = assessment.record.content_hash
    return approve(
        user=user, assessment=assessment, content_hash=content_hash, comment="Seen.", conditions=conditions
    )


def fitted_monitor(user, area, serial="M-1", hours_ago=0, **details):
    """Due after 1,000 h, and out after 1,250 h."""
    monitor = register_monitor(user=user, area=area, serial=serial, calibration_interval="1000 h", **details)
    record_calibration(
        user=user, monitor=monitor, passed=True, at=timezone.now() - timedelta(hours=hours_ago)
    )
    return monitor


def file_watched(engineer, officer, code):
    """One record of each kind."""
    task = {"text": "Fit a quench pipe.", "due": date(2026, 6, 1)}
    revision = sign_with(officer, file_submitted(engineer, watched_document(code)), task)
    record_inspection(user=engineer, area=revision.area, conditions_hold=False)
    return {
        "revision": revision,
        "condition": Condition.objects.last(),
        "monitor": fitted_monitor(engineer, revision.area, f"{code}-1"),
        "alarm": report_alarm(user=engineer, area=revision.area, lowest_oxygen="12 %"),
    }


def codes(now=None):
    return [warning["code"] for warning in status(now)["warnings"]]


def mails():
    """Each subject that the officer has been sent."""
    jobs = Job.objects.filter(kind=MAIL_JOB, payload__to="officer@lab.example").order_by("pk")
    return [job.payload["subject"].partition("] ")[2] for job in jobs]
