"""Proving again who is at the keyboard, before a signature or a token that could sign."""

import logging
import time

from django.conf import settings
from django.contrib.auth import authenticate
from django.http import HttpRequest

from odhweb.accounts import lockout
from odhweb.accounts.access import signed_in
from odhweb.accounts.models import Identity
from odhweb.accounts.provider import PendingSignOn, Person, SignOnFailed

CONFIRMATION_SECONDS = 300
# How far the provider's clock may run behind this server's.
CLOCK_SKEW_SECONDS = 30
# As far ahead as an ID token's own time of issue may be.
CLOCK_AHEAD_SECONDS = 120
# How old a sign-in may be, where the site has chosen `recent` since its provider cannot be made to ask again.
RECENT_SECONDS = 300
SESSION_KEY = "confirmed_at"

logger = logging.getLogger(__name__)


def is_reauthenticated(request: HttpRequest) -> bool:
    """Reads the fields of `accounts/_reauthenticate.html` from a posted form.

    Call it outside any transaction that may roll back, or a wrong password goes uncounted.
    """
    if signed_in(request).uses_single_sign_on:
        confirmed = is_confirmed(request)
        request.session.pop(SESSION_KEY, None)
        return confirmed
    return is_own_password(request, request.POST.get("password", ""))


def refusal(request: HttpRequest) -> str:
    """Why `is_reauthenticated` said no."""
    if signed_in(request).uses_single_sign_on:
        return f"Confirm who you are with {settings.OIDC_NAME} first."
    if lockout.is_locked_out(request):
        return lockout.locked_message()
    return "Type your password." if request.POST.get("password") == "" else "That is not your password."


def is_own_password(request: HttpRequest, password: str) -> bool:
    """A wrong one counts towards the lock-out, as at sign-in."""
    user = signed_in(request)
    if not password or authenticate(request, username=user.username, password=password) != user:
        return False
    lockout.forget_failures(user.username)
    return True


def is_confirmed(request: HttpRequest) -> bool:
    confirmed_at: float = request.session.get(SESSION_KEY, 0)
    return time.time() - confirmed_at <= CONFIRMATION_SECONDS


def confirm(request: HttpRequest, person: Person, pending: PendingSignOn) -> None:
    """Accepts the provider's word that the signed-in user authenticated during this sign-on."""
    user, name = signed_in(request), settings.OIDC_NAME
    if not Identity.objects.filter(user=user, issuer=person.issuer, subject=person.subject).exists():
        raise SignOnFailed(f"Someone other than {user.username} signed in at {name}. Nothing was confirmed.")
    if fault := _staleness(person.authenticated_at, pending):
        way = settings.OIDC_FRESH_LOGIN
        logger.warning("%s was not confirmed: %s. ODHWEB_OIDC_FRESH_LOGIN is %s.", user.username, fault, way)
        advice = (
            "Tell an administrator."
            if person.authenticated_at is None
            else f"Sign out of {name}, then confirm again."
        )
        raise SignOnFailed(
            f"The answer from {name} does not show that you signed in again just now. "
            f"Nothing was confirmed. {advice}"
        )
    request.session[SESSION_KEY] = time.time()


def _staleness(authenticated_at: float | None, pending: PendingSignOn) -> str:
    """Why the provider's time of the sign-in proves no fresh one, if so."""
    if authenticated_at is None:
        return "the ID token has no auth_time"
    # Written so that a time in milliseconds fails, and one that is not a number.
    if not 0 < authenticated_at <= time.time() + CLOCK_AHEAD_SECONDS:
        return f"the ID token's auth_time, {authenticated_at}, is no time in the past"
    age = pending.started_at - authenticated_at
    allowed = RECENT_SECONDS if settings.OIDC_FRESH_LOGIN == "recent" else CLOCK_SKEW_SECONDS
    return f"the sign-in was {age:.0f} s before it was asked for" if age > allowed else ""
