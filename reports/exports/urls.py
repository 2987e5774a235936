"""Routes of exports."""

from django.urls import path, re_path

from reports.audit_pack.views import audit_pack
from reports.exports import views

urlpatterns = [
    re_path(
        r"^assessments/(?P<pk>[0-9]{1,18})/export\.(?P<kind>yaml|json|csv|xlsx)$", views.export, name="export"
    ),
    re_path(r"^areas\.(?P<kind>csv|xlsx)$", views.export_overview, name="export-overview"),
    path("audit-pack/", audit_pack, name="audit-pack"),
]
