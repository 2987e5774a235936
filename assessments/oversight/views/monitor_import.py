"""Importing monitors from a spreadsheet. The preview carries the file, so nothing is held in between."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from assessments.oversight.services.monitors import importing
from assessments.oversight.services.monitors.table import COLUMNS, MOST_MONITORS, read_monitors
from assessments.views.falls import CONFIRMED, confirming
from assessments.views.refusals import REFUSALS, problems_of, status_of_refusal
from failurerates.access import recording_divisions
from failurerates.views.forms import line
from odhweb.accounts.access import signed_in
from odhweb.acting import download, posted
from odhweb.errors import StaleVersion
from odhweb.presses.carrying import carried
from odhweb.reading.limits import MAX_FILE_BYTES
from odhweb.reading.wording import counted
from odhweb.reading.writing import csv_bytes


class ImportForm(forms.Form):
    table = forms.FileField(
        help_text=f"CSV, TSV, xlsx, xls or ods, with up to {MOST_MONITORS:,} monitors.", allow_empty_file=True
    )
    division = forms.ChoiceField()
    order = forms.ChoiceField(
        label="03/04/2021 is",
        required=False,
        choices=[("", "As the other dates show"), ("day-first", "3 April"), ("month-first", "March 4")],
    )
    sheet = line("Sheet", "Only if several sheets hold such a table.")

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(posted(request), request.FILES or None)
        codes = recording_divisions(signed_in(request), to="import monitors").values_list("code", "code")
        self.fields["division"] = forms.ChoiceField(
            label="Division of personal monitors that name none",
            required=False,
            choices=[("", "None"), *codes],
        )


@require_http_methods(["GET", "HEAD", "POST"])
def import_monitors(request: HttpRequest) -> HttpResponse:
    user, form = signed_in(request), ImportForm(request)
    context: dict[str, Any] = {"form": form}
    status = 400 if form.errors else 200
    try:
        if form.is_valid():
            chosen = form.cleaned_data
            data = chosen["table"].read(MAX_FILE_BYTES + 1)
            table = read_monitors(data, order=chosen["order"] or None, sheet=chosen["sheet"])
            try:
                if fingerprint := request.POST.get("store"):
                    count = importing.store(
                        user=user, table=table, fingerprint=fingerprint, division=chosen["division"]
                    )
                    messages.success(request, f"Added or changed {counted(count, 'monitor')}.")
                    return redirect("monitors")
            except StaleVersion as refusal:
                context["problems"], status = problems_of(refusal), 409
            seen = context["preview"] = importing.preview(user=user, table=table, division=chosen["division"])
            again = context["carried"] = carried(request, without=["store", CONFIRMED])
            again["fields"].append(confirming(seen.class_changes))
    except REFUSALS as refusal:
        context["problems"], status = problems_of(refusal), status_of_refusal(refusal)
    return render(request, "assessments/oversight/import.html", context, status=status)


@require_safe
def empty_table(request: HttpRequest) -> HttpResponse:
    return download(csv_bytes([[column.title for column in COLUMNS]]), "monitors.csv")
