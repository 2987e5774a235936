"""What the steps share: who may take them, and how an answer reaches the draft."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from assessments.access import readable_assessment
from assessments.display.amounts.everyday import everyday_amounts
from assessments.documents import Document
from assessments.documents.checking import walk
from assessments.documents.doubts.asking import doubts_of
from assessments.documents.record import highest_class
from assessments.filing.services.drafts import save_draft
from assessments.guided.views.fields import Page
from assessments.models import Assessment, State
from assessments.services.class_changes import watching
from assessments.services.neighbours import with_neighbours
from assessments.services.standards import site_library
from assessments.views.access import display_units
from assessments.views.posted import posted_number
from assessments.views.refusals import REFUSALS, problems_of
from odhweb.accounts.access import require_role, signed_in
from odhweb.accounts.models import RoleKind
from odhweb.errors import StaleVersion
from odhweb.reading.problems import KeyPath, Problem

STEPS = {
    "guide-room": "Room",
    "guide-air": "Air",
    "guide-alarm": "Alarm",
    "guide-equipment": "Contents",
    "guide": "Answer",
    "guide-submit": "Submit",
}
STALE = (
    "This draft was changed somewhere else while this page was open. Check your answers, and send them again."
)


def step(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @never_cache
    @wraps(view)
    def guarded(request: HttpRequest, pk: int, **more: Any) -> HttpResponse:
        draft = readable_assessment(request, pk)
        require_role(request.user, draft.area.division, RoleKind.ENGINEER, to="edit an assessment")
        if draft.state != State.DRAFT:
            messages.warning(request, f"This revision is {draft.state}. Only a draft can be changed.")
            return redirect(draft)
        if draft.unfinished_json:
            messages.warning(request, "Some entries here are not valid yet. Correct them, and then go on.")
            return redirect("edit", draft.pk)
        return view(request, draft, **more)

    return guarded


def document_of(draft: Assessment) -> Document:
    document: Document = draft.record.content["document"]
    return document


def amounts_in(document: Document) -> dict[KeyPath, str]:
    return everyday_amounts(walk(document, site_library()))


def is_in_doubt(request: HttpRequest, page: Page, tree: Document) -> bool:
    walked = walk(with_neighbours(tree, signed_in(request)), site_library())
    return page.ask(doubts_of(walked, display_units(request)))


def saved(request: HttpRequest, draft: Assessment, page: Page, tree: Document) -> bool:
    """If not, the page says why."""
    try:
        if not is_in_doubt(request, page, tree):
            version = posted_number(request, "version") or 0
            # A room that is still empty has no class worth telling of.
            is_empty = not document_of(draft)["components"] and not highest_class(
                draft.record.content["result"]
            )
            with watching() if is_empty else nullcontext():
                save_draft(user=signed_in(request), assessment=draft, tree=tree, expected_version=version)
    except StaleVersion:
        page.problems.append(Problem((), STALE))
    except REFUSALS as refusal:
        page.refuse(problems_of(refusal))
    return not (page.faulty or page.problems)


def shown(
    request: HttpRequest, draft: Assessment | None, at: str, template: str, **context: Any
) -> HttpResponse:
    page: Page | None = context.get("page")
    context |= {"assessment": draft, "steps": STEPS, "at": at}
    status = 400 if page and (page.faulty or page.problems) else 200
    return render(request, f"assessments/guided/{template}.html", context, status=status)
