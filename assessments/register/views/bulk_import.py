"""Importing a register: a table and a folder of PDFs.

The browser sends the files for the preview and again to store them, so nothing is held in between.
"""

from functools import partial
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_http_methods, require_safe

from assessments.filing.services.attachments import NotStored
from assessments.register.reading.table import COLUMNS, MAX_AREAS, read_register
from assessments.register.reading.values import MAX_PDF_BYTES
from assessments.register.services.bulk_import import Preview, preview, some, store
from assessments.register.services.paper_approvals import require_registrar
from assessments.register.views.paper import division_choices
from assessments.services.standards import site_gas_names
from assessments.views.refusals import REFUSALS, problems_of, status_of_refusal
from odhweb.accounts.access import signed_in
from odhweb.accounts.models import User
from odhweb.acting import download, posted
from odhweb.reading.limits import MAX_FILE_BYTES, MEGABYTE
from odhweb.reading.problems import InvalidInput, Problem
from odhweb.reading.wording import counted
from odhweb.reading.writing import csv_bytes

MAX_FOLDER_BYTES = 500 * MEGABYTE


class ImportForm(forms.Form):
    division = forms.ChoiceField(required=False)
    order = forms.ChoiceField(
        label="03/04/2021 is",
        required=False,
        choices=[("", "As the other dates show"), ("day-first", "3 April"), ("month-first", "March 4")],
    )
    sheet = forms.CharField(required=False, help_text="Only if several sheets hold such a table.")

    def __init__(self, user: User, data: Any) -> None:
        super().__init__(data)
        self.fields["division"] = forms.ChoiceField(
            label="Division of rows that name none", required=False, choices=division_choices(user, "None")
        )


@require_http_methods(["GET", "HEAD", "POST"])
def bulk_import(request: HttpRequest) -> HttpResponse:
    user = require_registrar(signed_in(request))
    form, status = ImportForm(user, posted(request)), 200
    context: dict[str, Any] = {
        "form": form,
        "max_areas": MAX_AREAS,
        "max_files": settings.DATA_UPLOAD_MAX_NUMBER_FILES - 1,
        "max_table_mb": MAX_FILE_BYTES // MEGABYTE,
        "max_pdf_mb": MAX_PDF_BYTES // MEGABYTE,
        "max_folder_mb": MAX_FOLDER_BYTES // MEGABYTE,
    }
    try:
        if form.is_valid():
            seen = context["preview"] = _preview(request, user, form.cleaned_data)
            if seen.problems:
                raise InvalidInput(seen.problems)
            if fingerprint := request.POST.get("store"):
                picked = request.POST.getlist("picked")
                changed = store(user=user, seen=seen, fingerprint=fingerprint, picked=picked)
                messages.success(request, f"Registered {counted(changed, 'paper approval')}.")
                if left := [row.plan.paper.code for row in seen.doubted if row.plan.paper.code not in picked]:
                    messages.warning(request, f"{counted(len(left), 'area')} stayed as before: {some(left)}.")
                return redirect("home")
    except REFUSALS as refusal:
        context["problems"], status = problems_of(refusal), status_of_refusal(refusal)
    except NotStored as error:
        context["problems"], status = [Problem((), str(error))], 507
    return render(request, "assessments/register/import.html", context, status=status)


def _preview(request: HttpRequest, user: User, options: dict[str, Any]) -> Preview:
    table, files = request.FILES.get("table"), request.FILES.getlist("pdfs")
    if table is None:
        raise InvalidInput.at((), "Choose the table.")
    if sum(file.size or 0 for file in files) > MAX_FOLDER_BYTES:
        raise InvalidInput.at((), f"The PDFs are above the limit of {MAX_FOLDER_BYTES // MEGABYTE} MB.")
    options = options | {"order": options["order"] or None}
    register = read_register(
        table.read(MAX_FILE_BYTES + 1), timezone.localdate(), gas_names=site_gas_names(), **options
    )
    uploads = [(file.name or "", partial(_content, file)) for file in files]
    return preview(user=user, register=register, uploads=uploads)


def _content(file: "UploadedFile[bytes]") -> bytes:
    file.seek(0)
    return bytes(file.read(MAX_PDF_BYTES + 1))


@require_safe
def template(request: HttpRequest) -> HttpResponse:
    require_registrar(signed_in(request))
    headings = [f"{column.title} (1/h)" if column.numeric else column.title for column in COLUMNS]
    return download(csv_bytes([headings]), "paper-register.csv")
