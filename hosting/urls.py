"""The site's routes. Each part lists its own."""

from django.urls import include, path

from hosting.jobs_page import jobs, retry_job
from hosting.manual import views as manual
from hosting.views import healthz, server_error
from odhweb.presses.resuming import resume

handler500 = server_error

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("manual/", manual.contents, name="manual"),
    path("manual/images/<str:name>", manual.picture, name="manual-picture"),
    path("manual/<slug:name>/", manual.page, name="manual-page"),
    path("jobs/", jobs, name="jobs"),
    path("jobs/<int:pk>/retry/", retry_job, name="retry-job"),
    path("resume/<slug:ticket_id>/", resume, name="resume"),
    path("", include("odhweb.accounts.urls")),
    path("", include("failurerates.urls")),
    path("", include("assessments.urls")),
    path("", include("reports.urls")),
    path("api/v1/", include("assessments.api.urls")),
]
