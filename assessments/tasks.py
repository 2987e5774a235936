"""Sending the notices of every subject."""

from django.core.mail import send_mail

from assessments.services import notices
from odhweb.jobs import Job, JobFailed, handler


@handler(notices.MAIL_JOB, attempts=30, time_limit=60)
def send_notice(job: Job) -> None:
    try:
        send_mail(job.payload["subject"], job.payload["body"], None, [job.payload["to"]])
    except OSError as error:
        raise JobFailed(f"The mail server did not take the message: {error}") from error
