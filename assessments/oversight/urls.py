"""The addresses of the pages of Today, alarms, monitors and conditions."""

from django.urls import path

from assessments.oversight.views import alarms, conditions, monitor_import, monitors, today

urlpatterns = [
    path("", today.first_page, name="first-page"),
    path("today/", today.today, name="today"),
    path("areas/<area_code:code>/alarm/", alarms.report, name="report-alarm"),
    path("areas/<area_code:code>/release/", alarms.release, name="release"),
    path("alarms/", alarms.alarm_list, name="alarms"),
    path("alarms/<int:pk>/", alarms.correct, name="edit-alarm"),
    path("alarms/<int:pk>/review/", alarms.review, name="review-alarm"),
    path("alarms/<int:pk>/remove/", alarms.remove, name="remove-alarm"),
    path("areas/<area_code:code>/inspection/", conditions.inspection, name="inspection"),
    path("areas/<area_code:code>/conditions/<int:pk>/close/", conditions.close, name="close-condition"),
    path("monitors/", monitors.monitor_list, name="monitors"),
    path("monitors/new/", monitors.new_monitor, name="new-monitor"),
    path("monitors/import/", monitor_import.import_monitors, name="import-monitors"),
    path("monitors/template.csv", monitor_import.empty_table, name="monitor-template"),
    path("monitors/<int:pk>/", monitors.monitor_page, name="monitor"),
    path("monitors/<int:pk>/edit/", monitors.edit, name="edit-monitor"),
    path("monitors/<int:pk>/withdraw/", monitors.withdraw, name="withdraw-monitor"),
    path("monitors/<int:pk>/calibrations/<int:entry_pk>/void/", monitors.void, name="void-calibration"),
]
