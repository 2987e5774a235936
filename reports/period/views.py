"""Choosing a division and a period, and the report for them."""

from datetime import date, timedelta
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from odhweb.accounts.access import readable_divisions, signed_in
from odhweb.acting import download
from odhweb.reading.writing import XLSX_TYPE
from reports.period.past import Period
from reports.period.report import as_pdf, as_workbook, report_of
from reports.views.pdfs import pdf_response
from reports.views.policies import viewable_in_browser


def _day_field(label: str) -> forms.DateField:
    """It takes no date that can be read two ways."""
    messages = {"invalid": "Write a date as in 2027-06-01."}
    widget = forms.DateInput({"type": "date"})
    return forms.DateField(label=label, input_formats=["%Y-%m-%d"], widget=widget, error_messages=messages)


class PeriodForm(forms.Form):
    """By default it holds the user's first division, and the last 365 days."""

    division = forms.ChoiceField()
    first_day = _day_field("From")
    last_day = _day_field("To")

    def __init__(self, request: HttpRequest) -> None:
        self.divisions = {each.code: each for each in readable_divisions(signed_in(request))}
        today = timezone.localdate()
        defaults = {"first_day": today - timedelta(days=364), "last_day": today}
        super().__init__({"division": next(iter(self.divisions), ""), **defaults, **request.GET.dict()})
        self.fields["division"] = forms.ChoiceField(choices=[(code, code) for code in self.divisions])

    def clean(self) -> dict[str, Any]:
        first, last = self.cleaned_data.get("first_day"), self.cleaned_data.get("last_day")
        if first and not date(1900, 1, 1) <= first <= timezone.localdate():
            self.add_error("first_day", "Give a day from 1900 up to today.")
        elif first and last and last < first:
            self.add_error("last_day", "The period cannot end before it starts.")
        return self.cleaned_data

    def period(self) -> Period:
        chosen, now = self.cleaned_data, timezone.now()
        last_day = min(chosen["last_day"], timezone.localdate(now))
        return Period(self.divisions[chosen["division"]], chosen["first_day"], last_day, now)


@never_cache
@require_safe
def period_report(request: HttpRequest, kind: str = "") -> HttpResponse:
    form = PeriodForm(request)
    if not form.is_valid():
        status = 400 if form.divisions else 200
        return render(request, "reports/period/page.html", {"form": form}, status=status)
    period = form.period()
    report = report_of(period)
    name = f"odh-report-{slugify(period.division.code)}-{period.first_day}-to-{period.last_day}"
    if kind == "pdf":
        return pdf_response(as_pdf(report), f"{name}.pdf")
    if kind == "xlsx":
        return download(as_workbook(report), f"{name}.xlsx", XLSX_TYPE)
    return render(request, "reports/period/page.html", {"form": form, "report": report})


period_report_pdf = viewable_in_browser(period_report)
