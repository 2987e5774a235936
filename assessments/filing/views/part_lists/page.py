"""Importing a list of parts: upload, answer, see what it does, and store."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from assessments.access import readable_assessment
from assessments.documents.part_lists.reading import COLUMNS, read_part_table
from assessments.filing.services.part_lists import ListImport, import_list, new_name, plan_import, summary_of
from assessments.filing.services.table_import import require_importable
from assessments.filing.views.part_lists.form import QuestionForm, posted_answers, reading_mark
from assessments.filing.views.uploads import Upload, mapped_columns, posted_choices, posted_upload
from assessments.models import Assessment
from assessments.services.standards import site_library
from assessments.views.access import assessment_context
from assessments.views.falls import confirming
from assessments.views.posted import posted_number
from assessments.views.refusals import REFUSALS, problems_of, status_of_refusal
from odhweb.accounts.access import signed_in
from odhweb.errors import WrongState
from odhweb.reading.tables.headings import UNIT_COLUMN
from odhweb.reading.wording import printable

_OPTIONS = {
    "Of a part": [
        *((column.key, column.title) for column in COLUMNS),
        (UNIT_COLUMN, "Unit of the column before"),
    ]
}
_WITH_UNITS = {column.key for column in COLUMNS if column.takes_unit}


@require_http_methods(["GET", "POST"])
def part_list_import(request: HttpRequest, pk: int) -> HttpResponse:
    user, draft = signed_in(request), readable_assessment(request, pk)
    context: dict[str, Any] = assessment_context(request, draft)
    status = 200
    try:
        require_importable(user=user, assessment=draft)
        context["may_import"] = True
        if request.method == "POST":
            upload = context["upload"] = posted_upload(request)
            plan = _plan(request, draft, upload)
            context |= _shown(request, draft, plan)
            if request.POST.get("action") == "import" and not plan.problems:
                return _store(request, draft, plan)
    except REFUSALS as refusal:
        context["problems"], status = problems_of(refusal), status_of_refusal(refusal)
    return render(request, "assessments/filing/part_lists/import.html", context, status=status)


def _plan(request: HttpRequest, draft: Assessment, upload: Upload) -> ListImport:
    table = read_part_table(
        upload.data, sheet=request.POST.get("sheet"), choices=posted_choices(request.POST)
    )
    return plan_import(
        user=signed_in(request),
        assessment=draft,
        table=table,
        file_name=upload.name or "a file with no name",
        name=printable(request.POST.get("list", ""), 200).strip(),
        answers=posted_answers(request.POST, table),
    )


def _shown(request: HttpRequest, draft: Assessment, plan: ListImport) -> dict[str, Any]:
    document = draft.record.content["document"]
    form = plan.questions and QuestionForm(plan.questions, plan.problems, document.get("sources", []))
    mark = reading_mark(plan.table)
    if form and request.POST.get("asked_of") == mark:
        form.left_out = request.POST.get("left_out", "")
    return {
        "plan": plan,
        "asked_of": mark,
        "form": form,
        "unplaced": form.unplaced if form else plan.problems,
        "lists": [each["name"] for each in document.get("part_lists", [])],
        "new_list": new_name(document),
        "library": site_library(),
        "columns": mapped_columns(plan.table.table, _WITH_UNITS),
        "options": _OPTIONS,
        "confirming": confirming(plan.classes),
    }


def _store(request: HttpRequest, draft: Assessment, plan: ListImport) -> HttpResponse:
    if request.POST.get("previewed") != plan.fingerprint:
        raise WrongState("Something changed after you saw the result. Check it again below.")
    version = posted_number(request, "version") or 0
    import_list(user=signed_in(request), assessment=draft, plan=plan, expected_version=version)
    messages.success(request, summary_of(plan))
    return redirect(draft)
