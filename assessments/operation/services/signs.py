"""Whether the sign on an area's door still shows the class in force."""

from django.db import transaction
from django.db.models import Q
from django.db.models.functions import Coalesce
from django.dispatch import receiver
from django.utils import timezone

from assessments.models import Area, PostedSign
from assessments.operation.services.areas import OPERATORS
from assessments.operation.services.status import status_of, with_status
from assessments.services import notices
from assessments.services.approved_figures import refresh_snapshot
from assessments.services.audit_entries import log_area
from assessments.services.locks import locked_area
from assessments.signals import status_changed
from odhweb.accounts.access import require_role
from odhweb.accounts.models import User
from odhweb.errors import WrongState

_NO_CLASS = -1


@transaction.atomic
def note_printed(*, area: Area, odh_class: int) -> None:
    """An area's first sign is taken to be posted. A later one replaces it only once someone confirms that."""
    area = locked_area(area.pk)
    if not PostedSign.objects.filter(area=area).exists():
        _post(area, odh_class)


@transaction.atomic
def confirm_sign(*, user: User, area: Area, odh_class: int | None) -> Area:
    """The door shows this class, with the present key. With no class, the sign was taken down."""
    require_role(user, area.division, *OPERATORS, to="confirm a door sign")
    area = locked_area(area.pk)
    if status_of(area)["odh_class"] != odh_class:
        raise WrongState("The class has changed again. Look at the sign once more.")
    if odh_class is None:
        PostedSign.objects.filter(area=area).delete()
        refresh_snapshot(area)
    else:
        _post(area, odh_class)
    summary = "Took the door sign down." if odh_class is None else f"Posted a sign of class {odh_class}."
    log_area(user, area, "sign-posted", summary, odh_class=odh_class)
    return area


def _post(area: Area, odh_class: int) -> None:
    in_force = status_of(area)["odh_class"]
    PostedSign(area_id=area.pk, odh_class=odh_class, posted_at=timezone.now(), known_class=in_force).save()
    refresh_snapshot(area)


@receiver(status_changed)
def tell_of_wrong_sign(area: Area, **unused: object) -> None:
    """Under the area's lock, once for each change of class."""
    sign = PostedSign.objects.filter(area=area).first()
    if sign is None or sign.known_class == (odh_class := status_of(area)["odh_class"]):
        return
    sign.known_class = odh_class
    sign.save(update_fields=["known_class"])
    if sign.odh_class == odh_class:
        return
    shown = f"The door sign of {area.code}, {area.name}, shows class {sign.odh_class}"
    if odh_class is None:
        subject, body = "take the door sign down", f"{shown}, but no class is in force. Take it down."
    else:
        subject = f"reprint the door sign, for class {odh_class}"
        body = (
            f"{shown}, but class {odh_class} is in force. Reprint the sign from the area's page, and post it."
        )
    notices.to_engineers(area, f"{area.code}: {subject}", body)


def tell_of_wrong_signs() -> None:
    """Where only time has moved the class."""
    known = Coalesce("posted_sign__known_class", _NO_CLASS)
    posted = with_status(Area.objects.filter(posted_sign__isnull=False))
    moved = posted.alias(class_now=Coalesce("odh_class", _NO_CLASS)).filter(~Q(class_now=known))
    for area_id in list(moved.values_list("pk", flat=True)):
        with transaction.atomic():
            tell_of_wrong_sign(locked_area(area_id))
