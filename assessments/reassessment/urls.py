"""The addresses of the pages of reassessment."""

from django.urls import path

from assessments.reassessment.views import alarms, assumed, impact

urlpatterns = [
    path("failure-rates/assumed/", assumed.assumed_rates, name="assumed-rates"),
    path("failure-rates/editions/<slug:key>/impact/", impact.impact_page, name="rate-impact"),
    path(
        "failure-rates/editions/<slug:key>/impact/progress/", impact.impact_progress, name="impact-progress"
    ),
    path("failure-rates/alarms/", alarms.alarm_list, name="alarms"),
    path("failure-rates/alarms/new/", alarms.new_alarm, name="new-alarm"),
    path("failure-rates/alarms/<int:pk>/", alarms.edit_alarm, name="edit-alarm"),
    path("failure-rates/alarms/<int:pk>/remove/", alarms.remove_alarm, name="remove-alarm"),
    path("assessments/<int:pk>/newer-rates/", impact.take_newer_rates, name="use-newer-rates"),
]
