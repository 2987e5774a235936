"""Finds records that were altered in the database, by comparing them with their hashes and the audit log."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from assessments.models import Approval, Area, Assessment, Attachment, Comment, Outcome, State, Submission
from assessments.operation.services.areas import mode_facts, outage_facts
from assessments.review.services.sign_off import approval_facts, submission_facts
from assessments.review.services.signatures import signature_facts
from assessments.services import records
from assessments.services.approved_figures import derived_columns
from assessments.services.audit_entries import MOVED, sound_entries
from odhweb.accounts.models import AuditEntry
from odhweb.accounts.verification import register
from odhweb.canonical import sha256_of_text
from odhweb.storage import read_intact

_STATE_AFTER = {
    "created": State.DRAFT,
    "submitted": State.SUBMITTED,
    "returned": State.DRAFT,
    "withdrawn": State.DRAFT,
    "approved": State.APPROVED,
    "superseded": State.SUPERSEDED,
    "retired": State.RETIRED,
    "discarded": State.ABANDONED,
}


def _revision_in(entry: AuditEntry) -> str:
    return f"{entry.area_code} revision {entry.details['revision']}"


def _differs(facts: dict[str, Any], entry: AuditEntry) -> bool:
    logged = entry.details
    return any(logged.get(key) != value for key, value in facts.items())


@register
def revisions() -> Iterator[str]:
    trails: defaultdict[str, dict[str, AuditEntry]] = defaultdict(dict)
    for entry in sound_entries(*_STATE_AFTER):
        trails[entry.subject] |= {entry.action: entry, "last": entry}
    left: defaultdict[str, list[str]] = defaultdict(list)
    for entry in sound_entries(MOVED):
        left[entry.area_code].append(entry.details["former_division"])
    for assessment in Assessment.objects.select_related("area", "record").iterator(chunk_size=50):
        trail = trails.pop(assessment.audit_subject, {})
        for fault in (
            *_content_faults(assessment, left[assessment.area.code]),
            *_state_faults(assessment, trail),
        ):
            yield f"{assessment} (assessment {assessment.pk}): {fault}."
    for subject, trail in trails.items():
        last = trail["last"]
        if last.action != "discarded":
            yield f"{_revision_in(last)} ({subject}) was deleted."


def _content_faults(assessment: Assessment, former_divisions: list[str]) -> Iterator[str]:
    record = assessment.record
    if sha256_of_text(record.text) != record.content_hash:
        yield "its record does not match its hash"
        return
    if records.document_of(assessment) != record.content["document"]:
        yield "its inputs differ from its record"
    if records.attachments_of(assessment) != record.content["attachments"]:
        yield "its attachments differ from its record"
    divisions = [code.lower() for code in (assessment.area.division.code, *former_divisions)]
    if record.content["document"]["area"]["division"].lower() not in divisions:
        yield "its area is no longer in the division that its record names"


def _state_faults(assessment: Assessment, trail: dict[str, AuditEntry]) -> Iterator[str]:
    if not trail:
        yield "the audit log does not know it"
        return
    last = trail["last"]
    if (last.area_code, last.details["revision"]) != (assessment.area.code, assessment.revision):
        yield f"the audit log knows it as {_revision_in(last)}"
    if assessment.state != _STATE_AFTER[last.action]:
        yield f"its state is {assessment.state}, but the audit log leaves it {_STATE_AFTER[last.action]}"
    if "approved" in trail and _differs(approval_facts(assessment), trail["approved"]):
        yield "its hash or its dates differ from those that were approved"
    if last.action == "submitted" and last.details["content_hash"] != assessment.record.content_hash:
        yield "its hash differs from the one that was submitted"


@register
def submissions() -> Iterator[str]:
    logged = {entry.details["submission"]: entry for entry in sound_entries("submitted")}
    voided = {entry.details["submission"]: entry for entry in sound_entries("returned", "withdrawn")}
    cleared = {entry.details["submission"] for entry in sound_entries("pending-class-cleared")}
    rows = Submission.objects.select_related("assessment__area", "record")
    for submission in rows.iterator(chunk_size=50):
        entry, end = logged.pop(submission.pk, None), voided.get(submission.pk)
        unended = Outcome.APPROVED if submission.assessment.approved_at else Outcome.WAITING
        outcome = (end.action, end.details["reason"]) if end else (unended, "")
        if entry is None or entry.subject != submission.assessment.audit_subject:
            yield f"The audit log does not know {submission}."
        elif (
            _differs(submission_facts(submission), entry)
            or (submission.outcome, submission.reason) != outcome
            or bool(submission.warning_cleared_at) != (submission.pk in cleared)
            or submission.recalculated_classes != (end.details.get("recalculated_classes", {}) if end else {})
        ):
            yield f"The {submission} differs from the audit log."
        if sha256_of_text(submission.record.text) != submission.record.content_hash:
            yield f"The record of {submission} does not match its hash."
    for number, entry in logged.items():
        yield f"Submission {number} of {_revision_in(entry)} was deleted."


@register
def signatures() -> Iterator[str]:
    logged = {entry.details["signature"]: entry for entry in sound_entries("signed")}
    for approval in Approval.objects.select_related("submission__assessment__area").iterator():
        entry = logged.pop(approval.pk, None)
        if entry is None or _differs(signature_facts(approval), entry):
            yield f"The {approval} on {approval.submission.assessment} differs from the audit log."
    for entry in logged.values():
        yield f"The signature by {entry.details['name']} on {_revision_in(entry)} was deleted."


@register
def comments() -> Iterator[str]:
    logged = {entry.details["comment"]: entry for entry in sound_entries("commented")}
    for comment in Comment.objects.select_related("assessment__area", "author").iterator():
        entry = logged.pop(comment.pk, None)
        if entry is None or _differs({"text": comment.text, "row": comment.row_label}, entry):
            yield f"A {comment} on {comment.assessment} differs from the audit log."
    for entry in logged.values():
        yield f"A comment by {entry.actor_name} on {_revision_in(entry)} was deleted."


@register
def areas() -> Iterator[str]:
    modes = {entry.area_code: entry for entry in sound_entries("mode-set")}
    turns = sound_entries("approved", "retired", "paper-approved", "paper-retired")
    is_retired = {entry.area_code: entry.action.endswith("retired") for entry in turns}
    marks: defaultdict[str, dict[str, AuditEntry]] = defaultdict(dict)
    for entry in sound_entries("out-of-service", "outage-amended", "back-in-service"):
        marks[entry.area_code][entry.details["safeguard"]] = entry
    for area in Area.objects.iterator():
        try:
            columns = derived_columns(area)
        except (ValueError, LookupError, TypeError):
            yield f"Area {area.code}: the record of its status cannot be read."
            continue
        if any(getattr(area, column) != value for column, value in columns.items()):
            yield f"Area {area.code}: its status differs from its records."
        if area.current_mode and (area.code not in modes or _differs(mode_facts(area), modes[area.code])):
            yield f"Area {area.code}: its mode differs from the audit log."
        out = {name: entry for name, entry in marks[area.code].items() if entry.action != "back-in-service"}
        outages = {outage.safeguard: outage_facts(outage) for outage in area.outages.filter(ended_at=None)}
        if outages.keys() != out.keys() or any(_differs(outages[name], out[name]) for name in out):
            yield f"Area {area.code}: its safeguards out of service differ from the audit log."
        if bool(area.retired_at) != is_retired.get(area.code, False):
            yield f"Area {area.code}: whether it is retired differs from the audit log."


@register
def attached_files() -> Iterator[str]:
    is_whole: dict[str, bool] = {}
    for attachment in Attachment.objects.select_related("assessment__area").iterator():
        if (sha256 := attachment.sha256) not in is_whole:
            is_whole[sha256] = bool(read_intact(Attachment.storage_name(sha256), sha256))
        if not is_whole[sha256]:
            yield f"The file of “{attachment.name}” on {attachment.assessment} is missing or was altered."
