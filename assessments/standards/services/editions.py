"""Defining, publishing and discarding a site's own standard, and choosing the site's default."""

import re

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.utils import timezone

from assessments.calculation.standards.definitions import STANDARDS
from assessments.documents.rules.standard import checked_definition
from assessments.documents.schema.standard import KEY_PATTERN, STANDARD_NAME
from assessments.models import DefaultStandard, SiteStandard
from assessments.services.standards import default_standard
from assessments.standards.services.effect import queue_effect
from odhweb.accounts import audit
from odhweb.accounts.access import Visitor, divisions_of
from odhweb.accounts.models import RoleKind, User
from odhweb.canonical import canonical_json, sha256_of_text
from odhweb.errors import StaleVersion, WrongState
from odhweb.reading.problems import InvalidInput

DEFINED, PUBLISHED, DISCARDED, MADE_DEFAULT = (
    f"standard-{action}" for action in ("defined", "published", "discarded", "default")
)


def keeps_standards(user: Visitor) -> bool:
    """They belong to the site, so any division's safety officer does."""
    return divisions_of(user, RoleKind.OFFICER).exists()


def require_keeper(user: Visitor) -> None:
    if not keeps_standards(user):
        raise PermissionDenied("Only a safety officer may change the site's standards.")


def standard_facts(standard: SiteStandard) -> dict[str, object]:
    """What the audit log keeps, and `odhweb verify` compares."""
    return {
        "definition_hash": sha256_of_text(canonical_json(standard.definition)),
        "is_published": standard.published_at is not None,
    }


def _log(user: User, standard: SiteStandard, action: str, summary: str) -> None:
    details = standard_facts(standard)
    audit.log(user=user, action=action, summary=summary, subject=standard.audit_subject, details=details)


def _locked(standard: SiteStandard, expected_version: int | None = None) -> SiteStandard:
    locked = SiteStandard.objects.select_for_update().filter(pk=standard.pk).first()
    if locked is None:
        raise WrongState(f"{standard} has been discarded.")
    if expected_version not in (None, locked.version):
        raise StaleVersion(f"{standard} was changed after you opened it. Look at it again.")
    return locked


def _require_unused(standard: SiteStandard) -> None:
    if standard.frozen_at:
        raise WrongState(f"An assessment has used {standard}, so it is frozen. Make a new edition.")


@transaction.atomic
def define_standard(
    *, user: User, key: str, tree: object, replaces: SiteStandard | None = None
) -> SiteStandard:
    """A draft, which no assessment can name yet."""
    require_keeper(user)
    if not re.fullmatch(KEY_PATTERN, key):
        advice = "Use 2 to 64 small letters, digits, points and hyphens, as in lab-2026, and no FESHM number."
        raise InvalidInput.at(("key",), advice)
    if STANDARD_NAME.find(key) or SiteStandard.objects.filter(key=key).exists():
        raise InvalidInput.at(("key",), f"There is a standard {key} already. Choose another key.")
    definition, _ = checked_definition(tree)
    if replaces and not _locked(replaces).frozen_at:
        raise WrongState(f"No assessment has used {replaces}, so it can still be changed itself.")
    try:
        with transaction.atomic():
            standard = SiteStandard.objects.create(
                key=key, definition=definition, replaces=replaces, author=user
            )
    except IntegrityError:
        raise WrongState("That key is taken, or that standard has a newer edition already.") from None
    queue_effect(standard)
    _log(user, standard, DEFINED, f"Defined the standard {standard}.")
    return standard


@transaction.atomic
def change_standard(
    *, user: User, standard: SiteStandard, tree: object, expected_version: int
) -> SiteStandard:
    require_keeper(user)
    standard = _locked(standard, expected_version)
    _require_unused(standard)
    standard.definition, _ = checked_definition(tree)
    standard.version += 1
    standard.effect = {}
    standard.save()
    queue_effect(standard)
    _log(user, standard, DEFINED, f"Changed the standard {standard}.")
    return standard


@transaction.atomic
def publish_standard(*, user: User, standard: SiteStandard, expected_version: int) -> SiteStandard:
    """A new edition of the default becomes the default."""
    require_keeper(user)
    standard = _locked(standard, expected_version)
    if standard.published_at:
        raise WrongState(f"{standard} is published already.")
    standard.published_at = timezone.now()
    standard.save()
    if standard.replaces and standard.replaces.key == default_standard():
        choose_default(user=user, key=standard.key)
    _log(user, standard, PUBLISHED, f"Published the standard {standard}.")
    return standard


@transaction.atomic
def discard_standard(*, user: User, standard: SiteStandard) -> None:
    require_keeper(user)
    standard = _locked(standard)
    _require_unused(standard)
    if standard.key == default_standard():
        raise WrongState(f"{standard} is the site's default. Choose another first.")
    standard.delete()
    _log(user, standard, DISCARDED, f"Discarded the standard {standard}.")


@transaction.atomic
def choose_default(*, user: User, key: str) -> None:
    """For assessments that are started in the browser from now on. No document changes its meaning."""
    require_keeper(user)
    published = SiteStandard.objects.select_for_update().exclude(published_at=None)
    if key not in STANDARDS and not (re.fullmatch(KEY_PATTERN, key) and published.filter(key=key).first()):
        raise WrongState("Only a shipped or a published standard can be the default.")
    DefaultStandard.objects.update_or_create(pk=1, defaults={"key": key})
    summary = f"Made {key} the site's default standard."
    audit.log(user=user, action=MADE_DEFAULT, summary=summary, subject="standard", details={"key": key})
