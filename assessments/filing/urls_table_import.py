"""The page that imports a component table."""

from django.urls import path

from assessments.filing.views.table_import import table_import

urlpatterns = [path("assessments/<int:pk>/import-table/", table_import, name="import-table")]
