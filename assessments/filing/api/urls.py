"""The REST routes of filing."""

from django.urls import path

from assessments.filing.api import alternatives, assessments, copies, part_lists

urlpatterns = [
    path("assessments/", assessments.AssessmentList.as_view()),
    path("assessments/<int:pk>/", assessments.AssessmentDetail.as_view(), name="api-assessment"),
    path("assessments/<int:pk>/document/", assessments.AssessmentDocument.as_view()),
    path("assessments/<int:pk>/record/", assessments.AssessmentRecord.as_view()),
    path("assessments/<int:pk>/alternatives/", alternatives.AlternativeList.as_view()),
    path("alternatives/<int:pk>/", alternatives.AlternativeDetail.as_view()),
    path("assessments/<int:pk>/adopt/", alternatives.Adoption.as_view()),
    path("assessments/<int:pk>/part-list/", part_lists.PartListImport.as_view()),
    path("assessments/<int:pk>/part-list/preview/", part_lists.PartListPreview.as_view()),
    path("assessments/<int:pk>/copies/", copies.Copies.as_view()),
    path("assessments/<int:pk>/copies/offer/", copies.Offering.as_view()),
]
