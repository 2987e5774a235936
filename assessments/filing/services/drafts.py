"""Making, changing and discarding drafts."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import Max, ProtectedError
from django.utils import timezone

from assessments.documents import Document, check_document
from assessments.documents.program import program_fingerprint
from assessments.documents.record import Content, content_of
from assessments.models import OPEN_STATES, Area, Assessment, Attachment, Copy, State
from assessments.services import class_changes, records
from assessments.services.approved_figures import refresh_snapshot
from assessments.services.area_codes import area_coded, former_codes
from assessments.services.audit_entries import log_revision
from assessments.services.locks import locked_area, locked_assessment, require_version
from assessments.services.neighbours import with_neighbours
from assessments.services.paper import is_on_paper
from assessments.services.records import revision_in_force
from assessments.services.standards import site_library
from assessments.services.texts import checked_answers
from odhweb.accounts.access import require_role
from odhweb.accounts.models import AuditEntry, Division, RoleKind, User
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput, Problem
from odhweb.sharing.transactions import short_transaction

# The editor saves at each pause in typing; one audit entry stands for a stretch of it.
_EDITS_LOGGED_EVERY = timedelta(hours=1)


def create_draft(*, user: User, tree: object) -> Assessment:
    """Files a document as the next revision of its area, and makes the area if it is new."""
    checked = check_document(with_neighbours(tree, user), site_library())
    division = division_named(checked.document["area"]["division"])
    require_role(user, division, RoleKind.ENGINEER, to="file an assessment")
    return _file(user, division, content_of(checked))


def _file(user: User, division: Division, content: Content, unfinished_json: str = "") -> Assessment:
    details = content["document"]["area"]
    with transaction.atomic():
        area = locked_area(area_for(details, division).pk)
        require_role(user, area.division, RoleKind.ENGINEER, to=f"file for the area {area.code}")
        _require_same_area(area, details)
        if unfinished := area.revisions.filter(state__in=OPEN_STATES).first():
            raise WrongState(f"{unfinished} is still open ({unfinished.state}). Finish or discard it first.")
        if approved := revision_in_force(area):
            _report_classes(approved, content)
        last = area.revisions.aggregate(last=Max("revision"))["last"] or 0
        assessment = Assessment(
            area=area,
            revision=last + 1,
            record=records.new_record(content),
            author=user,
            updated_by=user,
            checked_by=program_fingerprint(),
            unfinished_json=unfinished_json,
        )
        records.write_document(assessment, content["document"])
        assessment.editors.add(user)
        area.responsible_id = area.responsible_id or user.pk
        if _describes_its_area(assessment):
            area.take_whereabouts(details)
        refresh_snapshot(area)
        log_revision(user, assessment, "created", f"Started revision {assessment.revision}.")
    return assessment


@short_transaction
def start_revision(*, user: User, area: Area, tree: Document | None = None) -> Assessment:
    """A new draft with the attachments of the last signed revision, and its document unless one is given."""
    require_role(user, area.division, RoleKind.ENGINEER, to="start a revision")
    revisions = area.revisions.order_by("-revision")
    last = revisions.exclude(approved_at=None).first() or revisions.first()
    if last is None:
        raise WrongState(f"{area.code} has no revision to start from. Import a document or write a new one.")
    draft = (
        _copy_of(user, last) if tree is None else create_draft(user=user, tree=_as_named_today(tree, last))
    )
    _require_same_area(area, draft.area_details)
    kept = last.attachments.values("name", "media_type", "size_bytes", "sha256")
    if Attachment.objects.bulk_create(Attachment(assessment=draft, **row) for row in kept):
        records.replace_record(draft, draft.record.content)
    return draft


def _as_named_today(document: Document, last: Assessment) -> Document:
    """A signed document keeps what its area was called. The next one follows a renaming or a move."""
    details, area = document["area"], last.area
    today = {"code": area.code, "name": area.name, "division": area.division.code} | area.whereabouts
    untouched = {key: value for key, value in today.items() if details.get(key) == last.area_details.get(key)}
    return document | {"area": _following(details, untouched)}


def _following(details: Mapping[str, Any], changes: Mapping[str, str]) -> dict[str, Any]:
    """Only the keys that it has follow. One that is now empty goes."""
    return {key: changes.get(key, value) for key, value in details.items() if changes.get(key) != ""}


def follow_area(user: User, area: Area, changes: Mapping[str, str]) -> None:
    """Keeps a locked area's draft true to it. The user does not become an editor, and so may still sign."""
    draft = area.revisions.filter(state=State.DRAFT).first()
    if draft is None or changes.keys().isdisjoint(draft.area_details):
        return
    content: Content = draft.record.content
    document = content["document"] | {"area": _following(content["document"]["area"], changes)}
    if draft.unfinished_json:
        typing = json.loads(draft.unfinished_json)
        if isinstance(typing, dict) and isinstance(typing.get("area"), dict):
            draft.unfinished_json = json.dumps(typing | {"area": _following(typing["area"], changes)})
    draft.area_details = document["area"]
    draft.version += 1
    draft.updated_at, draft.updated_by = timezone.now(), user
    records.replace_record(draft, content | {"document": document})


