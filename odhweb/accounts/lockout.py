"""Refusing passwords for a while after too many wrong ones."""

from typing import Any

from axes.handlers.database import AxesDatabaseHandler
from axes.helpers import get_client_username
from axes.models import AccessAttempt
from django.conf import settings
from django.db.models import Sum
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

# One address locks only itself out, so that one prankster cannot keep an officer from signing.
# As many failures as this many addresses are allowed lock the account everywhere.
ADDRESSES_TO_LOCK_EVERYWHERE = 4


class LockoutHandler(AxesDatabaseHandler):
    def get_failures(self, request: HttpRequest, credentials: dict[str, Any] | None = None) -> int:
        from_here: int = super().get_failures(request, credentials)
        from_anywhere = recent_failures(get_client_username(request, credentials))
        return max(from_here, from_anywhere // ADDRESSES_TO_LOCK_EVERYWHERE)


def recent_failures(username: str) -> int:
    since = timezone.now() - settings.AXES_COOLOFF_TIME
    attempts = AccessAttempt.objects.filter(username=username, attempt_time__gte=since)
    return attempts.aggregate(total=Sum("failures_since_start"))["total"] or 0


def forget_failures(username: str) -> None:
    AccessAttempt.objects.filter(username=username).delete()


def is_locked_out(request: HttpRequest | None) -> bool:
    """Whether the password in this request was refused by the lock-out, or set it off."""
    return bool(getattr(request, "axes_locked_out", False))


def locked_message() -> str:
    minutes = settings.AXES_COOLOFF_TIME.total_seconds() / 60
    return (
        f"Too many wrong passwords. Try again in {minutes:.0f} minutes, reset your password, "
        "or ask an administrator to unlock the account."
    )


def locked_response(request: HttpRequest, response: HttpResponse, credentials: object) -> HttpResponse:
    """Keeps the view's own page, which says why and still holds what was typed."""
    if response.status_code == 200:
        response.status_code = 429
    return response
