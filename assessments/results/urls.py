"""The addresses of the pages of results."""

from django.urls import path

from assessments.results.views import assessment, design, explaining

_MODE = "assessments/<int:pk>/modes/<int:mode_index>"

urlpatterns = [
    path(f"{_MODE}/working/", explaining.mode_working, name="mode-working"),
    path(f"{_MODE}/events/<int:row>/", explaining.event, name="event"),
    path("assessments/<int:pk>/standards/", explaining.standards, name="standards"),
    path("assessments/<int:pk>/design/", design.design, name="design"),
    path("assessments/<int:pk>/design/apply/", design.apply, name="apply-design"),
    path("units/", assessment.choose_units, name="units"),
    path("assessments/<int:pk>/", assessment.result, name="assessment"),
    path("assessments/<int:pk>/modes/<int:mode_index>/", assessment.events, name="events"),
    path("assessments/<int:pk>/inputs/", assessment.inputs, name="inputs"),
]
