"""Changing the site's settings."""

from django.conf import settings
from django.db import transaction

from odhweb.accounts import audit
from odhweb.accounts.models import StoredSettings, User
from odhweb.accounts.services.administration import assign, hold_administration, in_words, save_checked
from odhweb.accounts.site import site_settings

_LABELS = {"emergency_number": "the emergency number", "units": "the units", "paper": "the paper"}


@transaction.atomic
def change_settings(*, user: User, **values: str) -> list[str]:
    """Gives the keys that changed. One that the environment sets stays as it is."""
    hold_administration(user, to="change the site's settings")
    row = StoredSettings.objects.first() or StoredSettings(pk=1)
    values = {key: value for key, value in values.items() if key not in settings.SET_BY_ENVIRONMENT}
    assign(row, {key: getattr(row, key) or getattr(site_settings(), key) for key in values})
    if changes := assign(row, values):
        save_checked(row)
        summary = f"Changed {in_words(changes, _LABELS)}."
        audit.log(user=user, action="site-settings-changed", summary=summary, details=changes)
    return list(changes)
