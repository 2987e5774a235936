"""The demonstration site: the published cases in several states, a building, and a user for each role."""

from django.db import transaction

from assessments.models import Approval, Area, Assessment
from hosting.demo.building import file_building
from hosting.demo.cases import file_cases
from hosting.demo.people import ROLES, make_people, passwords
from odhweb.accounts import audit
from odhweb.accounts.models import AuditEntry, User
from odhweb.errors import WrongState
from odhweb.startup import is_production

_LOADED = "demo-loaded"


def prepare() -> dict[str, str]:
    """Loads the demonstration unless it is there, and returns each user's password."""
    if is_production():
        raise WrongState("--demo is for a trial, and ODHWEB_PRODUCTION is set.")
    with transaction.atomic():
        if _holds_real_records():
            raise WrongState(
                "This database holds real records, so --demo leaves it alone. "
                "Start it without --demo, or give the demonstration a folder of its own with --data."
            )
        if not is_loaded():
            audit.log(user=None, action=_LOADED, summary="Loaded the demonstration users and records.")
            people = make_people()
            file_cases(people)
            file_building(people)
    return passwords()


def is_loaded() -> bool:
    return AuditEntry.objects.filter(action=_LOADED).exists()


def active_usernames() -> list[str]:
    users = User.objects.filter(username__in=ROLES, is_active=True).order_by("pk")
    return list(users.values_list("username", flat=True)) if is_loaded() else []


def _holds_real_records() -> bool:
    """On a demonstration site, a record is real once someone other than its users has filed or signed it."""
    if not is_loaded():
        return User.objects.exists() or Area.objects.exists()
    others = User.objects.exclude(username__in=ROLES)
    return (
        Assessment.objects.filter(editors__in=others).exists()
        or Approval.objects.filter(signer__in=others).exists()
    )
