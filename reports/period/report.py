"""The report's tables in their order, and the report as a workbook and as a PDF."""

from dataclasses import dataclass

from django.conf import settings
from django.template.loader import render_to_string

from assessments.models import Monitor
from assessments.services.oversight import with_logs
from odhweb.reading.writing import Rows, xlsx_bytes
from reports.pdf.document import Assets
from reports.period import events, rates
from reports.period.past import Period, pasts_in
from reports.period.replay import replay_area, replay_monitor
from reports.period.table import Row, Table, local

_STYLESHEETS = [f"reports/print/{name}.css" for name in ("paper", "note", "tables", "period")]


@dataclass(frozen=True, slots=True)
class Report:
    period: Period
    tables: list[Table]
    areas: list[Row]

    @property
    def facts(self) -> dict[str, str]:
        period = self.period
        return {
            "Division": f"{period.division.code}, {period.division.name}: the areas that it has today",
            "Period": f"{period.first_day} to {period.last_day}, both included",
            "Made": f"{local(period.now):%Y-%m-%d %H:%M}. Times are in {settings.TIME_ZONE}.",
        }


def report_of(period: Period) -> Report:
    pasts = list(pasts_in(period.division))
    replays = [(past.area.code, replay_area(past, period)) for past in pasts]
    personal = with_logs(Monitor.objects.filter(division=period.division))
    replays += [("Personal", replay_monitor(monitor, period)) for monitor in personal]
    tables = [
        events.by_class(pasts, period),
        events.approvals(pasts, period),
        events.alarms(pasts, period),
        events.outages(replays, period),
        events.late_tests(replays, period),
        rates.failed_tests(pasts, period),
        rates.real_alarms(pasts, period),
        rates.experience(period),
    ]
    return Report(period, tables, list(events.area_rows(pasts, period)))


def as_workbook(report: Report) -> bytes:
    summary: Rows = [
        ["Subject", "Summary", "How it is counted"],
        *report.facts.items(),
        *([table.title, table.answer, table.method] for table in report.tables),
    ]
    sheets: dict[str, Rows] = {table.title: [list(table.columns), *table.rows] for table in report.tables}
    return xlsx_bytes({"Summary": summary, **sheets, "Areas": report.areas})


def as_pdf(report: Report) -> bytes:
    from reports.pdf.printing import print_pdf

    html = render_to_string("reports/period/print.html", {"report": report, "site_name": settings.SITE_NAME})
    return print_pdf(html, stylesheets=_STYLESHEETS, assets=Assets()).data
