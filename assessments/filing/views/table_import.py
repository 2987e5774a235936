"""Importing a component table: upload, preview and correct, then append or replace."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from assessments.access import readable_assessment
from assessments.documents.tables import ComponentTable, read_component_table
from assessments.documents.tables.importing import mode_names_of
from assessments.filing.services.table_import import import_table, require_importable
from assessments.filing.views.table_import_preview import fingerprint, preview_of
from assessments.filing.views.uploads import Upload, posted_choices, posted_upload
from assessments.models import Assessment
from assessments.views.access import assessment_context, display_units
from assessments.views.posted import posted_number
from assessments.views.refusals import REFUSALS, problems_of, status_of_refusal
from odhweb.accounts.access import signed_in
from odhweb.errors import WrongState
from odhweb.reading.wording import counted


@require_http_methods(["GET", "POST"])
def table_import(request: HttpRequest, pk: int) -> HttpResponse:
    user, draft = signed_in(request), readable_assessment(request, pk)
    context: dict[str, Any] = assessment_context(request, draft)
    status, table = 200, None
    try:
        require_importable(user=user, assessment=draft)
        context["may_import"] = True
        if request.method == "POST":
            upload = context["upload"] = posted_upload(request)
            table = read_component_table(
                upload.data,
                sheet=request.POST.get("sheet"),
                choices=posted_choices(request.POST),
                mode_names=mode_names_of(draft.record.content["document"]),
                system=display_units(request),
            )
            if request.POST.get("action") in ("append", "replace"):
                return _store(request, draft, table, upload)
    except REFUSALS as refusal:
        context["problems"], status = problems_of(refusal), status_of_refusal(refusal)
    if table:
        context["preview"] = preview_of(draft, table)
    return render(request, "assessments/filing/table_import.html", context, status=status)


def _store(request: HttpRequest, draft: Assessment, table: ComponentTable, upload: Upload) -> HttpResponse:
    if request.POST.get("previewed") != fingerprint(table):
        raise WrongState("The sheet, columns or units were changed after the preview. Check it again below.")
    import_table(
        user=signed_in(request),
        assessment=draft,
        table=table,
        file_name=upload.name,
        append=request.POST["action"] == "append",
        expected_version=posted_number(request, "version") or 0,
    )
    messages.success(request, f"Imported {counted(len(table.rows), 'row')} of {upload.name}.")
    return redirect(draft)
