"""Forgetting old presses."""

from django.utils import timezone

from odhweb.jobs import periodic
from odhweb.presses.models import Press


@periodic(3600)
def forget_old_presses() -> None:
    Press.objects.filter(expires_at__lte=timezone.now()).delete()
