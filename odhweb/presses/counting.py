"""Of several equal requests, one is let through and the others get its answer."""

import logging
import time
from collections.abc import Mapping
from datetime import timedelta

from django.db import DatabaseError
from django.utils import timezone
from django.utils.crypto import salted_hmac

from odhweb.canonical import canonical_json
from odhweb.presses.models import Press

LONGEST_WAIT_S = 20.0
_LOOK_AGAIN_S = 0.1

logger = logging.getLogger(__name__)


def key_of(*parts: object) -> str:
    return salted_hmac(__name__, canonical_json(parts), algorithm="sha256").hexdigest()


def claim(key: str, kept_for: timedelta, fingerprint: str = "") -> Press | None:
    """None lets the caller go on, and then it must `settle` or `release`. Otherwise this is the first press.

    One that is under way is waited for. It stays unanswered if its process died, and is not tried again,
    since its change may have been stored.
    """
    deadline = time.monotonic() + LONGEST_WAIT_S
    while True:
        now = timezone.now()
        new = {"fingerprint": fingerprint, "at": now, "expires_at": now + kept_for}
        first, is_new = Press.objects.get_or_create(key=key, defaults=new)
        if is_new:
            return None
        if first.expires_at <= now:
            Press.objects.filter(key=key, expires_at__lte=now).delete()
        elif (
            first.status
            or (now - first.at).total_seconds() > 10 * LONGEST_WAIT_S
            or time.monotonic() > deadline
        ):
            return first
        else:
            time.sleep(_LOOK_AGAIN_S)


def settle(key: str, status: int, headers: Mapping[str, str], body: bytes = b"") -> None:
    """The change is stored by now, so its answer goes out even if this fails."""
    try:
        Press.objects.filter(key=key).update(status=status, headers=dict(headers), body=body)
    except DatabaseError:
        logger.exception("The answer to a request could not be kept for its repeats")


def release(key: str) -> None:
    """It changed nothing, so the same request may be tried again."""
    try:
        Press.objects.filter(key=key).delete()
    except DatabaseError:
        logger.exception("A request that changed nothing could not be forgotten")
