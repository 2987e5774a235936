"""The REST routes of operation."""

from django.urls import path

from assessments.operation.api import areas, safeguard_tests, status

urlpatterns = [
    path("status/", status.StatusList.as_view()),
    path("status/<area_code:code>/", status.Status.as_view()),
    path("status/<area_code:code>/mode/", status.Mode.as_view()),
    path("status/<area_code:code>/out-of-service/", status.OutOfService.as_view()),
    path("status/<area_code:code>/back-in-service/", status.BackInService.as_view()),
    path("status/<area_code:code>/expected-back/", status.ExpectedBack.as_view()),
    path("status/<area_code:code>/tests/", safeguard_tests.SafeguardTests.as_view()),
    path("status/<area_code:code>/tests/<int:pk>/void/", safeguard_tests.VoidTest.as_view()),
    path("status/<area_code:code>/clear-pending-class/", status.ClearPendingClass.as_view()),
    path("status/<area_code:code>/confirm-state/", status.ConfirmState.as_view()),
    path("status/<area_code:code>/sign-posted/", status.SignPosted.as_view()),
    path("areas/", areas.AreaList.as_view()),
    path("areas/<area_code:code>/", areas.AreaDetail.as_view()),
    path("areas/<area_code:code>/retire/", areas.Retire.as_view()),
]
