"""Adding users, and changing what they may do. Nobody is deleted: signatures name them."""

import secrets
from collections.abc import Iterable

from django.db import transaction

from odhweb.accounts import audit, lockout
from odhweb.accounts.models import Division, Role, RoleKind, User
from odhweb.accounts.services import passwords
from odhweb.accounts.services.administration import assign, hold_administration, in_words, save_checked
from odhweb.accounts.site import sends_mail
from odhweb.reading.display import SYSTEMS
from odhweb.reading.problems import InvalidInput

LABELS = {
    "first_name": "first name",
    "last_name": "last name",
    "email": "e-mail",
    "is_superuser": "administrator",
    "is_active": "active",
}

Grant = tuple[Division, RoleKind]


@transaction.atomic
def create_user(
    *,
    user: User,
    username: str,
    first_name: str = "",
    last_name: str = "",
    email: str = "",
    password: str = "",
    is_superuser: bool = False,
) -> User:
    """Without a password, the new user needs a link to choose one, which is mailed."""
    hold_administration(user, to="add a user")
    if not password and not email and sends_mail():
        raise InvalidInput.at(("email",), "Give an address to mail the link to, or a password.")
    account = _new_account(username, email)
    account.first_name, account.last_name, account.is_superuser = first_name, last_name, is_superuser
    if password:
        passwords.set_checked(account, password)
    save_checked(account)
    if not password and email:
        passwords.queue_link(account)
    audit.log(
        user=user,
        action="user-created",
        subject=account.audit_subject,
        summary=f"Added the {'administrator' if is_superuser else 'user'} {account.username}.",
        details={field: getattr(account, field) for field in LABELS},
    )
    return account


@transaction.atomic
def change_user(
    *,
    user: User,
    account: User,
    first_name: str,
    last_name: str,
    email: str,
    is_superuser: bool,
    is_active: bool,
) -> None:
    hold_administration(user, to="change a user")
    # Whoever makes a change is an administrator after it too, so the site always has one.
    if account.pk == user.pk and not (is_superuser and is_active):
        raise InvalidInput.at(
            ("is_active" if is_superuser else "is_superuser",),
            "Only another administrator can take this from you, so that the site always has one.",
        )
    account = passwords.locked(account)
    values = {"first_name": first_name, "last_name": last_name, "email": email}
    changes = assign(account, {**values, "is_superuser": is_superuser, "is_active": is_active})
    if changes:
        save_checked(account)
        audit.log(
            user=user,
            action="user-changed",
            subject=account.audit_subject,
            summary=f"Changed the user {account.username}: {in_words(changes, LABELS)}.",
            details=changes,
        )


@transaction.atomic
def change_roles(
    *, user: User, account: User, give: Iterable[Grant] = (), take: Iterable[Grant] = ()
) -> None:
    """Takes a difference, so that a page left open cannot give back a role that was taken meanwhile."""
    hold_administration(user, to="change roles")
    given, taken = [], []
    for division, kind in give:
        role, is_new = Role.objects.get_or_create(user=account, division=division, kind=kind)
        if is_new:
            given.append(str(role))
    for division, kind in take:
        for role in Role.objects.filter(user=account, division=division, kind=kind):
            taken.append(str(role))
            role.delete()
    details = {"given": sorted(given), "taken": sorted(taken)}
    if words := "; ".join(f"{verb} {', '.join(roles)}" for verb, roles in details.items() if roles):
        audit.log(
            user=user,
            action="roles-changed",
            subject=account.audit_subject,
            summary=f"Changed the roles of {account.username}: {words}.",
            details=details,
        )


def choose_units(*, user: User, units: str) -> None:
    """Empty takes the site's. It changes no record and no right, so the audit log does not hold it."""
    if units not in ("", *SYSTEMS):
        raise InvalidInput.at(("units",), "Choose US units, SI units or the site's.")
    user.units = units
    user.save(update_fields=["units"])


def choose_weekly_mail(*, user: User, wanted: bool) -> None:
    user.wants_weekly_mail = wanted
    user.save(update_fields=["wants_weekly_mail"])


@transaction.atomic
def unlock(*, user: User, account: User) -> None:
    hold_administration(user, to="unlock an account")
    lockout.forget_failures(account.username)
    audit.log(
        user=user,
        action="user-unlocked",
        subject=account.audit_subject,
        summary=f"Cleared the wrong passwords counted against {account.username}.",
    )


@transaction.atomic
def appoint_administrator(*, username: str, email: str = "") -> str | None:
    """For whoever runs the server. Returns the new password, or None for a user of single sign-on."""
    account = User.objects.select_for_update(no_key=True).filter(username=username).first()
    account = account or _new_account(username, email)
    password = None if account.uses_single_sign_on else secrets.token_urlsafe(15)
    account.is_superuser = account.is_active = True
    account.email = email or account.email
    if password:
        account.set_password(password)
    save_checked(account)
    lockout.forget_failures(account.username)
    audit.log(
        user=None,
        action="administrator-appointed",
        subject=account.audit_subject,
        summary=f"Made {account.username} an administrator from the command line"
        f"{', with a new password' if password else ''}.",
    )
    return password


def _new_account(username: str, email: str) -> User:
    username = User.normalize_username(username)
    if twin := User.objects.filter(username__iexact=username).first():
        raise InvalidInput.at(("username",), f"There is already a user {twin.username}.")
    account = User(username=username, email=email)
    account.set_unusable_password()
    return account
