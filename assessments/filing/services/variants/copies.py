"""Copies for like areas: making one, and offering it the later changes of its origin."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

from django.core.exceptions import PermissionDenied

from assessments.documents import Document
from assessments.documents.schema.area import WHEREABOUTS
from assessments.documents.variants.comparing import as_written
from assessments.documents.variants.offering import OWN_FACT, offered_changes, taken_by
from assessments.documents.variants.wording import fault_in_words
from assessments.filing.services import drafts
from assessments.models import LIVE_STATES, Area, Assessment, Copy, State
from assessments.services import class_changes
from assessments.services.area_codes import area_coded
from assessments.services.audit_entries import log_revision
from assessments.services.locks import locked_areas
from odhweb.accounts.access import divisions_of, readable_divisions, require_reader
from odhweb.accounts.models import RoleKind, User
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput
from odhweb.sharing.transactions import for_each, short_transaction

_IDENTITY = ("code", "name", "division", *WHEREABOUTS)


def shared_part(document: Document) -> Document:
    """All but what names the area, and what the site fills in."""
    area = {key: value for key, value in document["area"].items() if key not in _IDENTITY}
    rest = as_written(document)
    return {key: value for key, value in rest.items() if key != "title"} | {"area": area}


def copy_for(*, user: User, original: Assessment, area: Mapping[str, str]) -> Assessment:
    """`area` has the new area's code, name and division, and any other of its keys that differ."""
    if (taken := area_coded(area["code"])) and taken.revisions.exists():
        raise InvalidInput.at(("area", "code"), f"The area {taken.code} exists already. Choose another code.")
    shared = shared_part(original.record.content["document"])
    return file_copy(user=user, original=original, tree=shared | {"area": shared["area"] | dict(area)})


@short_transaction
def file_copy(*, user: User, original: Assessment, tree: Document) -> Assessment:
    require_reader(user, original.area.division)
    _lock_with_origin(original, [area_coded(tree["area"]["code"])])
    draft = drafts.create_draft(user=user, tree=tree)
    _remember(draft, original, [])
    log_revision(user, draft, "copied", f"Copied revision {draft.revision} from {original}.")
    return draft


def _lock_with_origin(original: Assessment, areas: Iterable[Area | None]) -> None:
    """Discarding a draft warns the copies that it has by then. One made afterwards would have no warning."""
    locked_areas([original.area_id, *(area.pk for area in areas if area)])
    kept = Assessment.objects.filter(pk=original.pk).exclude(state=State.ABANDONED)
    if original.state != State.ABANDONED and not kept.exists():
        raise WrongState(f"{original} has been discarded, so nothing was taken from it.")


def _remember(draft: Assessment, original: Assessment, left_out: list[str]) -> None:
    earlier = Copy.objects.filter(assessment=draft).values_list("left_out", flat=True).first() or []
    taken = {
        "origin": original.area,
        "origin_revision": original.revision,
        "document": shared_part(original.record.content["document"]),
        "left_out": list(dict.fromkeys([*earlier, *left_out])),
    }
    Copy.objects.update_or_create(assessment=draft, defaults=taken)


def discarded_origin(assessment: Assessment) -> Area | None:
    """The area whose draft this revision took from, if that draft has since been discarded."""
    copy = Copy.objects.filter(assessment=assessment, origin_revision=0).select_related("origin").first()
    return copy.origin if copy else None


@dataclass(frozen=True, slots=True)
class Offer:
    """What a copy would take from its origin. `base` is its open revision, or else its approved one.

    `changes` has each one's words by its id.
    """

    base: Assessment
    changes: dict[str, str] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)
    why_not: str = ""
    tree: Document | None = None


