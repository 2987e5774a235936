"""Calculating one revision again. A draft takes the new result; a frozen record at most gains a warning."""

import json
from dataclasses import asdict
from typing import Any

from django.db import transaction

from assessments.documents import check_document
from assessments.documents.program import program_fingerprint
from assessments.documents.record import Content, content_of
from assessments.models import OPEN_STATES, Assessment, Outcome, Recalculation, State
from assessments.operation.services.areas import warn_of_corrected_rates
from assessments.reassessment.services.neighbours import Present, present_neighbours
from assessments.reassessment.services.newer_rates import (
    CALCULATION_FAULTS,
    NewerRate,
    fault_of,
    newer_rates,
    result_with,
)
from assessments.services import notices, records
from assessments.services.locks import locked_area
from assessments.services.recalculation.exception import needs_exception
from assessments.services.recalculation.outcome import FROZEN_STATES
from assessments.services.recalculation.steps import higher_of, ratings_in, step_of
from assessments.status.snapshot import CORRECTIONS, NEIGHBOURS, NEWER_RATES
from failurerates.library import Succession


def up_to_date(assessment: Assessment) -> Assessment:
    """An open revision is recalculated before anyone reads it, so that none acts on a stale class."""
    if assessment.state in OPEN_STATES and assessment.checked_by != program_fingerprint():
        recalculate(assessment.pk)
        rows = Assessment.objects.select_related("area__division", "record", "author")
        return rows.filter(pk=assessment.pk).first() or assessment
    return assessment


def recalculate(assessment_id: int, *, stopped_by: str = "") -> str:
    """Returns why a frozen record has no class today, if so. `stopped_by` is why its job came to no end."""
    assessment = Assessment.objects.select_related("area", "record").filter(pk=assessment_id).first()
    if assessment is None:
        return ""
    is_checked = assessment.checked_by == program_fingerprint()
    if assessment.state == State.DRAFT and not is_checked:
        _renew_draft(assessment, stopped_by)
    if assessment.state not in FROZEN_STATES:
        return ""
    if is_checked and not Recalculation.objects.filter(assessment=assessment).exclude(fault="").exists():
        return ""
    newer = newer_rates(assessment.record.content["library"], Succession())
    present = present_neighbours(assessment.record.content["document"])
    found = Recalculation(rates=list(map(asdict, newer)), neighbours=present.figures, fault=stopped_by)
    if not stopped_by:
        _take_steps(assessment, newer, present, found)
    _store(assessment, found)
    return found.fault


def _take_steps(
    assessment: Assessment, newer: list[NewerRate], present: Present, found: Recalculation
) -> None:
    try:
        corrected = result_with(assessment, [])
        found.steps.append(step_of(CORRECTIONS, corrected))
        found.new_findings = _new_findings(assessment.record.content["result"], corrected)
        if newer:
            found.steps.append(step_of(NEWER_RATES, result_with(assessment, newer)))
        if present.figures:
            found.steps.append(step_of(NEIGHBOURS, result_with(assessment, newer, present.document)))
            found.fault = "\n".join(present.faults)
    except CALCULATION_FAULTS as error:
        found.fault = fault_of(assessment, error)


def _new_findings(recorded: dict[str, Any], today: dict[str, Any]) -> list[str]:
    known = {finding["code"] for finding in recorded["findings"]}
    return [
        finding["message"]
        for finding in today["findings"]
        if finding["code"] not in known and finding["severity"] != "note"
    ]


def _locked_if_unchanged(read: Assessment, *states: State) -> Assessment | None:
    area = locked_area(read.area_id)
    current = area.revisions.filter(pk=read.pk, record=read.record_id, state__in=states).first()
    if current:
        current.record = read.record
    return current


@transaction.atomic
def _store(read: Assessment, found: Recalculation) -> None:
    assessment = _locked_if_unchanged(read, *FROZEN_STATES)
    newest = newer_rates(read.record.content["library"], Succession())
    # An edition that was published meanwhile has asked for a recalculation of its own.
    if assessment is None or found.rates != list(map(asdict, newest)):
        return
    if found.neighbours != present_neighbours(read.record.content["document"]).figures:
        return
    # With a neighbour that has lost its φ there is a fault, but every step was taken.
    is_cut_short = found.fault and NEIGHBOURS not in (step["reason"] for step in found.steps)
    if earlier := Recalculation.objects.filter(assessment=assessment).first():
        found.pk, found.mailed = earlier.pk, earlier.mailed
        # A failure takes no warning away.
        if is_cut_short:
            found.steps = earlier.steps or found.steps
        elif found.fault:
            found.steps[-1]["classes"] = higher_of(earlier.classes, found.classes)
    found.assessment = assessment
    found.save()
    assessment.checked_by = program_fingerprint()
    assessment.save(update_fields=["checked_by"])
    by_rates = assessment.corrected_rate_classes if is_cut_short else _moved_by_rates(found)
    warn_of_corrected_rates(assessment=assessment, classes=by_rates)
    notices.recalculated(assessment)
    _ask_for_the_director(assessment, found)


def _ask_for_the_director(assessment: Assessment, found: Recalculation) -> None:
    """Today's class decides who must sign. Once the director is needed, that holds for this submission."""
    submission = assessment.submissions.filter(outcome=Outcome.WAITING).first()
    if submission is None or submission.needs_director or not found.steps:
        return
    if needs_exception(assessment.record.content["document"], ratings_in(found.steps[-1])):
        submission.needs_exception_today = True
        submission.save(update_fields=["needs_exception_today"])
        notices.exception_needed(submission)


def _moved_by_rates(found: Recalculation) -> dict[str, list[int]]:
    after = {step["reason"]: step["classes"] for step in found.steps}
    return {
        name: sides for name, sides in after.get(NEWER_RATES, {}).items() if sides != after[CORRECTIONS][name]
    }


def _renew_draft(read: Assessment, stopped_by: str) -> None:
    """Nobody edited it, so its version stays. One that is refused goes to the editor as unfinished."""
    content: Content | None = None
    present = present_neighbours(read.record.content["document"])
    try:
        if not stopped_by and not present.faults:
            content = content_of(check_document(present.document, read.record.content["library"]))
    except CALCULATION_FAULTS as error:
        fault_of(read, error)
    with transaction.atomic():
        draft = _locked_if_unchanged(read, State.DRAFT)
        if draft is None:
            return
        stored = draft.record.content
        as_unfinished = json.dumps(stored["document"])
        if content is None:
            draft.unfinished_json = draft.unfinished_json or as_unfinished
        elif draft.unfinished_json == as_unfinished:
            draft.unfinished_json = ""
        draft.checked_by = program_fingerprint()
        draft.save()
        if content and present.figures:
            records.write_document(draft, content["document"])
            records.replace_record(draft, content)
        elif content and content["result"] != stored["result"]:
            records.replace_record(draft, content | {"document": stored["document"]})
