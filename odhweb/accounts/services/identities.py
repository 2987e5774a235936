"""The accounts of people who arrive by single sign-on."""

import itertools
import re

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.validators import validate_email
from django.db import IntegrityError, transaction

from odhweb.accounts import audit
from odhweb.accounts.models import Identity, User
from odhweb.accounts.provider import Person
from odhweb.accounts.services.administration import assign, in_words
from odhweb.accounts.services.users import LABELS

LONGEST_NAME = 150
LONGEST_EMAIL = 254


def account_of(person: Person) -> User:
    """Finds the account by issuer and subject alone, or makes one with no role."""
    try:
        return _find_or_create(person)
    except IntegrityError:
        # Another request made this account, or took its name, at the same moment.
        return _find_or_create(person)


@transaction.atomic
def _find_or_create(person: Person) -> User:
    account = User.objects.filter(identity__issuer=person.issuer, identity__subject=person.subject).first()
    if account is None:
        return _create(person)
    if not account.is_active:
        raise PermissionDenied(f"The account {account.username} is deactivated. Ask an administrator.")
    if changes := assign(account, _profile(person)):
        account.save(update_fields=list(changes))
        audit.log(
            user=None,
            action="user-changed",
            subject=account.audit_subject,
            summary=f"Single sign-on changed the user {account.username}: {in_words(changes, LABELS)}.",
            details=changes,
        )
    return account


def _create(person: Person) -> User:
    account = User(username=_free_username(person), **_profile(person))
    account.set_unusable_password()
    account.save()
    Identity.objects.create(user=account, issuer=person.issuer, subject=person.subject)
    audit.log(
        user=None,
        action="user-created",
        subject=account.audit_subject,
        summary=f"Added the user {account.username} at their first single sign-on, with no role.",
        details={"issuer": person.issuer, "subject": person.subject, **_profile(person)},
    )
    return account


def _profile(person: Person) -> dict[str, str]:
    """What the provider leaves out stays as it is."""
    profile = {
        "first_name": person.first_name[:LONGEST_NAME],
        "last_name": person.last_name[:LONGEST_NAME],
        "email": person.email if _is_address(person.email) else "",
    }
    return {field: value for field, value in profile.items() if value}


def _is_address(text: str) -> bool:
    try:
        validate_email(text)
    except ValidationError:
        return False
    return len(text) <= LONGEST_EMAIL


def _free_username(person: Person) -> str:
    wanted = User.normalize_username(person.username or person.email.partition("@")[0])
    stem = re.sub(r"[^\w.@+-]+", "-", wanted).strip("-")[:100] or "user"
    names = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
    return next(name for name in names if not User.objects.filter(username__iexact=name).exists())
