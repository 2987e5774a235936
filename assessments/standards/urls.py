"""The addresses of standards."""

from django.urls import path

from assessments.standards.views import defining, reading

urlpatterns = [
    path("standards/", reading.standards, name="site-standards"),
    path("standards/new/", defining.new_standard, name="new-standard"),
    path("standards/default/", defining.choose_default, name="default-standard"),
    path("standards/own/<standard_key:key>/", reading.standard, name="site-standard"),
    path("standards/own/<standard_key:key>/progress/", reading.progress, name="standard-progress"),
    path("standards/own/<standard_key:key>/edit/", defining.edit_standard, name="edit-standard"),
    path("standards/own/<standard_key:key>/publish/", defining.publish, name="publish-standard"),
    path("standards/own/<standard_key:key>/discard/", defining.discard, name="discard-standard"),
    path("standards/own/<standard_key:key>/try/", defining.try_again, name="try-standard"),
]
