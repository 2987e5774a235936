"""Who looks after each area and each open revision, and passing that on."""

from collections.abc import Collection
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.db.models.functions import Coalesce

from assessments.models import OPEN_STATES, Area, Assessment
from assessments.services import notices
from assessments.services.audit_entries import log_area
from assessments.services.locks import locked_area, locked_areas
from odhweb.accounts.access import Visitor, divisions_of, holders_of, require_role
from odhweb.accounts.models import Division, RoleKind, User
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput
from odhweb.reading.wording import counted


def managed_divisions(user: Visitor) -> QuerySet[Division]:
    """An administrator, who closes a leaver's account, may hand over in any division."""
    return Division.objects.all() if user.is_superuser else divisions_of(user, RoleKind.OFFICER)


def open_revisions() -> QuerySet[Any]:
    """Each with the id of its `holder`: its author, until it is handed over."""
    return Assessment.objects.filter(state__in=OPEN_STATES).annotate(holder=Coalesce("handed_to", "author"))


def areas_of(person: User | None, divisions: QuerySet[Division]) -> QuerySet[Area]:
    """Those that the person is responsible for, or holds an open revision of. For None, those with nobody."""
    held = Q(responsible=person, retired_at=None)
    if person:
        held |= Q(pk__in=open_revisions().filter(Q(holder=person.pk)).values("area"))
    return Area.objects.filter(held, division__in=divisions).select_related("division")


@transaction.atomic
def hand_over(*, user: User, leaver: User | None, successor: User, area_ids: Collection[int]) -> list[Area]:
    """Gives the successor whatever the leaver holds in these areas: all of it, or none."""
    if not area_ids:
        raise InvalidInput.at(("areas",), "Choose at least one area.")
    if successor == leaver:
        raise InvalidInput.at(("successor",), "Choose someone else.")
    areas = list(locked_areas(area_ids).values())
    for area in areas:
        if not user.is_superuser:
            require_role(user, area.division, RoleKind.OFFICER, to="hand an area over")
        if not holders_of(area.division_id, RoleKind.ENGINEER).filter(pk=successor.pk).exists():
            message = f"{successor} is no engineer in {area.division}, which {area.code} belongs to."
            raise InvalidInput.at(("successor",), message)
    lines = [f"- {area.code}, {area.name}: {_pass_on(user, area, leaver, successor)}" for area in areas]
    _tell(user, successor, lines)
    return areas


def _pass_on(user: User, area: Area, leaver: User | None, successor: User) -> str:
    passed = []
    if area.responsible == leaver:
        area.responsible = successor
        area.save(update_fields=["responsible"])
        passed.append("the area")
    for revision in open_revisions().filter(Q(holder=leaver.pk), area=area) if leaver else ():
        revision.handed_to = successor
        revision.save(update_fields=["handed_to"])
        revision.editors.add(successor)
        passed.append(f"its open revision {revision.revision}")
    if not passed:
        raise WrongState(f"{area.code} has changed hands since you read the list. Nothing was handed over.")
    what = " and ".join(passed)
    summary = f"Handed {what} {f'from {leaver} ' if leaver else ''}to {successor}."
    log_area(
        user, area, "handed-over", summary, leaver=leaver and leaver.username, successor=successor.username
    )
    return what


@transaction.atomic
def set_responsible(*, user: User, area: Area, engineer_id: int | None) -> None:
    """Open revisions stay with those who hold them."""
    area = locked_area(area.pk)
    require_role(user, area.division, RoleKind.OFFICER, to="name the responsible engineer")
    engineer = holders_of(area.division_id, RoleKind.ENGINEER).filter(pk=engineer_id or 0).first()
    if engineer is None:
        raise InvalidInput.at(("responsible",), f"Choose an engineer of {area.division}.")
    if engineer != area.responsible:
        _tell(user, engineer, [f"- {area.code}, {area.name}"])
        area.responsible = engineer
        area.save(update_fields=["responsible"])
        log_area(user, area, "responsible-set", f"Made {engineer} responsible.", engineer=engineer.username)


def _tell(user: User, successor: User, lines: list[str]) -> None:
    body = "\n".join([f"{user} has handed these over to you.", "", *lines])
    notices.to_person(successor, f"{counted(len(lines), 'area')} handed over to you", body, "/")
