"""What every change by an administrator shares."""

from collections.abc import Mapping

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Model

from odhweb.accounts.models import User
from odhweb.reading.limits import character_fault
from odhweb.reading.problems import InvalidInput, Problem


def hold_administration(user: User, *, to: str) -> None:
    """Locks the administrators' rows, so that two of them cannot remove each other at the same moment."""
    administrators = User.objects.select_for_update(no_key=True).filter(is_superuser=True, is_active=True)
    if user.pk not in set(administrators.order_by("pk").values_list("pk", flat=True)):
        raise PermissionDenied(f"Only an administrator may {to}.")


def save_checked(row: Model) -> None:
    for field, value in vars(row).items():
        if isinstance(value, str) and (fault := character_fault(value)):
            raise InvalidInput.at((field,), fault)
    try:
        row.full_clean()
    except ValidationError as error:
        raise InvalidInput(
            Problem((field,), message) for field, found in error.message_dict.items() for message in found
        ) from None
    row.save()


def assign(row: Model, values: Mapping[str, object]) -> dict[str, dict[str, object]]:
    """Sets the fields, and returns what changed for the audit entry."""
    changes = {}
    for field, value in values.items():
        if getattr(row, field) != value:
            changes[field] = {"from": getattr(row, field), "to": value}
            setattr(row, field, value)
    return changes


def in_words(changes: Mapping[str, Mapping[str, object]], labels: Mapping[str, str]) -> str:
    return "; ".join(
        f"{labels[field]} from {_worded(change['from'])} to {_worded(change['to'])}"
        for field, change in changes.items()
    )


def _worded(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"“{value}”" if isinstance(value, str) else str(value)
