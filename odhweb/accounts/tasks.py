"""Accounts' work in the background."""

from datetime import timedelta

from django.utils import timezone

from odhweb.accounts.seal import checkpoints
from odhweb.accounts.seal.keys import UnusableKey
from odhweb.accounts.services import passwords
from odhweb.jobs import JobFailed, handler, periodic
from odhweb.jobs.models import Job


@handler(passwords.LINK_JOB, attempts=6)
def mail_password_link(job: Job) -> None:
    passwords.mail_link(account_id=job.payload["user"])


@periodic(24 * 3600)
def delete_what_has_expired() -> None:
    # Jobs with a key are otherwise kept for good, and anyone may cause these.
    long_ago = timezone.now() - timedelta(days=30)
    Job.objects.filter(kind=passwords.LINK_JOB, run_after__lt=long_ago).delete()


@periodic(60)
def sign_audit_log() -> None:
    try:
        checkpoints.sign_log()
    except (checkpoints.LogNotSigned, UnusableKey) as error:
        raise JobFailed(f"The audit log was not signed. {error}", final=True) from error
