"""The REST routes of review."""

from django.urls import path

from assessments.review.api import origin, sign_off

urlpatterns = [
    path("assessments/<int:pk>/submit/", sign_off.Submit.as_view()),
    path("assessments/<int:pk>/approve/", sign_off.Approve.as_view()),
    path("assessments/<int:pk>/return/", sign_off.Return.as_view()),
    path("assessments/<int:pk>/withdraw/", sign_off.Withdraw.as_view()),
    path("assessments/<int:pk>/origin/", origin.Origin.as_view()),
    path("approvals/", sign_off.ApprovalList.as_view()),
    path("approvals/<int:pk>/", sign_off.ApprovalDetail.as_view()),
]
