"""The review page: what a reviewer reads before signing."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from assessments.access import readable_assessment
from assessments.display.changes import changes_with_effects
from assessments.display.summary import event_name
from assessments.documents.diff import effects
from assessments.documents.record import discussion_warning
from assessments.models import Assessment, Outcome, SignatureMeaning, State, Submission
from assessments.review.services.comment_rows import threads_of
from assessments.review.services.siblings import CopyOrigin, origin_of_copy, renamed_as
from assessments.review.services.sign_off import previous_approved, signing_caveat
from assessments.review.services.signatures import meaning_for, still_needed
from assessments.review.views.conditions import conditions_context
from assessments.review.views.covered import covered_by
from assessments.views.access import assessment_context
from odhweb.accounts.access import signed_in
from odhweb.errors import WrongState

_SEVERITIES = ("blocking", "warning", "note")


@require_safe
def review(request: HttpRequest, pk: int) -> HttpResponse:
    return review_page(request, readable_assessment(request, pk))


def review_page(
    request: HttpRequest, assessment: Assessment, status: int = 200, **extra: Any
) -> HttpResponse:
    """After a refused action it shows what was posted, so that no typing is lost."""
    context = assessment_context(request, assessment)
    content = assessment.record.content
    submissions = list(assessment.submissions.prefetch_related("approvals__conditions"))
    comments = threads_of(assessment, content["document"]["components"])
    findings = _findings(assessment, request.POST)
    context |= {
        "typed": request.POST,
        "covered": covered_by(content),
        "discussion_warning": discussion_warning(content["document"]),
        "findings": findings,
        "unanswered": sum(each["severity"] == "warning" and not each["answer"] for each in findings),
        "submissions": submissions[::-1],
        "comments": comments,
        "unresolved": sum(comment.resolved_at is None for comment, _ in comments),
        "chosen_row": request.POST.get("row") or request.GET.get("row"),
        "row_names": [event_name(component) for component in content["document"]["components"]],
    }
    if origin := origin_of_copy(assessment, signed_in(request)):
        context["origin"] = origin
        if origin.sibling:
            context["from_sibling"] = _comparison(renamed_as(origin.sibling.record.content, content), content)
        if context["may_edit"]:
            _offer_answers(findings, origin, request.POST)
    if previous := previous_approved(assessment):
        context["previous"] = previous
        context |= _comparison(previous.record.content, content)
    # A reviewer who returned a revision wants to see only what was done about it.
    void = [each for each in submissions if each.is_void and each.record_id != assessment.record_id]
    if void:
        context["since_return"] = _comparison(void[-1].record.content, content)
    if submissions and submissions[-1].outcome == Outcome.WAITING:
        context |= _signing(request, submissions[-1])
    return render(request, "assessments/review/review.html", context | extra, status=status)


def _comparison(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    return {"effects": effects(old["result"], new["result"]), "changes": changes_with_effects(old, new)}


def _findings(assessment: Assessment, posted: Mapping[str, Any]) -> list[dict[str, Any]]:
    """One entry for each code, since one answer covers all of its findings."""
    content = assessment.record.content
    answers = assessment.answers if assessment.state == State.DRAFT else content["answers"]
    groups: defaultdict[tuple[str, str], list[Any]] = defaultdict(list)
    for finding in sorted(
        content["result"]["findings"], key=lambda each: _SEVERITIES.index(each["severity"])
    ):
        groups[finding["code"], finding["severity"]].append(finding)
    return [
        {
            "code": code,
            "severity": severity,
            "each": findings,
            "answer": answers.get(code, ""),
            "typed": posted.get(f"answer-{code}", answers.get(code, "")),
        }
        for (code, severity), findings in groups.items()
    ]


def _offer_answers(findings: list[dict[str, Any]], origin: CopyOrigin, posted: Mapping[str, Any]) -> None:
    for group in findings:
        if (code := group["code"]) in origin.offered_answers:
            group["offered"], group["offered_by"] = origin.offered_answers[code]
            group["typed"] = group["typed"] or group["offered"]
            group["is_confirmed"] = f"confirmed-{code}" in posted


def _signing(request: HttpRequest, submission: Submission) -> dict[str, Any]:
    needed = still_needed(submission)
    facts: dict[str, Any] = {
        "officers_needed": needed.get(SignatureMeaning.APPROVAL, 0),
        "exception_needed": SignatureMeaning.EXCEPTION in needed,
        "caveat": signing_caveat(submission.assessment),
        **conditions_context(request, submission),
    }
    try:
        return facts | {"meaning": meaning_for(signed_in(request), submission)}
    except (PermissionDenied, WrongState) as refusal:
        return facts | {"why_not_sign": str(refusal)}
