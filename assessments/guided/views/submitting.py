"""The last step: the drafted discussion, the warnings as plain questions, and submission."""

from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods

from assessments.documents import Document
from assessments.documents.equipment.listing import writers_of
from assessments.documents.schema import DISCUSSION
from assessments.filing.services.drafts import save_draft
from assessments.guided.views.fields import Field, Page
from assessments.guided.views.steps import STALE, document_of, shown, step
from assessments.guided.wording.discussion import drafted_discussion
from assessments.guided.wording.outcome import outcome_of
from assessments.guided.wording.warnings import DENIED, Asked, warnings_asked
from assessments.models import Assessment
from assessments.review.services import sign_off
from assessments.views.posted import posted_number
from assessments.views.refusals import REFUSALS, problems_of
from odhweb.accounts.access import signed_in
from odhweb.errors import StaleVersion
from odhweb.reading.problems import Problem
from odhweb.sharing.transactions import short_transaction


@require_http_methods(["GET", "HEAD", "POST"])
@step
def submit(request: HttpRequest, draft: Assessment) -> HttpResponse:
    document, content = document_of(draft), draft.record.content
    if not document["components"]:
        return redirect("guide", draft.pk)
    writers = writers_of(document)
    outcome = outcome_of(content, writers)
    drafted, own = drafted_discussion(content, writers, outcome), document.get("discussion", {})
    differing = {key: text for key, text in own.items() if text != drafted[key]}
    warnings = warnings_asked(content)
    fields = [_field(each, draft.answers) for each in warnings]
    page = Page([*fields, *_discussion_fields(is_written=bool(differing))])
    if request.method == "POST" and _is_answered(page, warnings, request.POST.dict()):
        discussion = drafted | (differing if differing and page["discussion"].value == "own" else {})
        discussion["summary"] = "\n\n".join(filter(None, [discussion["summary"], page["remarks"].value]))
        answers = {each.code: page[f"answer-{each.code}"].value for each in warnings}
        if _submitted(request, draft, page, document | {"discussion": discussion}, answers):
            messages.success(request, "Your assessment is submitted. A safety officer will now review it.")
            return redirect(draft.area)
    context: dict[str, Any] = {
        "warnings": list(zip(warnings, fields, strict=True)),
        "drafted": [(key.words, drafted[name], differing.get(name)) for name, key in DISCUSSION.keys.items()],
    }
    return shown(request, draft, "guide-submit", "submit", page=page, outcome=outcome, **context)


def _is_answered(page: Page, warnings: list[Asked], sent: Mapping[str, str]) -> bool:
    page.read(sent)
    for asked in warnings:
        if (field := page[f"answer-{asked.code}"]).value == DENIED:
            field.error = asked.if_denied
    return not page.faulty


def _field(asked: Asked, earlier: Mapping[str, str]) -> Field:
    return Field(
        f"answer-{asked.code}",
        asked.question,
        asked.choices,
        value=earlier.get(asked.code, asked.if_not_known),
        other="In my own words" * bool(asked.choices),
        if_empty="Answer this, for the safety officer.",
        path=("answers", asked.code),
        is_prose=not asked.choices,
    )


def _discussion_fields(*, is_written: bool) -> list[Field]:
    which = Field(
        "discussion",
        "This draft has a description already, and it differs. Which is right?",
        {"drafted": "The one drafted from today's answers", "own": "The one that it has"},
        if_empty="Choose which description to send.",
    )
    remarks = Field("remarks", "Is there anything to add? (optional)", is_prose=True, path=("discussion",))
    return [which, remarks] if is_written else [remarks]


def _submitted(
    request: HttpRequest, draft: Assessment, page: Page, tree: Document, answers: dict[str, str]
) -> bool:
    user, version = signed_in(request), posted_number(request, "version") or 0

    @short_transaction
    def save_and_submit() -> None:
        saved = save_draft(user=user, assessment=draft, tree=tree, expected_version=version)
        sign_off.submit(user=user, assessment=saved, answers=answers)

    try:
        save_and_submit()
    except StaleVersion:
        page.problems.append(Problem((), STALE))
    except REFUSALS as refusal:
        page.refuse(problems_of(refusal))
    return not (page.faulty or page.problems)
