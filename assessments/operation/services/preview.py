"""The status that a change would give, before the user confirms it."""

from collections.abc import Callable

from django.db import transaction

from assessments.models import Area
from assessments.operation.services.status import status_of
from assessments.services.locks import locked_area
from assessments.status.current import Status


def status_after(area: Area, change: Callable[[], object]) -> Status:
    """Makes the change itself and takes it back, so the two cannot differ. Its mail and webhooks are rows."""
    with transaction.atomic():
        change()
        status = status_of(locked_area(area.pk))
        transaction.set_rollback(True)
    return status
