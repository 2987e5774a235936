"""What stands in the room: the list, and each kind's questions."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from assessments.display.amounts.everyday import everyday_amounts
from assessments.display.refusals import in_words
from assessments.documents import Document
from assessments.documents.checking import walk
from assessments.documents.equipment import edits
from assessments.documents.equipment.kinds import KINDS
from assessments.documents.equipment.listing import writers_of
from assessments.documents.equipment.questions import UNKNOWN, Question
from assessments.documents.equipment.writer import Kind
from assessments.documents.record import highest_class
from assessments.documents.schema.equipment import kind_of
from assessments.documents.values.fluids import gas_words
from assessments.guided.views.fields import NOT_KNOWN, YES_OR_NO, Field, Page
from assessments.guided.views.steps import amounts_in, document_of, saved, shown, step
from assessments.guided.wording.contents import items_of
from assessments.models import Assessment
from assessments.services.neighbours import with_neighbours
from assessments.services.standards import site_library
from odhweb.accounts.access import signed_in
from odhweb.reading.problems import InvalidInput, Refused

_IDLE_AFTER = {"fills": "fills 0", "count": "count 1", "connected": "connected false"}


@require_safe
@step
def listing(request: HttpRequest, draft: Assessment) -> HttpResponse:
    document = document_of(draft)
    context = {
        "kinds": KINDS.values(),
        "items": items_of(draft.record.content, writers_of(document), amounts_in(document)),
        "own_rows": sum("equipment" not in row for row in document["components"]),
        "odh_class": highest_class(draft.record.content["result"]),
    }
    return shown(request, draft, "guide-equipment", "contents", **context)


@require_http_methods(["GET", "HEAD", "POST"])
@step
def add(request: HttpRequest, draft: Assessment, kind: str) -> HttpResponse:
    if kind not in KINDS:
        raise Http404("There is no such kind of equipment.")
    return _questions(request, draft, KINDS[kind], None)


@require_http_methods(["GET", "HEAD", "POST"])
@step
def change(request: HttpRequest, draft: Assessment, index: int) -> HttpResponse:
    entry = _entry(document_of(draft), index)
    if request.POST.get("entry", entry["name"]).split() != entry["name"].split():
        messages.error(request, "The list was changed somewhere else, so nothing was saved. Check it again.")
        return redirect("guide-equipment", draft.pk)
    return _questions(request, draft, kind_of(entry), index)


@require_POST
@step
def remove(request: HttpRequest, draft: Assessment, index: int) -> HttpResponse:
    document, page = document_of(draft), Page([])
    name = _entry(document, index)["name"]
    try:
        if saved(request, draft, page, edits.without_entry(document, index)):
            messages.success(request, f"“{name}” is removed.")
    except Refused as refusal:
        messages.error(request, str(refusal))
    for problem in page.problems:
        messages.error(request, f"Nothing was removed. {in_words(problem)}")
    return redirect("guide-equipment", draft.pk)


def _entry(document: Document, index: int) -> Mapping[str, Any]:
    if index >= len(document.get("equipment", [])):
        raise Http404("This equipment is no longer in the room.")
    entry: Mapping[str, Any] = document["equipment"][index]
    return entry


def _questions(request: HttpRequest, draft: Assessment, kind: Kind, index: int | None) -> HttpResponse:
    document = document_of(draft)
    page = _page(document, kind, index)
    if "preview" in request.GET:
        tree = _tree(document, kind, index, page) if page.read(request.GET.dict()) else None
        return _preview(request, page, tree)
    if request.method != "POST" and index is not None:
        page.explain(amounts_in(document))
    is_answered = request.method == "POST" and page.read(request.POST.dict())
    if is_answered and (tree := _tree(document, kind, index, page)) and saved(request, draft, page, tree):
        return redirect("guide-equipment", draft.pk)
    writer = writers_of(document, site_library().newest).get(index) if index is not None else None
    is_unfed = "supply" in kind.asks and len(page["supply"].choices) == 1
    context = {
        "entry": None if index is None else document["equipment"][index],
        "has_other_rows": writer is not None and edits.has_other_rows(document, writer),
        "feeders": [KINDS[name] for name in kind.asks["supply"].fed_by] if is_unfed else [],
    }
    return shown(request, draft, "guide-equipment", "item", page=page, kind=kind, index=index, **context)


def _preview(request: HttpRequest, page: Page, tree: Document | None) -> HttpResponse:
    odh_class = None
    if tree:
        with suppress(InvalidInput):
            walked = walk(with_neighbours(tree, signed_in(request)), site_library())
            odh_class = max(mode.odh_class for mode in walked.calculated().modes)
            page.explain(everyday_amounts(walked))
    return render(request, "assessments/guided/_preview.html", {"odh_class": odh_class, "page": page})


def _tree(document: Document, kind: Kind, index: int | None, page: Page) -> Document | None:
    answers = {each.name: each.value for each in page if each.value}
    try:
        return edits.with_entry(document, index, {"kind": kind.name} | answers)
    except Refused:
        page["name"].error = "Something else in the room has this name. Choose another."
        return None


def _page(document: Document, kind: Kind, index: int | None) -> Page:
    entries = document.get("equipment", [])
    entry, at = (None, len(entries)) if index is None else (entries[index], index)
    taken = {each["name"] for key in ("equipment", "sources") for each in document.get(key, [])}
    names = (f"{kind.title} {number}" if number > 1 else kind.title for number in count(1))
    name = Field(
        "name",
        "What do you call it?",
        value=entry["name"] if entry else next(each for each in names if each not in taken),
        if_empty="Give it a name.",
        path=("equipment", at, "name"),
    )
    fields = [
        _field(question, entry, [each for each in entries if each is not entry])
        for question in kind.questions
    ]
    for field in fields:
        field.path = ("equipment", at, field.name)
    return Page([*fields, name])


def _field(question: Question, entry: Mapping[str, Any] | None, others: list[Mapping[str, Any]]) -> Field:
    field = Field(question.name, question.text, hint=question.hint, needs=_IDLE_AFTER.get(question.needs, ""))
    given = (entry or {}).get(question.name, "")
    field.value = gas_words(given) if isinstance(given, dict) else _as_sent(given)
    example = "Ar/CO2 80/20" if question.name == "gas" else getattr(question.node, "example", "")
    if not question.is_for_everyone:
        field.is_folded = True
        if question.is_flag:
            field.choices = YES_OR_NO | {"": "Not given"}
        elif question.default or example:
            took = f"If empty, we take {question.default}." if question.default else f"Such as {example}."
            field.hint = f"{question.hint} {took}".strip()
    elif question.name == "count":
        field.value = field.value or "1"
    elif question.name == "supply":
        feeding = {each["name"]: each["name"] for each in others if kind_of(each).name in question.fed_by}
        field.choices = feeding | {"": "Nothing that is listed here"}
    else:
        field.choices = dict(question.usual or YES_OR_NO) | (NOT_KNOWN if question.may_be_unknown else {})
        if not question.is_flag:
            field.other, field.example = "Something else", f"Such as {example}."
        if question.is_required:
            field.if_empty = "Choose an answer, or type one."
        elif entry is None:
            field.value = UNKNOWN
        elif not field.value:
            field.choices = {**field.choices, "": "Not given"}
    return field


def _as_sent(answer: object) -> str:
    return str(answer).lower() if isinstance(answer, bool) else str(answer)
