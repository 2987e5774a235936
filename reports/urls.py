"""Routes of notes, signs and plots."""

from django.urls import URLPattern

urlpatterns: list[URLPattern] = []
