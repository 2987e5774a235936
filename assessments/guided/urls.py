"""The addresses of the guided path."""

from django.urls import include, path
from django.views.generic import RedirectView

from assessments.guided.views import air, answer, equipment, room, submitting

_steps = [
    path("", answer.answer, name="guide"),
    path("room/", room.size, name="guide-room"),
    path("air/", air.fresh_air, name="guide-air"),
    path("alarm/", air.alarm, name="guide-alarm"),
    path("equipment/", equipment.listing, name="guide-equipment"),
    path("equipment/add/<slug:kind>/", equipment.add, name="guide-add"),
    path("equipment/<int:index>/", equipment.change, name="guide-change"),
    path("equipment/<int:index>/remove/", equipment.remove, name="guide-remove"),
    path("keep/", answer.keep, name="guide-keep"),
    path("submit/", submitting.submit, name="guide-submit"),
]

urlpatterns = [
    path("assessments/new/", room.new_room, name="new-assessment"),
    path("assessments/<int:pk>/guide/", include(_steps)),
    path("screening/", RedirectView.as_view(pattern_name="new-assessment")),
]
