"""Changing and resetting the passwords of local accounts."""

import time

from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import ValidationError
from django.core.mail import send_mail
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from odhweb.accounts import audit, lockout
from odhweb.accounts.models import User
from odhweb.accounts.services.administration import hold_administration
from odhweb.canonical import sha256_of_text
from odhweb.errors import WrongState
from odhweb.jobs.queueing import enqueue
from odhweb.reading.problems import InvalidInput, Problem

LINK_JOB = "password-reset"
# Anyone may ask for a link, so a mailbox gets at most one in this time.
SECONDS_BETWEEN_LINKS = 600


@transaction.atomic
def change_password(*, user: User, password: str, by_link: bool = False) -> None:
    """The caller has checked the old password or the link. The user's other sessions end."""
    _store(user, password)
    audit.log(
        user=user,
        action="password-changed",
        subject=user.audit_subject,
        summary=f"Changed the password of {user.username}{' through a link' if by_link else ''}.",
    )


@transaction.atomic
def set_password(*, user: User, account: User, password: str) -> None:
    hold_administration(user, to="set a user's password")
    if account.pk == user.pk:
        raise WrongState("Change your own password from the account menu, which asks for the old one.")
    _store(locked(account), password)
    audit.log(
        user=user,
        action="password-set",
        subject=account.audit_subject,
        summary=f"Set a new password for {account.username}.",
    )


@transaction.atomic
def request_reset(*, email: str) -> None:
    for account in User.objects.filter(email__iexact=email, is_active=True, identity=None).exclude(email=""):
        queue_link(account)


def queue_link(account: User) -> None:
    """The job holds only whom to write to. The link is made as the mail leaves, and is stored nowhere."""
    # A new address or password ends the earlier link, so it earns a new one at once.
    state = sha256_of_text(account.email + account.password)[:16]
    period = int(time.time() // SECONDS_BETWEEN_LINKS)
    enqueue(LINK_JOB, {"user": account.pk}, key=f"{account.pk} {state} {period}")


def mail_link(*, account_id: int) -> None:
    account = User.objects.filter(pk=account_id, is_active=True, identity=None).exclude(email="").first()
    if account is None:
        return
    facts = {
        "account": account,
        "link": _link_for(account),
        "hours": settings.PASSWORD_RESET_TIMEOUT // 3600,
        "site_name": settings.SITE_NAME,
    }
    subject = " ".join(f"Choose a password for {settings.SITE_NAME}".split())
    send_mail(subject, render_to_string("accounts/password_mail.txt", facts), None, [account.email])


@transaction.atomic
def hand_out_link(*, user: User, account: User) -> str:
    """For an administrator to pass on. It is as good as setting the password, so it is audited."""
    hold_administration(user, to="get a user's link")
    if account.pk == user.pk or account.uses_single_sign_on or not account.is_active:
        raise WrongState("Only another user's active, local account can have a link.")
    summary = f"Was shown a link that sets the password of {account.username}."
    audit.log(user=user, action="password-link-shown", subject=account.audit_subject, summary=summary)
    return _link_for(account)


def _link_for(account: User) -> str:
    parts = [urlsafe_base64_encode(str(account.pk).encode()), default_token_generator.make_token(account)]
    return settings.SITE_URL + reverse("password-choose", args=parts)


def set_checked(account: User, password: str) -> None:
    try:
        validate_password(password, account)
    except ValidationError as error:
        raise InvalidInput(Problem(("password",), message) for message in error.messages) from None
    account.set_password(password)


def locked(account: User) -> User:
    return User.objects.select_for_update(no_key=True).get(pk=account.pk)


def _store(account: User, password: str) -> None:
    # A local password would keep a way in after the provider has closed the account.
    if account.uses_single_sign_on:
        raise WrongState(f"{account.username} uses single sign-on, and has no password here.")
    set_checked(account, password)
    account.save(update_fields=["password"])
    lockout.forget_failures(account.username)
