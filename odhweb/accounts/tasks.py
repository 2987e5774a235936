"""Accounts' work in the background."""

from django.core.management import call_command

from odhweb.accounts.services import passwords
from odhweb.jobs import handler, periodic
from odhweb.jobs.models import Job


@handler(passwords.LINK_JOB, attempts=6)
def mail_password_link(job: Job) -> None:
    passwords.mail_link(account_id=job.payload["user"])


@periodic(24 * 3600)
def delete_expired_sessions() -> None:
    call_command("clearsessions")
