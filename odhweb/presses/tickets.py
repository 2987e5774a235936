"""The hidden field that tells one showing of a form from another."""

import secrets
from typing import NamedTuple

from django.core import signing
from django.http import HttpRequest

FIELD = "press"


class Ticket(NamedTuple):
    """`shown` stands for the state that the form's page showed."""

    id: str
    user_id: int
    shown: str


def new_ticket(user_id: int, shown: str) -> str:
    return signing.Signer(salt=__name__).sign_object(Ticket(secrets.token_hex(12), user_id, shown))


def ticket_of(request: HttpRequest) -> Ticket | None:
    """The last one: a page that sends a form again puts that form's after its own."""
    try:
        return Ticket(*signing.Signer(salt=__name__).unsign_object(request.POST.get(FIELD, "")))
    except signing.BadSignature:
        return None
