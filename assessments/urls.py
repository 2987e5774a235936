"""The routes of pages. Each part lists its own."""

from django.urls import include, path

urlpatterns = [
    path("", include("assessments.review.urls")),
    path("", include("assessments.filing.urls")),
    path("", include("assessments.results.urls")),
    path("", include("assessments.reassessment.urls")),
    path("", include("assessments.filing.urls_table_import")),
    path("", include("assessments.operation.urls")),
]
