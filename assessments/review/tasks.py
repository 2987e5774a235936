"""Sends notices, and looks for reviews that fall due."""

from django.core.mail import send_mail

from assessments.services import notices
from odhweb.jobs import Job, JobFailed, handler, periodic


@handler(notices.MAIL_JOB, attempts=30, time_limit=60)
def send_notice(job: Job) -> None:
    try:
        send_mail(job.payload["subject"], job.payload["body"], None, [job.payload["to"]])
    except OSError as error:
        raise JobFailed(f"The mail server did not take the message: {error}") from error


@periodic(3600, kind="assessments.tasks.notices.remind_of_reviews")
def remind_of_reviews() -> None:
    notices.remind_of_reviews()
