"""Making, finding and revoking API tokens."""

import logging
import secrets
from datetime import datetime

from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, transaction
from django.utils import timezone

from odhweb.accounts import audit
from odhweb.accounts.models import Token, User
from odhweb.canonical import sha256_of_text
from odhweb.reading.problems import InvalidInput

# A fixed start lets a secret scanner recognise a token that was committed by mistake.
PREFIX = "odh_"

logger = logging.getLogger(__name__)
_WITH_USERS = Token.objects.select_related("user").order_by()


@transaction.atomic
def create_token(
    *,
    user: User,
    name: str,
    read_only: bool = True,
    expires_at: datetime | None = None,
    by_command: bool = False,
) -> str:
    """Returns the secret, which cannot be had again."""
    if not user.is_active:
        raise PermissionDenied(f"The account {user.username} is deactivated.")
    if expires_at is not None and expires_at <= timezone.now():
        raise InvalidInput.at(("expires_at",), "That day has passed.")
    secret = PREFIX + secrets.token_hex(32)
    token = Token.objects.create(
        user=user,
        name=name,
        digest=sha256_of_text(secret),
        beginning=secret[: len(PREFIX) + 6],
        read_only=read_only,
        expires_at=expires_at,
    )
    audit.log(
        user=None if by_command else user,
        action="token-created",
        subject=user.audit_subject,
        summary=f"Made the {'read-only' if read_only else 'read and write'} API token “{name}” "
        f"for {user.username}.",
        details={"beginning": token.beginning, "expires_at": expires_at.isoformat() if expires_at else None},
    )
    return secret


@transaction.atomic
def revoke_token(*, user: User, token: Token) -> None:
    if token.user_id != user.pk and not user.is_superuser:
        raise PermissionDenied("Only its owner or an administrator may revoke a token.")
    deleted, _ = Token.objects.filter(pk=token.pk).delete()
    if deleted:
        audit.log(
            user=user,
            action="token-revoked",
            subject=token.user.audit_subject,
            summary=f"Revoked the API token “{token.name}” of {token.user.username}.",
            details={"beginning": token.beginning},
        )


def find_token(secret: str) -> Token | None:
    """One query, which brings the user too."""
    return next(iter(_WITH_USERS.filter(digest=sha256_of_text(secret))), None)


def note_use(token: Token) -> None:
    """Writes once a day at most, so that polling stays a read."""
    today = timezone.localdate()
    if token.last_used_on == today:
        return
    try:
        Token.objects.filter(pk=token.pk).update(last_used_on=today)
    except DatabaseError:
        # A full disk must not keep a door display from reading its class.
        logger.warning("Could not note the use of token %s.", token.beginning, exc_info=True)
