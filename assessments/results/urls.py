"""Pages that explain a result, design questions and quick screening."""

from django.urls import path

from assessments.results.views import design, explaining, screening

_MODE = "assessments/<int:pk>/modes/<int:mode_index>"

urlpatterns = [
    path(f"{_MODE}/working/", explaining.mode_working, name="mode-working"),
    path(f"{_MODE}/events/<int:row>/", explaining.event, name="event"),
    path("assessments/<int:pk>/standards/", explaining.standards, name="standards"),
    path("assessments/<int:pk>/design/", design.design, name="design"),
    path("assessments/<int:pk>/design/apply/", design.apply, name="apply-design"),
    path("screening/", screening.screening, name="screening"),
]
