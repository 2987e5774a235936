"""Pages of the failure-rate library."""

from django.urls import URLPattern

urlpatterns: list[URLPattern] = []
