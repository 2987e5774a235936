"""Who may do what. The library is the whole site's; operating experience is a division's."""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet

from failurerates.models import FailureRateSource
from odhweb.accounts.access import divisions_of
from odhweb.accounts.models import Division, RoleKind, User

RECORDERS = (RoleKind.ENGINEER, RoleKind.OFFICER)


def is_officer(user: User) -> bool:
    return user.is_active and divisions_of(user, RoleKind.OFFICER).exists()


def require_officer(user: User, *, to: str) -> None:
    if not is_officer(user):
        raise PermissionDenied(f"Only a safety officer may {to}.")


def recording_divisions(user: User, *, to: str) -> QuerySet[Division]:
    divisions = divisions_of(user, *RECORDERS)
    if not divisions.exists():
        raise PermissionDenied(f"Only an engineer or a safety officer may {to}.")
    return divisions


def readable_editions(user: User) -> QuerySet[FailureRateSource]:
    editions = FailureRateSource.objects.all()
    return editions if user.is_superuser or is_officer(user) else editions.filter(is_published=True)


def require_edition_reader(user: User, edition: FailureRateSource) -> None:
    if not edition.is_published and not user.is_superuser:
        require_officer(user, to="see an edition before it is published")
