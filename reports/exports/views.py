"""Downloads of an assessment and of the site overview."""

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from assessments.access import readable_assessment
from assessments.documents import to_json, to_yaml
from assessments.documents.tables import component_rows
from assessments.models import Assessment
from assessments.operation.views.overview import filtered_areas
from assessments.services.records import exportable_document
from assessments.views.access import display_units
from odhweb.accounts.access import signed_in
from odhweb.acting import download
from odhweb.reading.display import System
from odhweb.reading.writing import XLSX_TYPE, csv_bytes, xlsx_bytes
from reports.exports.overview import overview_rows
from reports.exports.workbook import sheets_of

_MEDIA_TYPES = {
    "yaml": "application/yaml; charset=utf-8",
    "json": "application/json",
    "csv": "text/csv; charset=utf-8",
    "xlsx": XLSX_TYPE,
}
_OUT_OF_DATE = (
    b"# Out of date: the editor holds entries that are not valid yet. This is the last valid form.\n"
)


@require_safe
def export(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    signed_in(request)
    assessment = readable_assessment(request, int(pk))
    name = f"{assessment.area.code}-rev{assessment.revision}{'-components' if kind == 'csv' else ''}"
    data = _assessment_as(assessment, kind, display_units(request))
    if assessment.unfinished_json:
        name += "-without-unfinished-edits"
        data = _OUT_OF_DATE + data if kind == "yaml" else data
    return download(data, f"{name}.{kind}", _MEDIA_TYPES[kind])


def _assessment_as(assessment: Assessment, kind: str, units: System) -> bytes:
    if kind == "xlsx":
        return xlsx_bytes(sheets_of(assessment, units))
    if kind == "csv":
        content = assessment.record.content
        return csv_bytes(component_rows(content["document"], content["library"]))
    return (to_yaml if kind == "yaml" else to_json)(exportable_document(assessment)).encode()


@require_safe
def export_overview(request: HttpRequest, kind: str) -> HttpResponse:
    """Every page of the overview, under the filters of its query string."""
    signed_in(request)
    rows = overview_rows(filtered_areas(request).select_related("responsible").iterator())
    data = csv_bytes(rows) if kind == "csv" else xlsx_bytes({"Areas": rows})
    return download(data, f"odh-areas-{timezone.localdate()}.{kind}", _MEDIA_TYPES[kind])
