"""Giving an area another code, name or division."""

import json
from collections.abc import Callable
from typing import Any

from django.db import IntegrityError, transaction
from django.utils import timezone

from assessments.filing.services.drafts import division_named
from assessments.models import Area, Assessment, FormerCode, State
from assessments.operation.services.webhooks.announcing import announce_move
from assessments.register.reading.values import read_code, read_line
from assessments.services import notices, records
from assessments.services.approved_figures import refresh_snapshot
from assessments.services.area_codes import area_coded
from assessments.services.audit_entries import MOVED, log_area
from assessments.services.locks import locked_area
from assessments.services.texts import checked_text
from odhweb.accounts.access import holders_of, require_role
from odhweb.accounts.models import Division, RoleKind, User
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput, Refused


@transaction.atomic
def move(*, user: User, area: Area, reason: str, code: str = "", name: str = "", division: str = "") -> Area:
    """What is not given stays. Signed records keep what they say, and an open draft follows."""
    area = locked_area(area.pk)
    require_role(user, area.division, RoleKind.OFFICER, to="rename or move an area")
    before, former_division = _details(area), area.division
    area.code = _read("code", read_code, code) or area.code
    area.name = _read("name", read_line, name) or area.name
    area.division = _division(user, division) if division else area.division
    reason = checked_text(reason, ("reason",), if_empty="Say why.")
    changes = {key: value for key, value in _details(area).items() if value != before[key]}
    if not changes:
        raise InvalidInput.at((), "The code, the name and the division are as they were.")
    if area.open_state == State.SUBMITTED:
        raise WrongState(
            f"A revision of {before['code']} awaits review. It must be signed or returned first."
        )
    if "code" in changes:
        _take_code(area, before["code"])
    if not holders_of(area.division_id, RoleKind.ENGINEER).filter(pk=area.responsible_id or 0).exists():
        area.responsible = None if "division" in changes else area.responsible
    for draft in area.revisions.filter(state=State.DRAFT):
        _follow(user, draft, changes)
    refresh_snapshot(area)
    announce_move(area, before["code"], former_division)
    words = "; ".join(f"{key} from “{before[key]}” to “{value}”" for key, value in changes.items())
    notices.to_operators(
        area, f"{before['code']} was renamed or moved", f"{user} changed its {words}.\n\n{reason}"
    )
    facts = {f"former_{key}": value for key, value in before.items()} | _details(area)
    log_area(user, area, MOVED, f"Changed the area's {words}. {reason}", reason=reason, **facts)
    return area


def _details(area: Area) -> dict[str, str]:
    return {"code": area.code, "name": area.name, "division": area.division.code}


def _read(key: str, reader: Callable[[object], str], typed: str) -> str:
    try:
        return typed.strip() and reader(typed)
    except Refused as refusal:
        raise InvalidInput.at((key,), str(refusal)) from None


def _division(user: User, code: str) -> Division:
    try:
        division = division_named(code)
    except InvalidInput as invalid:
        raise InvalidInput.at(("division",), invalid.problems[0].message) from None
    require_role(user, division, RoleKind.OFFICER, to="move an area there")
    return division


def _take_code(area: Area, former: str) -> None:
    holder = area_coded(area.code)
    if holder and holder.code.lower() != area.code.lower():
        raise InvalidInput.at(("code",), f"{area.code} was the code of {holder.code}, and is not used again.")
    if holder:
        raise InvalidInput.at(("code",), f"There is an area {holder.code}. Codes differ by more than case.")
    try:
        with transaction.atomic():
            Area.objects.filter(pk=area.pk).update(code=area.code)
    except IntegrityError:
        raise InvalidInput.at(("code",), f"Someone has just made an area {area.code}.") from None
    FormerCode.objects.create(area=area, code=former)


def _follow(user: User, draft: Assessment, changes: dict[str, str]) -> None:
    """The officer does not become one of its editors, and so may still sign it."""
    content: dict[str, Any] = draft.record.content
    document = content["document"] | {"area": content["document"]["area"] | changes}
    if draft.unfinished_json:
        typing = json.loads(draft.unfinished_json)
        if isinstance(typing, dict) and isinstance(typing.get("area"), dict):
            draft.unfinished_json = json.dumps(typing | {"area": typing["area"] | changes})
    draft.area_details = document["area"]
    draft.version += 1
    draft.updated_at, draft.updated_by = timezone.now(), user
    records.replace_record(draft, content | {"document": document})
