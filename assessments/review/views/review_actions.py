"""What the review page's buttons do."""

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from assessments.access import readable_assessment
from assessments.filing.services import drafts
from assessments.models import Area, Assessment, Comment, State
from assessments.review.services import comments, sign_off
from assessments.review.services.signatures import REVIEWERS
from assessments.review.views.conditions import posted_conditions
from assessments.review.views.review import review_page
from assessments.views.posted import posted_number
from assessments.views.refusals import REFUSALS, problems_of, status_of_refusal
from odhweb.accounts import reauthentication
from odhweb.accounts.access import require_role, signed_in
from odhweb.reading.problems import InvalidInput

Action = Callable[[HttpRequest, Assessment], str]


def review_action(action: Action) -> Callable[..., HttpResponse]:
    """An action returns where to go next. Its refusal is shown on the review page, with the typing."""

    @require_POST
    def view(request: HttpRequest, pk: int) -> HttpResponse:
        try:
            return redirect(action(request, readable_assessment(request, pk)))
        except REFUSALS as refusal:
            # The action may have been refused because the revision moved on, so it is read again.
            current = readable_assessment(request, pk)
            return review_page(request, current, status_of_refusal(refusal), problems=problems_of(refusal))

    return view


def _review_url(assessment: Assessment, part: str = "") -> str:
    return reverse("review", args=[assessment.pk], fragment=part or None)


def _posted_answers(request: HttpRequest) -> dict[str, str]:
    """An answer that was offered from a like area counts once it is confirmed or rewritten."""
    posted = request.POST.dict()
    answers = {key.removeprefix("answer-"): text for key, text in posted.items() if key.startswith("answer-")}
    return {
        code: text
        for code, text in answers.items()
        if f"offered-{code}" not in posted
        or f"confirmed-{code}" in posted
        or text.split() != posted[f"offered-{code}"].split()
    }


@review_action
def save_answers(request: HttpRequest, assessment: Assessment) -> str:
    drafts.save_answers(user=signed_in(request), assessment=assessment, answers=_posted_answers(request))
    messages.success(request, "Your answers are saved.")
    return _review_url(assessment)


@review_action
def submit(request: HttpRequest, assessment: Assessment) -> str:
    sign_off.submit(
        user=signed_in(request),
        assessment=assessment,
        answers=_posted_answers(request),
        expected_version=posted_number(request, "version") or 0,
    )
    messages.success(request, f"{assessment} is submitted for review.")
    return _review_url(assessment)


@review_action
def sign(request: HttpRequest, assessment: Assessment) -> str:
    user = signed_in(request)
    require_role(user, assessment.area.division, *REVIEWERS, to="sign an assessment")
    if assessment.state == State.SUBMITTED and not reauthentication.is_reauthenticated(request):
        raise InvalidInput.at((), reauthentication.refusal(request))
    caveat = sign_off.signing_caveat(assessment) if assessment.state == State.SUBMITTED else ""
    if caveat and request.POST.get("caveat") != caveat:
        raise InvalidInput.at((), f"{caveat} Return it, or confirm that you sign it all the same.")
    signed = sign_off.approve(
        user=user,
        assessment=assessment,
        content_hash=request.POST.get("content_hash", ""),
        comment=request.POST.get("comment", ""),
        conditions=posted_conditions(request),
    )
    outcome = "is approved and in force" if signed.state == State.APPROVED else "waits for another signature"
    messages.success(request, f"You have signed. {signed} {outcome}.")
    return _review_url(assessment)


@review_action
def return_to_author(request: HttpRequest, assessment: Assessment) -> str:
    sign_off.return_to_author(
        user=signed_in(request),
        assessment=assessment,
        content_hash=request.POST.get("content_hash", ""),
        comment=request.POST.get("reason", ""),
    )
    messages.success(request, f"{assessment} is returned to its author.")
    return _review_url(assessment)


@review_action
def withdraw(request: HttpRequest, assessment: Assessment) -> str:
    sign_off.withdraw(
        user=signed_in(request), assessment=assessment, comment=request.POST.get("withdrawal", "")
    )
    messages.success(request, f"{assessment} is withdrawn, and a draft again.")
    return _review_url(assessment)


@review_action
def discard(request: HttpRequest, assessment: Assessment) -> str:
    drafts.discard_draft(user=signed_in(request), assessment=assessment)
    messages.success(request, f"The draft of {assessment} is discarded.")
    area = Area.objects.filter(pk=assessment.area_id).first()
    return area.get_absolute_url() if area else reverse("home")


def _thread(request: HttpRequest, assessment: Assessment) -> Comment:
    return get_object_or_404(assessment.comments, parent=None, pk=posted_number(request, "thread"))


@review_action
def comment(request: HttpRequest, assessment: Assessment) -> str:
    parent = _thread(request, assessment) if "thread" in request.POST else None
    added = comments.add_comment(
        user=signed_in(request),
        assessment=assessment,
        text=request.POST.get("reply" if parent else "text", ""),
        row=posted_number(request, "row"),
        parent=parent,
    )
    return _review_url(assessment, f"comment-{(parent or added).pk}")


@review_action
def resolve(request: HttpRequest, assessment: Assessment) -> str:
    thread, user = _thread(request, assessment), signed_in(request)
    if reply := request.POST.get("reply", "").strip():
        comments.add_comment(user=user, assessment=assessment, text=reply, parent=thread)
    comments.resolve_comment(user=user, comment=thread)
    return _review_url(assessment, f"comment-{thread.pk}")
