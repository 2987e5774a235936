"""The REST routes, under /api/v1/. Each subject lists its own, and the note's is in `reports`."""

from django.urls import include, path, re_path

from assessments.api import reference
from failurerates import api as failure_rates

urlpatterns = [
    path("", include("assessments.filing.api.urls")),
    path("", include("assessments.results.api.urls")),
    path("", include("assessments.review.api.urls")),
    path("", include("assessments.operation.api.urls")),
    path("", include("assessments.oversight.api.urls")),
    path("", include("assessments.register.api.urls")),
    *failure_rates.urlpatterns,
    path("schema/", reference.OpenApi.as_view(), name="api-schema"),
    path("schema/document.json", reference.DocumentSchema.as_view()),
    path("docs/", reference.Viewer.as_view(), name="api-docs"),
    re_path("", reference.no_such_route),
]
