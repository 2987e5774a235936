"""Importing a component table: upload, preview and correct, then append or replace.

The file travels in the preview's form, so no process or folder holds it between two requests.
"""

import base64
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from assessments.access import readable_assessment
from assessments.documents.tables import ComponentTable, read_component_table
from assessments.documents.tables.importing import mode_names_of
from assessments.filing.services.table_import import import_table, require_importable
from assessments.filing.views.table_import_preview import fingerprint, preview_of
from assessments.models import Assessment
from assessments.views.access import assessment_context
from assessments.views.posted import posted_number
from assessments.views.refusals import REFUSALS, problems_of, status_of_refusal
from odhweb.accounts.access import signed_in
from odhweb.errors import WrongState
from odhweb.reading.limits import MAX_FILE_BYTES
from odhweb.reading.problems import InvalidInput
from odhweb.reading.tables.mapping import Choices
from odhweb.reading.tables.sheets import MAX_COLUMNS
from odhweb.reading.wording import counted, printable


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes

    @property
    def encoded(self) -> str:
        return base64.b64encode(self.data).decode()


@require_http_methods(["GET", "POST"])
def table_import(request: HttpRequest, pk: int) -> HttpResponse:
    user, draft = signed_in(request), readable_assessment(request, pk)
    context: dict[str, Any] = assessment_context(request, draft)
    status, table = 200, None
    try:
        require_importable(user=user, assessment=draft)
        context["may_import"] = True
        if request.method == "POST":
            upload = context["upload"] = _upload(request)
            table = read_component_table(
                upload.data,
                sheet=request.POST.get("sheet"),
                choices=_choices(request.POST),
                mode_names=mode_names_of(draft.record.content["document"]),
            )
            if request.POST.get("action") in ("append", "replace"):
                return _store(request, draft, table, upload)
    except REFUSALS as refusal:
        context["problems"], status = problems_of(refusal), status_of_refusal(refusal)
    if table:
        context["preview"] = preview_of(draft, table)
    return render(request, "assessments/filing/table_import.html", context, status=status)


def _upload(request: HttpRequest) -> Upload:
    if file := request.FILES.get("file"):
        return Upload(printable(file.name or "", 120), file.read(MAX_FILE_BYTES + 1))
    try:
        data = base64.b64decode(request.POST["data"], validate=True)
    except (KeyError, ValueError):
        raise InvalidInput.at((), "Choose a file.") from None
    return Upload(printable(request.POST.get("name", ""), 120), data)


def _choices(posted: QueryDict) -> Choices:
    if posted.get("sheet", "") != posted.get("mapped_sheet", ""):
        return Choices()  # they were made for another sheet
    columns = [index for index in range(MAX_COLUMNS) if f"key-{index}" in posted]
    return Choices(
        keys={index: posted.get(f"key-{index}") or None for index in columns},
        units={index: printable(posted.get(f"unit-{index}", ""), 40) for index in columns},
    )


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
