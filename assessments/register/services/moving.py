"""Giving an area another code, name, division, building, floor or contact."""

from collections.abc import Callable

from django.db import IntegrityError, transaction

from assessments.documents.schema.area import WHEREABOUTS
from assessments.filing.services.drafts import division_named, follow_area
from assessments.models import Area, FormerCode, State
from assessments.operation.services.webhooks.announcing import announce_move
from assessments.register.reading.values import read_code, read_line
from assessments.services import notices
from assessments.services.approved_figures import refresh_snapshot
from assessments.services.area_codes import all_codes, area_coded, former_codes
from assessments.services.audit_entries import MOVED, log_area
from assessments.services.locks import locked_area
from assessments.services.texts import checked_text
from odhweb.accounts.access import holders_of, require_role
from odhweb.accounts.models import AuditEntry, Division, RoleKind, User
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput, Refused


@transaction.atomic
def move(
    *,
    user: User,
    area: Area,
    reason: str,
    code: str = "",
    name: str = "",
    division: str = "",
    **whereabouts: str,
) -> Area:
    """What is not given stays, and an empty one of the `whereabouts` is removed.

    Signed records keep what they say, and an open draft follows.
    """
    area = locked_area(area.pk)
    require_role(user, area.division, RoleKind.OFFICER, to="rename or move an area")
    before, former_division = _details(area), area.division
    code = _read("code", read_code, code) or area.code
    # A code that is taken back keeps its spelling, under which the audit log knows it.
    area.code = next((each for each in former_codes(area) if each.lower() == code.lower()), code)
    area.name = _read("name", read_line, name) or area.name
    area.division = _division(user, division) if division else area.division
    area.take_whereabouts({key: _read(key, read_line, typed) for key, typed in whereabouts.items()})
    reason = checked_text(reason, ("reason",), if_empty="Say why.")
    changes = {key: value for key, value in _details(area).items() if value != before[key]}
    if not changes:
        raise InvalidInput.at((), "Everything is as it was.")
    if _would_be_signed_away(area, changes):
        raise WrongState(
            f"A revision of {before['code']} awaits review. It must be signed or returned first."
        )
    if "code" in changes:
        _take_code(area, before["code"])
    if not holders_of(area.division_id, RoleKind.ENGINEER).filter(pk=area.responsible_id or 0).exists():
        area.responsible = None if "division" in changes else area.responsible
    follow_area(user, area, changes)
    refresh_snapshot(area)
    announce_move(area, before["code"], former_division)
    words = "; ".join(f"{key} from “{before[key]}” to “{value}”" for key, value in changes.items())
    if changes.keys() - WHEREABOUTS:
        subject = f"{before['code']} was renamed or moved"
        notices.to_operators(area, subject, f"{user} changed its {words}.\n\n{reason}")
    facts = {f"former_{key}": value for key, value in before.items()} | _details(area)
    log_area(user, area, MOVED, f"Changed the area's {words}. {reason}", reason=reason, **facts)
    return area


def before_last_rename(area: Area) -> dict[str, str]:
    """The code, name or division that the last change of those replaced. `move` undoes it with them."""
    moves = AuditEntry.objects.filter(action=MOVED, area_code__in=all_codes(area)).order_by("-sequence")
    now = _details(area)
    for facts in (entry.details for entry in moves):
        if keys := [key for key in ("code", "name", "division") if facts[f"former_{key}"] != facts[key]]:
            return {key: facts[f"former_{key}"] for key in keys if facts[key] == now[key]}
    return {}


def _details(area: Area) -> dict[str, str]:
    return {"code": area.code, "name": area.name, "division": area.division.code} | area.whereabouts


def _would_be_signed_away(area: Area, changes: dict[str, str]) -> bool:
    submitted = area.revisions.filter(state=State.SUBMITTED).first()
    return submitted is not None and not changes.keys().isdisjoint(submitted.area_details)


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
    holder = None if area.code in former_codes(area) else area_coded(area.code)
    if holder and holder.code.lower() != area.code.lower():
        raise InvalidInput.at(("code",), f"{area.code} was the code of {holder.code}, and is not used again.")
    if holder:
        raise InvalidInput.at(("code",), f"There is an area {holder.code}. Codes differ by more than case.")
    try:
        with transaction.atomic():
            Area.objects.filter(pk=area.pk).update(code=area.code)
    except IntegrityError:
        raise InvalidInput.at(("code",), f"Someone has just made an area {area.code}.") from None
    FormerCode.objects.get_or_create(area=area, code=former)
