"""The overview, areas, revisions and their review."""

from django.urls import path

from assessments.filing.views import document_import
from assessments.operation.views import area, area_actions, overview
from assessments.results.views import assessment
from assessments.review.views import review, review_actions

urlpatterns = [
    path("", overview.overview, name="home"),
    path("import/", document_import.import_document, name="import"),
    path("units/", assessment.choose_units, name="units"),
    path("audit/", area.site_log, name="audit"),
    path("areas/<area_code:code>/", area.area, name="area"),
    path("areas/<area_code:code>/history/", area.history, name="history"),
    path("areas/<area_code:code>/mode/", area_actions.set_mode, name="set-mode"),
    path("areas/<area_code:code>/out-of-service/", area_actions.take_out_of_service, name="out-of-service"),
    path("areas/<area_code:code>/back-in-service/", area_actions.return_to_service, name="back-in-service"),
    path(
        "areas/<area_code:code>/clear-pending-class/",
        area_actions.clear_pending_class,
        name="clear-pending-class",
    ),
    path("areas/<area_code:code>/retire/", area_actions.retire, name="retire"),
    path("areas/<area_code:code>/revise/", area_actions.revise, name="revise"),
    path("assessments/<int:pk>/", assessment.result, name="assessment"),
    path("assessments/<int:pk>/modes/<int:mode_index>/", assessment.events, name="events"),
    path("assessments/<int:pk>/inputs/", assessment.inputs, name="inputs"),
    path("assessments/<int:pk>/import/", document_import.import_document, name="import-into"),
    path("assessments/<int:pk>/review/", review.review, name="review"),
    path("assessments/<int:pk>/answers/", review_actions.save_answers, name="save-answers"),
    path("assessments/<int:pk>/submit/", review_actions.submit, name="submit"),
    path("assessments/<int:pk>/sign/", review_actions.sign, name="sign"),
    path("assessments/<int:pk>/return/", review_actions.return_to_author, name="return"),
    path("assessments/<int:pk>/withdraw/", review_actions.withdraw, name="withdraw"),
    path("assessments/<int:pk>/discard/", review_actions.discard, name="discard"),
    path("assessments/<int:pk>/comments/", review_actions.comment, name="comment"),
    path("assessments/<int:pk>/comments/resolve/", review_actions.resolve, name="resolve"),
]
