"""The answer: the class in words, what could happen, and what would help."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST, require_safe

from assessments.display.refusals import all_in_words, in_words
from assessments.documents import Document, check_document
from assessments.documents.equipment import edits
from assessments.documents.equipment.listing import writers_of
from assessments.documents.equipment.remedies import Change, change_with_key, score_of, what_would_help
from assessments.documents.record import content_of
from assessments.documents.rules.standard import SiteLibrary
from assessments.guided.views.fields import Page
from assessments.guided.views.steps import amounts_in, document_of, saved, shown, step
from assessments.guided.wording.contents import items_of
from assessments.guided.wording.outcome import outcome_of
from assessments.models import Assessment
from assessments.services.class_changes import classes_of, compare
from assessments.services.standards import site_library
from assessments.views.falls import confirming
from odhweb.reading.problems import InvalidInput

_RENEW = "renew"
_GONE = "That change no longer applies to this draft."


def _change(document: Document, key: str, library: SiteLibrary) -> Change | None:
    if key != _RENEW:
        return change_with_key(document, key, library)
    writers = writers_of(document, library.newest).values()
    names = [writer.name for writer in writers if edits.has_other_rows(document, writer)]
    renewed = partial(edits.with_rows_renewed, document, names)
    return Change(_RENEW, "", "The catalogue's newest rows and rates", renewed) if names else None


@require_safe
@step
def answer(request: HttpRequest, draft: Assessment) -> HttpResponse:
    document, content, library = document_of(draft), draft.record.content, site_library()
    if not document["components"]:
        messages.info(request, "Add what stands in the room, and then you get the answer.")
        return redirect("guide-equipment", draft.pk)
    context: dict[str, Any]
    if key := request.GET.get("try"):
        try:
            if (tried := _change(document, key, library)) is None:
                raise InvalidInput.at((), _GONE)
            trial = content_of(check_document(tried.tree(), library))
        except InvalidInput as invalid:
            messages.error(request, f"That cannot be tried here. {all_in_words(invalid.problems)}")
            return redirect("guide", draft.pk)
        moved = compare(draft.area.code, classes_of(content["result"]), classes_of(trial["result"]))
        content, context = trial, {"tried": tried, "changes": moved, "confirming": confirming(moved)}
    else:
        helps, now = what_would_help(content, library), score_of(content["result"])
        has_a_cure = any(each.score.is_cure_for(now) for each in helps)
        context = {"help": helps, "has_a_cure": has_a_cure, "renewal": _change(document, _RENEW, library)}
    writers = writers_of(content["document"])
    items = items_of(content, writers, amounts_in(content["document"]))
    return shown(
        request, draft, "guide", "answer", outcome=outcome_of(content, writers), items=items, **context
    )


@require_POST
@step
def keep(request: HttpRequest, draft: Assessment) -> HttpResponse:
    page = Page([])
    try:
        change = _change(document_of(draft), request.POST.get("change", ""), site_library())
    except InvalidInput:
        change = None
    if change is None:
        messages.warning(request, _GONE)
    elif saved(request, draft, page, change.tree()):
        messages.success(request, f"Your answers now include this. {change.words}.")
    for problem in page.problems:
        messages.error(request, f"Nothing was changed. {in_words(problem)}")
    return redirect("guide", draft.pk)