def _describes_its_area(draft: Assessment) -> bool:
    """Until something is approved, the area's name and whereabouts are those of its first draft."""
    return draft.revision == 1 and not is_on_paper(draft.area)


def _copy_of(user: User, last: Assessment) -> Assessment:
    """A document that was accepted once and is refused today opens in the editor, to be mended there."""
    try:
        return create_draft(user=user, tree=_as_named_today(records.document_of(last), last))
    except InvalidInput:
        content: Content = last.record.content | {"answers": {}, "attachments": []}
        content["document"] = _as_named_today(content["document"], last)
        return _file(user, last.area.division, content, json.dumps(content["document"]))


@contextmanager
def editing(
    *, user: User, assessment: Assessment, expected_version: int | None = None, content: Content | None = None
) -> Iterator[Assessment]:
    """Yields the locked draft for a change, then records who made it and renews the draft's record."""
    require_role(user, assessment.area.division, RoleKind.ENGINEER, to="edit an assessment")
    with transaction.atomic():
        draft = locked_assessment(assessment, State.DRAFT, to="edited")
        require_version(draft, expected_version)
        yield draft
        draft.version += 1
        draft.updated_at, draft.updated_by = timezone.now(), user
        if content:
            draft.checked_by = program_fingerprint()
        records.replace_record(draft, content or draft.record.content)
        draft.editors.add(user)
        _log_edit(user, draft)


def save_draft(
    *, user: User, assessment: Assessment, tree: object, expected_version: int | None = None
) -> Assessment:
    """Replaces a draft's document. Nothing is stored unless all of it is valid."""
    require_role(user, assessment.area.division, RoleKind.ENGINEER, to="edit an assessment")
    if assessment.state != State.DRAFT:
        raise WrongState(f"The state of {assessment} is {assessment.state}. Only a draft can be edited.")
    checked = check_document(with_neighbours(tree, user), site_library())
    _require_same_area(assessment.area, checked.document["area"])
    content = content_of(checked)
    with editing(
        user=user, assessment=assessment, expected_version=expected_version, content=content
    ) as draft:
        _report_classes(draft, content)
        draft.unfinished_json = ""
        details = dict.fromkeys(draft.area_details, "") | checked.document["area"]
        records.write_document(draft, checked.document)
        if _describes_its_area(draft):
            area, before = draft.area, (draft.area.name, draft.area.whereabouts)
            area.name = details["name"]
            area.take_whereabouts(details)
            if (area.name, area.whereabouts) != before:
                refresh_snapshot(area)
    return draft


