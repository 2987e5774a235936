"""The addresses of the pages of reassessment."""

from django.urls import path

from assessments.reassessment.views import assumed, impact

urlpatterns = [
    path("failure-rates/assumed/", assumed.assumed_rates, name="assumed-rates"),
    path("failure-rates/editions/<slug:key>/impact/", impact.impact_page, name="rate-impact"),
    path(
        "failure-rates/editions/<slug:key>/impact/progress/", impact.impact_progress, name="impact-progress"
    ),
    path("assessments/<int:pk>/newer-rates/", impact.take_newer_rates, name="use-newer-rates"),
]
