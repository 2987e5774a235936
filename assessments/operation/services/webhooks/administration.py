"""What an administrator does with webhooks."""

import re
from urllib.parse import urlsplit

from django.db import transaction
from django.utils import timezone

from assessments.models import Delivery, Webhook
from assessments.operation.services.webhooks.deliveries import queue_delivery
from assessments.operation.services.webhooks.posting import new_secret
from odhweb.accounts import audit
from odhweb.accounts.access import require_administrator
from odhweb.accounts.models import Division, User
from odhweb.errors import WrongState
from odhweb.jobs import retry
from odhweb.reading.problems import InvalidInput

_TO = "manage webhooks"


@transaction.atomic
def save_webhook(
    *,
    user: User,
    webhook: Webhook | None = None,
    name: str,
    url: str,
    division: Division | None = None,
    is_active: bool = True,
) -> Webhook:
    """Makes one, with a new secret, unless `webhook` is given."""
    require_administrator(user, to=_TO)
    if fault := _fault_in(url):
        raise InvalidInput.at(("url",), fault)
    saved = _locked(webhook) if webhook else Webhook(secret=new_secret())
    saved.name, saved.url, saved.division, saved.is_active = name, url, division, is_active
    saved.save()
    verb = "Changed" if webhook else "Added"
    _log(user, saved, f"webhook-{verb.lower()}", f"{verb} the webhook “{name}”.")
    return saved


def _fault_in(url: str) -> str | None:
    if not re.fullmatch("[!-~]+", url):
        return "An address has only ASCII characters and no spaces. Percent-encode the others."
    try:
        address = urlsplit(url)
        has_host = address.port != 0 and (address.hostname or "").encode("idna")
    except ValueError:
        return "The host or the port of this address cannot be read."
    if address.scheme not in ("http", "https") or not has_host:
        return "Give a whole address, which starts with https:// or http://."
    if "@" in address.netloc:
        return "Leave the user and password out. The receiver knows the sender by the signature."
    return None


@transaction.atomic
def renew_secret(*, user: User, webhook: Webhook) -> Webhook:
    require_administrator(user, to=_TO)
    webhook = _locked(webhook)
    webhook.secret = new_secret()
    webhook.save()
    _log(user, webhook, "webhook-secret-renewed", f"Gave the webhook “{webhook.name}” a new secret.")
    return webhook


@transaction.atomic
def remove_webhook(*, user: User, webhook: Webhook) -> None:
    require_administrator(user, to=_TO)
    webhook = _locked(webhook)
    webhook.is_active, webhook.removed_at, webhook.secret = False, timezone.now(), ""
    webhook.save()
    _log(user, webhook, "webhook-removed", f"Removed the webhook “{webhook.name}”.")


@transaction.atomic
def send_test(*, user: User, webhook: Webhook) -> Delivery:
    require_administrator(user, to=_TO)
    return queue_delivery(_locked(webhook), None)


@transaction.atomic
def send_again(*, user: User, delivery: Delivery) -> None:
    require_administrator(user, to=_TO)
    if delivery.state != "failed" or delivery.job is None:
        raise WrongState(f"This message is {delivery.state}. Only a failed one can be sent again.")
    retry(delivery.job)


def _locked(webhook: Webhook) -> Webhook:
    current = Webhook.objects.select_for_update(no_key=True).filter(pk=webhook.pk, removed_at=None).first()
    if current is None:
        raise WrongState("This webhook was removed.")
    return current


def _log(user: User, webhook: Webhook, action: str, summary: str) -> None:
    details = {
        # Some receivers keep a key in the rest of their address.
        "host": urlsplit(webhook.url).netloc,
        "division": webhook.division.code if webhook.division else None,
        "is_active": webhook.is_active,
    }
    audit.log(user=user, action=action, subject=f"webhook {webhook.pk}", summary=summary, details=details)
