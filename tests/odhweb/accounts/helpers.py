"""Small steps that the tests of accounts share."""

from django.apps import apps
from django.contrib.auth import SESSION_KEY
from django.test import Client

from odhweb.accounts.models import AuditEntry, User
from tests.cast import PASSWORD

NEW_PASSWORD = "liquid argon boils at 87"
TYPED_TWICE = {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}


def user_of(client):
    return User.objects.filter(pk=client.session.get(SESSION_KEY)).first()


def sign_in(username, password=PASSWORD, **request):
    """Tries the form in a new browser."""
    return Client().post("/sign-in/", {"username": username, "password": password}, **request)


def can_sign_in(username, password=PASSWORD, **request):
    return user_of(sign_in(username, password, **request).client) is not None


def last_entry():
    entry = AuditEntry.objects.last()
    return entry.username, entry.summary


def everything_stored():
    return repr([list(model._base_manager.values_list()) for model in apps.get_models()])
