"""The administrator's pages for webhooks."""

from django.urls import path

from assessments.operation.views import webhooks

urlpatterns = [
    path("webhooks/", webhooks.listing, name="webhooks"),
    path("webhooks/<int:pk>/", webhooks.detail, name="webhook"),
    path("webhooks/<int:pk>/test/", webhooks.send_test, name="webhook-test"),
    path("webhooks/<int:pk>/secret/", webhooks.renew_secret, name="webhook-secret"),
    path("webhooks/<int:pk>/remove/", webhooks.remove, name="webhook-remove"),
    path("webhooks/deliveries/<int:pk>/again/", webhooks.send_again, name="webhook-again"),
]
