"""What happened after a backup is not in it, so each area warns until one of its people has looked."""

from django.db import transaction
from django.utils import timezone

from assessments.models import Area
from assessments.operation.services.areas import OPERATORS
from assessments.operation.services.webhooks.announcing import announce
from assessments.services.approved_figures import refresh_snapshot
from assessments.services.audit_entries import log_area
from assessments.services.locks import locked_area
from odhweb.accounts.access import require_role
from odhweb.accounts.models import User
from odhweb.errors import WrongState


@transaction.atomic
def mark_restored() -> None:
    """It reads no record, so a damaged one cannot keep the warning from any area."""
    now = timezone.now()
    Area.objects.filter(changed_at__lt=now).update(changed_at=now)
    Area.objects.update(restored_at=now)
    for area in Area.objects.select_related("division"):
        announce(area)


@transaction.atomic
def confirm_state(*, user: User, area: Area) -> Area:
    """The mode, the outages and the tests are as the site shows them."""
    require_role(user, area.division, *OPERATORS, to="confirm an area's state")
    area = locked_area(area.pk)
    if area.restored_at is None:
        raise WrongState(f"The state of {area.code} needs no confirming.")
    area.restored_at = None
    refresh_snapshot(area)
    log_area(user, area, "state-confirmed", "Confirmed the area's state after a restore from a backup.")
    return area
