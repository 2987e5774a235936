"""The addresses of the pages of operation."""

from django.urls import path

from assessments.operation.views import area, area_actions, buildings, overview, safeguard_tests, webhooks

urlpatterns = [
    path("areas/", overview.overview, name="home"),
    path("audit/", area.site_log, name="audit"),
    path("areas/<area_code:code>/", area.area, name="area"),
    path("areas/<area_code:code>/history/", area.history, name="history"),
    path("areas/<area_code:code>/mode/", area_actions.set_mode, name="set-mode"),
    path("areas/<area_code:code>/out-of-service/", area_actions.take_out_of_service, name="out-of-service"),
    path("areas/<area_code:code>/back-in-service/", area_actions.return_to_service, name="back-in-service"),
    path(
        "areas/<area_code:code>/clear-pending-class/",
        area_actions.clear_pending_class,
        name="clear-pending-class",
    ),
    path("areas/<area_code:code>/expected-back/", area_actions.expect_back, name="expected-back"),
    path("areas/<area_code:code>/sign-posted/", area_actions.confirm_sign, name="confirm-sign"),
    path("areas/<area_code:code>/confirm-state/", area_actions.confirm_state, name="confirm-state"),
    path("areas/<area_code:code>/tests/", safeguard_tests.log_page, name="safeguard-tests"),
    path("areas/<area_code:code>/tests/record/", safeguard_tests.record, name="record-test"),
    path("areas/<area_code:code>/tests/void/", safeguard_tests.void, name="void-test"),
    path("areas/<area_code:code>/tests/count/", safeguard_tests.count, name="count-tests"),
    path("buildings/", buildings.listing, name="buildings"),
    path("building/", buildings.building, name="building"),
    path("tests/", safeguard_tests.due_list, name="tests-due"),
    path("areas/<area_code:code>/retire/", area_actions.retire, name="retire"),
    path("areas/<area_code:code>/revise/", area_actions.revise, name="revise"),
    path("webhooks/", webhooks.listing, name="webhooks"),
    path("webhooks/<int:pk>/", webhooks.detail, name="webhook"),
    path("webhooks/<int:pk>/test/", webhooks.send_test, name="webhook-test"),
    path("webhooks/<int:pk>/secret/", webhooks.renew_secret, name="webhook-secret"),
    path("webhooks/<int:pk>/remove/", webhooks.remove, name="webhook-remove"),
    path("webhooks/deliveries/<int:pk>/again/", webhooks.send_again, name="webhook-again"),
]
