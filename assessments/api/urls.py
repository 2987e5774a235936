"""The REST routes, under /api/v1/. `assessments/{id}/note.pdf` is in `reports`."""

from django.urls import path, re_path

from assessments.api.views import areas, assessments, calculation, reference, review, status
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
    path("assessments/<int:pk>/submit/", review.Submit.as_view()),
    path("assessments/<int:pk>/approve/", review.Approve.as_view()),
    path("assessments/<int:pk>/return/", review.Return.as_view()),
    path("assessments/<int:pk>/withdraw/", review.Withdraw.as_view()),
    path("approvals/", review.ApprovalList.as_view()),
    path("approvals/<int:pk>/", review.ApprovalDetail.as_view()),
    path("areas/", areas.AreaList.as_view()),
    path("areas/<area_code:code>/", areas.AreaDetail.as_view()),
    path("areas/<area_code:code>/retire/", areas.Retire.as_view()),
    *failure_rates.urlpatterns,
    path("schema/", reference.OpenApi.as_view(), name="api-schema"),
    path("schema/document.json", reference.DocumentSchema.as_view()),
    path("docs/", reference.Viewer.as_view(), name="api-docs"),
    re_path("", reference.no_such_route),
]
