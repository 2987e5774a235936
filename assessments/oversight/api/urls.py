"""The REST routes of alarms, monitors and conditions."""

from django.urls import path

from assessments.oversight.api import alarms, conditions, monitors

urlpatterns = [
    path("status/<area_code:code>/alarms/", alarms.Alarms.as_view()),
    path("status/<area_code:code>/alarms/<int:pk>/review/", alarms.ReviewAlarm.as_view()),
    path("status/<area_code:code>/release/", alarms.ReleaseArea.as_view()),
    path("status/<area_code:code>/inspections/", conditions.Inspections.as_view()),
    path("status/<area_code:code>/conditions/", conditions.Conditions.as_view()),
    path("status/<area_code:code>/conditions/<int:pk>/close/", conditions.CloseCondition.as_view()),
    path("monitors/", monitors.MonitorList.as_view()),
    path("monitors/<int:pk>/", monitors.MonitorDetail.as_view()),
    path("monitors/<int:pk>/calibrations/", monitors.Calibrations.as_view()),
    path("monitors/<int:pk>/withdraw/", monitors.WithdrawMonitor.as_view()),
]
