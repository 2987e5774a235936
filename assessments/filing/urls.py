"""The addresses of the pages of filing."""

from django.urls import include, path, re_path

from assessments.filing.views import document_import
from assessments.filing.views.editor import attachments, equipment, live, page, starting, tools
from assessments.filing.views.part_lists.page import part_list_import
from assessments.filing.views.table_import import table_import
from assessments.filing.views.variants import alternatives, copies

_editor = [
    path("", page.edit, name="edit"),
    path("check/", live.check),
    path("save/", live.save),
    path("compare/", live.compare),
    path("equipment/", equipment.written),
    path("paste/", tools.paste),
    path("classes/", tools.classes),
    path("piping/", tools.piping),
    path("rates/", tools.rates),
    path("sizes/", tools.sizes),
    path("preview/", tools.preview),
    path("attach/", attachments.upload),
    path("detach/", attachments.remove),
]

_what_if = [
    path("", alternatives.what_if, name="what-if"),
    path("new/", alternatives.edit, name="new-alternative"),
    path("<int:alternative_id>/", alternatives.edit, name="alternative"),
    path("<int:alternative_id>/amend/", alternatives.amend, name="amend-alternative"),
    path("<int:alternative_id>/adopt/", alternatives.adopt, name="adopt-alternative"),
    path("<int:alternative_id>/delete/", alternatives.delete, name="delete-alternative"),
]

urlpatterns = [
    path("assessments/<int:pk>/what-if/", include(_what_if)),
    path("assessments/<int:pk>/copies/", copies.copies, name="copies"),
    path("assessments/<int:pk>/copies/offer/", copies.offer, name="offer-changes"),
    path("assessments/new/editor/", starting.new_assessment, name="new-in-editor"),
    path("assessments/<int:pk>/edit/", include(_editor)),
    path(
        "assessments/<int:pk>/attachments/",
        include([re_path(r"^(?P<sha256>[0-9a-f]{64})/$", attachments.download, name="attachment")]),
    ),
    path("assessments/<int:pk>/import-table/", table_import, name="import-table"),
    path("assessments/<int:pk>/import-parts/", part_list_import, name="import-parts"),
    path("import/", document_import.import_document, name="import"),
    path("assessments/<int:pk>/import/", document_import.import_document, name="import-into"),
]
