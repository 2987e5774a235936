"""The routes of pages. Each part lists its own."""

from django.urls import include, path

urlpatterns = [
    path("", include("assessments.urls.pages")),
    path("", include("assessments.urls.editor")),
    path("", include("assessments.urls.insight")),
    path("", include("assessments.urls.rates")),
    path("", include("assessments.urls.table_import")),
    path("", include("assessments.urls.webhooks")),
]
