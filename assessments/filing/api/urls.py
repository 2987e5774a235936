"""The REST routes of filing."""

from django.urls import path

from assessments.filing.api import assessments

urlpatterns = [
    path("assessments/", assessments.AssessmentList.as_view()),
    path("assessments/<int:pk>/", assessments.AssessmentDetail.as_view(), name="api-assessment"),
    path("assessments/<int:pk>/document/", assessments.AssessmentDocument.as_view()),
    path("assessments/<int:pk>/record/", assessments.AssessmentRecord.as_view()),
]
