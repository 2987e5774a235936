"""A role that ends by itself, as a deputy's does."""

from collections.abc import Mapping
from datetime import date

from django.db import transaction
from django.utils import timezone

from odhweb.accounts import audit
from odhweb.accounts.models import User
from odhweb.accounts.services.administration import hold_administration
from odhweb.reading.problems import InvalidInput


@transaction.atomic
def set_last_days(*, user: User, account: User, last_days: Mapping[int, date | None]) -> None:
    """By the id of each role. It holds to the end of that day, in the site's time. None is no end."""
    hold_administration(user, to="change roles")
    changes = {}
    for role in account.roles.filter(pk__in=last_days).select_related("division").order_by("pk"):
        day = last_days[role.pk]
        if day == role.last_day:
            continue
        if day and day < timezone.localdate():
            raise InvalidInput.at((), f"{day} has passed. To end the role {role} now, take it away.")
        role.last_day = day
        role.save(update_fields=["last_day"])
        changes[str(role)] = day.isoformat() if day else None
    if words := "; ".join(
        f"{role} {f'until {day}' if day else 'with no end'}" for role, day in changes.items()
    ):
        audit.log(
            user=user,
            action="roles-changed",
            subject=account.audit_subject,
            summary=f"Changed the roles of {account.username}: {words}.",
            details={"last_days": changes},
        )
