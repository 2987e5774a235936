"""The REST routes, under /api/v1/. `assessments/{id}/note.pdf` is in `reports`."""

from django.urls import path, re_path

from assessments.api import reference
from assessments.filing.api import assessments
from assessments.operation.api import areas, status
from assessments.results.api import calculation
from assessments.review.api import sign_off
from failurerates import api as failure_rates

urlpatterns = [
    path("status/", status.StatusList.as_view(), name="api-status-list"),
    path("status/<area_code:code>/", status.Status.as_view(), name="api-status"),
    path("status/<area_code:code>/mode/", status.Mode.as_view()),
    path("status/<area_code:code>/out-of-service/", status.OutOfService.as_view()),
    path("status/<area_code:code>/back-in-service/", status.BackInService.as_view()),
    path("status/<area_code:code>/clear-pending-class/", status.ClearPendingClass.as_view()),
    path("calculate/", calculation.Calculation.as_view()),
    path("assessments/", assessments.AssessmentList.as_view()),
    path("assessments/<int:pk>/", assessments.AssessmentDetail.as_view(), name="api-assessment"),
    path("assessments/<int:pk>/document/", assessments.AssessmentDocument.as_view()),
    path("assessments/<int:pk>/record/", assessments.AssessmentRecord.as_view()),
    path("assessments/<int:pk>/submit/", sign_off.Submit.as_view()),
    path("assessments/<int:pk>/approve/", sign_off.Approve.as_view()),
    path("assessments/<int:pk>/return/", sign_off.Return.as_view()),
    path("assessments/<int:pk>/withdraw/", sign_off.Withdraw.as_view()),
    path("approvals/", sign_off.ApprovalList.as_view()),
    path("approvals/<int:pk>/", sign_off.ApprovalDetail.as_view()),
    path("areas/", areas.AreaList.as_view()),
    path("areas/<area_code:code>/", areas.AreaDetail.as_view()),
    path("areas/<area_code:code>/retire/", areas.Retire.as_view()),
    *failure_rates.urlpatterns,
    path("schema/", reference.OpenApi.as_view(), name="api-schema"),
    path("schema/document.json", reference.DocumentSchema.as_view()),
    path("docs/", reference.Viewer.as_view(), name="api-docs"),
    re_path("", reference.no_such_route),
]
