"""The administrator's pages."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from assessments.models import Webhook
from assessments.operation.services.webhooks.administration import save_webhook, send_test
from assessments.operation.urls import urlpatterns
from odhweb.accounts.models import AuditEntry
from tests.factories import file_approved, small_document

LIST = "/webhooks/"


@pytest.fixture
def admin(client, administrator):
    client.force_login(administrator)
    return client


def test_only_an_administrator_is_let_in(client, webhook, make_user):
    routes = [route for route in urlpatterns if route.name.startswith("webhook")]
    paths = [reverse(route.name, args=[webhook.pk] * len(route.pattern.converters)) for route in routes]
    assert {client.post(path).status_code for path in paths} == {302}
    client.force_login(make_user("everything", "viewer", "engineer", "officer", "director"))
    assert {client.post(path).status_code for path in paths} == {403}
    assert client.get(LIST).status_code == client.get(webhook.get_absolute_url()).status_code == 403


def test_add_test_pause_renew_and_remove(admin, receiver, deliver):
    assert "There are none" in admin.get(LIST).text
    form = {"name": "<b>Control</b>", "url": f"{receiver.url}/?key=private"}
    page = admin.post(LIST, form | {"is_active": "on"}, follow=True).text
    webhook = Webhook.objects.get()
    assert webhook.secret in page
    assert "&lt;b&gt;Control" in page
    assert "<b>" not in page

    admin.post(reverse("webhook-test", args=[webhook.pk]))
    deliver()
    assert receiver.messages[0].json.items() >= {"type": "test", "data": None}.items()
    assert "Delivered" in admin.get(webhook.get_absolute_url()).text
    assert "HTTP 204" in admin.get(LIST).text

    assert "Paused" in admin.post(webhook.get_absolute_url(), form, follow=True).text
    assert webhook.secret not in admin.post(reverse("webhook-secret", args=[webhook.pk]), follow=True).text
    assert "There are none" in admin.post(reverse("webhook-remove", args=[webhook.pk]), follow=True).text
    assert admin.get(webhook.get_absolute_url()).status_code == 404

    entries = AuditEntry.objects.filter(subject=f"webhook {webhook.pk}")
    assert [entry.action.removeprefix("webhook-") for entry in entries] == [
        "added",
        "changed",
        "secret-renewed",
        "removed",
    ]
    assert not any("private" in entry.details_json or "whsec" in entry.details_json for entry in entries)


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("{host}/odh", "whole address"),
        ("ftp://{host}/", "whole address"),
        ("http:///odh", "whole address"),
        ("http://{host}0000/", "cannot be read"),
        ("http://user:password@{host}/", "user and password"),
        ("http://{host}/a b", "no spaces"),
        ("http://{host}/φ", "ASCII"),
        ("http://{host}/\0", "Null characters"),
    ],
)
def test_an_unusable_address_is_refused_and_the_typing_kept(url, words, admin, receiver):
    response = admin.post(LIST, {"name": "Control room", "url": url.format(host=receiver.url[7:])})
    assert (response.status_code, Webhook.objects.count()) == (400, 0)
    assert words in response.context["form"].errors["url"][0]
    assert 'value="Control room"' in response.text


def test_a_failed_message_is_sent_again_from_the_log(admin, webhook, receiver, deliver, administrator):
    receiver.answers, delivery = [500], send_test(user=administrator, webhook=webhook)
    deliver()
    again = reverse("webhook-again", args=[delivery.pk])
    assert again in admin.get(webhook.get_absolute_url()).text
    admin.post(again)
    deliver()
    assert "Only a failed one" in admin.post(again, follow=True).text
    assert len(receiver.messages) == 2


def test_queries_do_not_grow(admin, webhook, receiver, deliver, administrator, engineer, officer):
    def queries(code):
        save_webhook(user=administrator, name=code, url=receiver.url)
        file_approved(engineer, officer, small_document(code))
        receiver.answers = [500] * 10
        deliver()
        with CaptureQueriesContext(connection) as captured:
            assert " waiting<" in admin.get(LIST).text
            assert "Next try" in admin.get(webhook.get_absolute_url()).text
        return len(captured)

    assert queries("A") == queries("B")
