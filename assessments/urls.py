"""The routes of pages. Each subject lists its own."""

from django.urls import include, path

urlpatterns = [
    path("", include("assessments.filing.urls")),
    path("", include("assessments.results.urls")),
    path("", include("assessments.review.urls")),
    path("", include("assessments.guided.urls")),
    path("", include("assessments.operation.urls")),
    path("", include("assessments.operation.door_urls")),
    path("", include("assessments.oversight.urls")),
    path("", include("assessments.reassessment.urls")),
    path("", include("assessments.standards.urls")),
    path("", include("assessments.register.urls")),
]
