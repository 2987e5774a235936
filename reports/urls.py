"""Routes of notes, signs, plots, reports and exports."""

from django.urls import path, re_path

from reports.audit_pack.views import audit_pack
from reports.exports.views import export, export_overview
from reports.period.views import period_report, period_report_pdf
from reports.views.api import NoteView
from reports.views.building import building_sheet
from reports.views.in_force import in_force
from reports.views.labels import labels
from reports.views.note import note, note_pdf
from reports.views.plots import fatality_plot, oxygen_plot
from reports.views.seal import seal, seal_certificate
from reports.views.sign import door_sign
from reports.views.standards import standard_curve, standard_signs
from reports.views.validation import validation, validation_pdf, validation_plot

urlpatterns = [
    path("assessments/<int:pk>/note/", note, name="note"),
    path("assessments/<int:pk>/note.pdf", note_pdf, name="note-pdf"),
    path("assessments/<int:pk>/modes/<int:mode_index>/oxygen/<int:row>.svg", oxygen_plot, name="oxygen-plot"),
    path("assessments/<int:pk>/fatality.svg", fatality_plot, name="fatality-plot"),
    path("in-force/<int:pk>/", in_force, name="in-force"),
    path("areas/<area_code:code>/sign.pdf", door_sign, name="door-sign"),
    path("building.pdf", building_sheet, name="building-sheet"),
    path("monitors/labels.pdf", labels, name="monitor-labels"),
    path("monitors/<int:pk>/label.pdf", labels, name="monitor-label"),
    path("report/", period_report, name="period-report"),
    path("report.pdf", period_report_pdf, {"kind": "pdf"}, name="period-report-pdf"),
    path("report.xlsx", period_report, {"kind": "xlsx"}, name="period-report-xlsx"),
    path("seal/", seal, name="seal"),
    path("seal/<slug:fingerprint>.crt", seal_certificate, name="seal-certificate"),
    path("standards/own/<standard_key:key>/curve.svg", standard_curve, name="standard-curve"),
    path("standards/own/<standard_key:key>/signs.pdf", standard_signs, name="standard-signs"),
    path("validation/", validation, name="validation"),
    path("validation.svg", validation_plot, name="validation-plot"),
    path("validation.pdf", validation_pdf, name="validation-pdf"),
    re_path(r"^assessments/(?P<pk>[0-9]{1,18})/export\.(?P<kind>yaml|json|csv|xlsx)$", export, name="export"),
    re_path(r"^areas\.(?P<kind>csv|xlsx)$", export_overview, name="export-overview"),
    path("audit-pack/", audit_pack, name="audit-pack"),
    path("api/v1/assessments/<int:pk>/note.pdf", NoteView.as_view(), name="api-note"),
]