def _report_classes(earlier: Assessment, content: Content) -> None:
    before, after = (class_changes.classes_of(each["result"]) for each in (earlier.record.content, content))
    class_changes.report(class_changes.compare(earlier.area.code, before, after))


def keep_unfinished(
    *, user: User, assessment: Assessment, tree: object, expected_version: int | None = None
) -> Assessment:
    """Keeps typing that is not yet a valid document. The draft's result is out of date until it is."""
    with editing(user=user, assessment=assessment, expected_version=expected_version) as draft:
        draft.unfinished_json = json.dumps(tree)
    return draft


def save_answers(*, user: User, assessment: Assessment, answers: Mapping[str, str]) -> Assessment:
    with editing(user=user, assessment=assessment) as draft:
        draft.answers = checked_answers(draft.answers | dict(answers))
    return draft


@transaction.atomic
def discard_draft(*, user: User, assessment: Assessment) -> None:
    """Deletes a draft that no reviewer has seen. One that was submitted or commented on stays, abandoned."""
    require_role(user, assessment.area.division, RoleKind.ENGINEER, to="discard a draft")
    draft = locked_assessment(assessment, State.DRAFT, to="discarded")
    area = draft.area
    if draft.submissions.exists() or draft.comments.exists():
        draft.state = State.ABANDONED
        draft.save()
    else:
        draft.delete()
        records.delete_unless_submitted(draft.record_id)
    _warn_copies(draft)
    refresh_snapshot(area)
    log_revision(user, assessment, "discarded", f"Discarded the draft of revision {draft.revision}.")
    if not area.revisions.exists():
        try:
            area.delete()
        except ProtectedError:
            # Other records, such as its alarms, name the area: it stays, unassessed.
            return


def _warn_copies(discarded: Assessment) -> None:
    """Any revision of this area can then offer them the way back. Until it does, their pages warn."""
    copies = Copy.objects.filter(origin=discarded.area, origin_revision=discarded.revision)
    copies.update(origin_revision=0)


def division_named(code: str) -> Division:
    divisions = list(Division.objects.all())
    same = [d for d in divisions if d.code == code] or [
        d for d in divisions if d.code.lower() == code.lower()
    ]
    if len(same) != 1:
        known = ", ".join(division.code for division in divisions) or "none yet"
        raise InvalidInput.at(("area", "division"), f"This site has no division “{code}”. It has: {known}.")
    return same[0]


def area_for(details: Mapping[str, Any], division: Division) -> Area:
    """The area with this code, which is made if there is none."""
    if area := area_coded(details["code"]):
        return area
    try:
        with transaction.atomic():
            return Area.objects.create(code=details["code"], name=details["name"], division=division)
    except IntegrityError:
        # Someone made it at the same moment.
        return Area.objects.get(code__iexact=details["code"])


def _require_same_area(area: Area, details: Mapping[str, Any]) -> None:
    problems = []
    if details["code"].lower() in map(str.lower, former_codes(area)):
        message = f"{details['code']} was renamed {area.code}, and a former code is not used again."
        problems.append(Problem(("area", "code"), message))
    elif details["code"] != area.code:
        message = (
            f"This area's code is {area.code}, and is fixed here. File another area as a new assessment."
        )
        problems.append(Problem(("area", "code"), message))
    if details["division"].lower() != area.division.code.lower():
        message = f"{area.code} belongs to {area.division.code}, not to {details['division']}."
        problems.append(Problem(("area", "division"), message))
    if problems:
        raise InvalidInput(problems)


def _log_edit(user: User, draft: Assessment) -> None:
    last = AuditEntry.objects.filter(subject=draft.audit_subject).last()
    same_stretch = (
        last is not None
        and (last.action, last.username) == ("edited", user.username)
        and timezone.now() - last.at < _EDITS_LOGGED_EVERY
    )
    if not same_stretch:
        log_revision(user, draft, "edited", f"Edited the draft of revision {draft.revision}.")
