"""Signatures, retries, time-outs and the log."""

import socket
from contextlib import suppress

import pytest

from assessments.models import Delivery, DeliveryAttempt, Webhook
from assessments.operation.services.areas import set_mode
from assessments.operation.services.webhooks import posting
from assessments.operation.services.webhooks.administration import (
    remove_webhook,
    save_webhook,
    send_again,
    send_test,
)
from assessments.operation.services.webhooks.deliveries import ATTEMPTS, JOB_KIND, forget_old_deliveries
from odhweb.errors import WrongState
from odhweb.jobs.registry import HANDLERS
from tests.assessments.api.documents import two_modes
from tests.factories import file_approved
from tests.manual import example


@pytest.fixture
def change(engineer, officer, request):
    """Sets a mode, and gives the delivery that this queued."""
    area = file_approved(engineer, officer, two_modes()).area
    request.getfixturevalue("webhook")

    def to_mode(mode="Warm"):
        set_mode(user=engineer, area=area, mode=mode)
        return Delivery.objects.first()

    return to_mode


def log_of(delivery):
    delivery = Delivery.objects.get(pk=delivery.pk)
    return delivery.state, [attempt.answer for attempt in delivery.attempts.reverse()]


def test_the_signature_is_that_of_standard_webhooks():
    # The test vector published with Standard Webhooks.
    secret, message_id = "whsec_" + "MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw", "msg_p5jXN8AQM9LWM0D4loKWxJek"
    signed = posting.signature(secret, message_id, 1614265330, b'{"test": 2432232314}')
    assert signed == "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE="


def test_the_manuals_receiver_accepts_only_what_was_sent(change, webhook, receiver, deliver):
    change()
    deliver()
    [(_, headers, body)], names = receiver.messages, {}
    exec(example("python", "def is_genuine"), names)
    is_genuine = names["is_genuine"]
    assert is_genuine(webhook.secret, headers, body)
    assert not is_genuine(webhook.secret, headers, body.replace(b'"odh_class": 0', b'"odh_class": 1'))
    assert not is_genuine(posting.new_secret(), headers, body)
    old = posting.signature(webhook.secret, headers["webhook-id"], 1000, body)
    assert not is_genuine(
        webhook.secret, headers | {"webhook-timestamp": "1000", "webhook-signature": old}, body
    )


def test_the_same_message_is_tried_until_it_is_accepted(change, receiver, deliver):
    receiver.answers, delivery = [500, 404], change()
    deliver()
    assert log_of(delivery) == ("waiting", ["HTTP 500"])
    for _ in range(3):
        deliver()
    assert log_of(delivery) == ("delivered", ["HTTP 500", "HTTP 404", "HTTP 204"])
    assert len({(message.headers["webhook-id"], message.body) for message in receiver.messages}) == 1


def test_the_attempts_span_a_day():
    assert sum(map(HANDLERS[JOB_KIND].wait_s, range(1, ATTEMPTS))) == pytest.approx(24 * 3600, rel=0.01)


def test_after_the_last_attempt_an_administrator_can_send_it_again(change, receiver, deliver, administrator):
    receiver.answers, delivery = [503] * ATTEMPTS, change()
    for _ in range(ATTEMPTS + 1):
        deliver()
    assert log_of(delivery) == ("failed", ["HTTP 503"] * ATTEMPTS)
    send_again(user=administrator, delivery=Delivery.objects.get())
    deliver()
    assert log_of(delivery)[0] == "delivered"
    with pytest.raises(WrongState, match="delivered"):
        send_again(user=administrator, delivery=Delivery.objects.get())


def test_an_older_lower_class_is_never_sent_after_a_newer_one(change, receiver, deliver):
    receiver.answers, lower = [500], change("Warm")
    deliver()
    higher = change("Cold")
    deliver()
    deliver()
    assert (log_of(lower)[0], log_of(higher)[0]) == ("superseded", "delivered")
    first, second = (message.json for message in receiver.messages)
    assert (first["data"]["odh_class"], second["data"]["odh_class"]) == (0, 1)
    assert first["sequence"] < second["sequence"]


def test_a_message_from_before_a_pause_is_not_sent_once_stale(change, webhook, receiver, deliver):
    lower = change("Warm")
    Webhook.objects.update(is_active=False)
    change("Cold")
    Webhook.objects.update(is_active=True)
    deliver()
    assert (log_of(lower), receiver.messages) == (("superseded", []), [])


@pytest.mark.parametrize("code", [301, 302, 307, 308])
def test_a_redirect_is_not_followed(code, change, receiver, deliver):
    receiver.answers, delivery = [code], change()
    deliver()
    assert log_of(delivery) == ("waiting", [f"HTTP {code}: a redirect is not followed"])
    assert len(receiver.messages) == 1


def silence(line, closing):
    closing.wait()


def trickle(line, closing):
    with suppress(OSError):
        line.write(b"HTTP/1.1 200 OK\r\nSlow: ")
        while not closing.wait(0.02):
            line.write(b".")


@pytest.mark.parametrize("answer", [silence, trickle])
def test_a_slow_receiver_is_given_up(answer, receiver, monkeypatch):
    monkeypatch.setattr(posting, "TIME_OUT_S", 0.3)
    receiver.answers = [answer]
    outcome = posting.post_signed(receiver.url, posting.new_secret(), "1", b"{}")
    assert outcome == posting.Answer(False, "No answer within 0.3 s")


def test_what_is_not_http_is_not_quoted(receiver):
    receiver.answers = [lambda line, closing: line.write(b"a private greeting\r\n")]
    outcome = posting.post_signed(receiver.url, posting.new_secret(), "1", b"{}")
    assert outcome == posting.Answer(False, "The answer is not HTTP")


def test_a_test_message_that_finds_no_receiver_fails_at_once(administrator, deliver):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{not_listening.getsockname()[1]}"
        delivery = send_test(
            user=administrator, webhook=save_webhook(user=administrator, name="Off", url=url)
        )
        deliver()
    assert log_of(delivery) == ("failed", ["No connection: Connection refused"])


def test_a_removed_webhook_gets_nothing_more(change, webhook, receiver, deliver, administrator, travel):
    delivery = change()
    remove_webhook(user=administrator, webhook=webhook)
    deliver()
    assert (log_of(delivery), change("Cold"), receiver.messages) == (("dropped", []), delivery, [])
    travel(days=1)
    forget_old_deliveries()
    assert not Webhook.objects.exists()


def test_the_log_is_kept_for_90_days(change, deliver, travel):
    change()
    deliver()
    for days, left in ((89, 1), (2, 0)):
        travel(days=days)
        forget_old_deliveries()
        assert (Webhook.objects.count(), Delivery.objects.count(), DeliveryAttempt.objects.count()) == (
            1,
            left,
            left,
        )
