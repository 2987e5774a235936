"""Proving again who is at the keyboard, before a signature."""

from django.contrib.auth import authenticate
from django.http import HttpRequest

from odhweb.accounts.access import signed_in


def is_reauthenticated(request: HttpRequest) -> bool:
    """Reads the fields of `accounts/_reauthenticate.html` from a posted form."""
    user = signed_in(request)
    return authenticate(request, username=user.username, password=request.POST.get("password", "")) == user


def refusal(request: HttpRequest) -> str:
    """Why `is_reauthenticated` said no."""
    return "That is not your password."
