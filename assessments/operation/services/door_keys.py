"""The key on an area's sign: what it opens, and who may change that."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Exists

from assessments.filing.services.drafts import follow_area
from assessments.models import Area, Door, DoorPolicy, PostedSign, ReplacedDoorKey
from assessments.models.door import new_door_key
from assessments.operation.services.areas import OPERATORS
from assessments.services import notices
from assessments.services.approved_figures import refresh_snapshot
from assessments.services.audit_entries import log_area
from assessments.services.locks import locked_area
from assessments.services.texts import checked_line
from odhweb.accounts import audit
from odhweb.accounts.access import divisions_of, require_role
from odhweb.accounts.models import RoleKind, User

_TURNED_OFF = DoorPolicy.objects.filter(keys_are_off=True)
_OPEN_DOORS = Door.objects.filter(~Exists(_TURNED_OFF)).select_related("area__division")


def door_opened_by(key: str) -> Door | None:
    """Every display asks this every few seconds, so it is one query."""
    return next(iter(_OPEN_DOORS.filter(key=key)), None)


def keys_are_on() -> bool:
    return not _TURNED_OFF.exists()


def door_of(area: Area) -> Door:
    """An area gets its key when someone first needs it."""
    return Door.objects.get_or_create(area=area)[0]


def address_on_sign(area: Area) -> str:
    return (door_of(area) if keys_are_on() else area).get_absolute_url()


def area_once_opened_by(key: str) -> Area | None:
    found = Door.objects.filter(key=key).first() or ReplacedDoorKey.objects.filter(key=key).first()
    return found.area if found else None


@transaction.atomic
def replace_key(*, user: User, area: Area) -> Door:
    require_role(user, area.division, RoleKind.OFFICER, to="replace a door key")
    area = locked_area(area.pk)
    door = door_of(area)
    ReplacedDoorKey.objects.create(area=area, key=door.key)
    door.key = new_door_key()
    door.save(update_fields=["key"])
    if PostedSign.objects.filter(area=area).update(has_old_key=True):
        refresh_snapshot(area)
        body = f"The door key of {area.code}, {area.name}, was replaced. Reprint the sign, and post it."
        notices.to_engineers(area, f"{area.code}: reprint the door sign, for its new key", body)
    log_area(user, area, "door-key-replaced", "Replaced the door key.")
    return door


@transaction.atomic
def set_contact(*, user: User, area: Area, contact: str) -> None:
    require_role(user, area.division, *OPERATORS, to="set the contact at the door")
    contact = checked_line(contact, ("contact",))
    area = locked_area(area.pk)
    if area.contact != contact:
        area.contact = contact
        follow_area(user, area, {"contact": contact})
        refresh_snapshot(area)
        summary = f"Set the contact at the door to “{contact}”." if contact else "Removed the door's contact."
        log_area(user, area, "door-contact-set", summary, contact=contact)


def may_switch_keys(user: User) -> bool:
    return user.is_active and (user.is_superuser or divisions_of(user, RoleKind.OFFICER).exists())


@transaction.atomic
def switch_keys(*, user: User, on: bool) -> None:
    """For the whole site. No key changes, so every sign and display works again once they are back on."""
    if not may_switch_keys(user):
        raise PermissionDenied("Only a safety officer or an administrator may turn door keys on or off.")
    policy, _ = DoorPolicy.objects.select_for_update().get_or_create(pk=1)
    if policy.keys_are_off == on:
        policy.keys_are_off = not on
        policy.save()
        state = "on" if on else "off"
        audit.log(user=user, action=f"door-keys-{state}", summary=f"Turned door keys {state} for the site.")