def offers_of(original: Assessment, user: User, declined: Collection[str] = ()) -> list[Offer]:
    """One for each copy in use that the user may read."""
    rows = Copy.objects.filter(origin=original.area, assessment__area__division__in=readable_divisions(user))
    kept = rows.exclude(assessment__state=State.ABANDONED).order_by("assessment__revision")
    last_taken = {
        copy.assessment.area_id: copy
        for copy in kept.select_related("assessment").defer("assessment__unfinished_json")
    }
    live = Assessment.objects.filter(area__in=last_taken, state__in=LIVE_STATES)
    bases = {
        each.area_id: each for each in live.select_related("area__division", "record").order_by("revision")
    }
    own_divisions = set(divisions_of(user, RoleKind.ENGINEER))
    return [
        _offer(
            original, last_taken[base.area_id], base, declined, may_edit=base.area.division in own_divisions
        )
        for base in sorted(bases.values(), key=lambda each: each.area.code)
    ]


def _offer(
    original: Assessment, taken: Copy, base: Assessment, declined: Collection[str], *, may_edit: bool
) -> Offer:
    if original.state not in LIVE_STATES or original.revision < taken.origin_revision:
        return Offer(base, why_not="It follows a later revision of this area.")
    changes = offered_changes(taken.document, shared_part(original.record.content["document"]))
    outcome = taken_by(as_written(base.record.content["document"]), changes, declined)
    made = {key: str(each) for key, each in outcome.outcomes.items() if not each.why_not and not each.is_moot}
    left_out = [str(each) for each in outcome.outcomes.values() if each.why_not]
    is_by_choice = any(key in declined or each.why_not == OWN_FACT for key, each in outcome.outcomes.items())
    obstacles = {
        "It has all of this revision's changes.": not made and not left_out and taken.origin_revision > 0,
        "It can take none of them. Change it by hand.": not made and left_out and not is_by_choice,
        f"Only an engineer of {base.area.division.code} may change it.": not may_edit,
        "This draft has entries that are not valid yet.": original.unfinished_json,
        "Its draft has entries that are not valid yet.": base.unfinished_json,
        "It is under review. Offer them once it is signed or returned.": base.state == State.SUBMITTED,
    }
    return Offer(
        base, made, left_out, next((why for why, holds in obstacles.items() if holds), ""), outcome.tree
    )


@short_transaction
def offer_changes(
    *, user: User, original: Assessment, codes: Collection[str], declined: Collection[str] = ()
) -> list[Assessment]:
    """Into each copy's draft, which is started if need be. All of them take the changes, or none.

    `declined` holds the ids of changes to leave out.
    """
    require_reader(user, original.area.division)
    if not divisions_of(user, RoleKind.ENGINEER).exists():
        raise PermissionDenied("Only an engineer may put changes into a draft.")
    if not codes:
        raise InvalidInput.at(("areas",), "Choose at least one copy.")
    areas = {code: area_coded(code) for code in codes}
    _lock_with_origin(original, areas.values())
    offers: dict[Area | None, Offer] = {each.base.area: each for each in offers_of(original, user, declined)}
    if declined and set(declined).difference(*(each.changes for each in offers_of(original, user))):
        raise InvalidInput.at(("declined",), "A change that you declined is no longer offered. Look again.")
    if strangers := [code for code, area in areas.items() if area not in offers]:
        raise InvalidInput.at(("areas",), f"“{strangers[0]}” is no copy of {original.area.code}.")
    with class_changes.together():
        return for_each(lambda area: _take(user, original, offers[area]), dict.fromkeys(areas.values()))


def _take(user: User, original: Assessment, offer: Offer) -> Assessment:
    base, tree = offer.base, offer.tree
    if offer.why_not or tree is None:
        raise WrongState(f"{base.area.code}: {offer.why_not}")
    try:
        if base.state == State.DRAFT:
            draft = drafts.save_draft(user=user, assessment=base, tree=tree, expected_version=base.version)
        else:
            draft = drafts.start_revision(user=user, area=base.area, tree=tree)
    except InvalidInput as invalid:
        fault = fault_in_words(tree, invalid.problems[0])
        raise WrongState(f"With the changes, {base.area.code} would not be valid. {fault}") from None
    _remember(draft, original, offer.left_out)
    log_revision(
        user, draft, "changes-offered", f"Put the changes of {original} into revision {draft.revision}."
    )
    return draft
