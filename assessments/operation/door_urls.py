"""The addresses of door keys. Printed signs and set-up tablets hold the first two."""

from django.urls import path

from assessments.operation.views import door, door_keys

urlpatterns = [
    path("door/<slug:key>/", door.page, name="door"),
    path("door/<slug:key>/display/", door.display, name="door-display"),
    path("door/<slug:key>/poll/", door.poll, name="door-poll"),
    path("areas/<area_code:code>/door/", door_keys.overview, name="door-key"),
    path("areas/<area_code:code>/door/contact/", door_keys.set_contact, name="door-contact"),
    path("areas/<area_code:code>/door/replace/", door_keys.replace, name="door-replace"),
    path("areas/<area_code:code>/door/switch/", door_keys.switch, name="door-switch"),
]
