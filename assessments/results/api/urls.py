"""The REST routes of results."""

from django.urls import path

from assessments.results.api import calculation

urlpatterns = [
    path("calculate/", calculation.Calculation.as_view()),
]
