"""Questions about roles."""

from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest

from odhweb.accounts.models import Division, Role, RoleKind, User

Visitor = User | AnonymousUser


def signed_in(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied("Sign in first.")
    return request.user


def roles_in(user: Visitor, division_id: int) -> set[str]:
    if not isinstance(user, User) or not user.is_active:
        return set()
    return set(
        Role.objects.current().filter(user=user, division_id=division_id).values_list("kind", flat=True)
    )


def require_role(user: Visitor, division: Division, *kinds: RoleKind, to: str) -> None:
    """`to` ends the refusal: "Only the role engineer in TD may …"."""
    if roles_in(user, division.pk).isdisjoint(kinds):
        roles = " or ".join(str(kind.label).lower() for kind in kinds)
        raise PermissionDenied(f"Only the role {roles} in {division.code} may {to}.")


def divisions_of(user: Visitor, *kinds: RoleKind) -> QuerySet[Division]:
    """The divisions in which the user holds one of these roles."""
    if not isinstance(user, User):
        return Division.objects.none()
    return Division.objects.filter(
        pk__in=Role.objects.current().filter(user=user, kind__in=kinds).values("division")
    )


def holders_of(division_id: int, *kinds: RoleKind) -> QuerySet[User]:
    """The active users who hold one of these roles today."""
    roles = Role.objects.current().filter(division=division_id, kind__in=kinds)
    return User.objects.filter(is_active=True, pk__in=roles.values("user"))


def readable_divisions(user: Visitor) -> QuerySet[Division]:
    return Division.objects.all() if user.is_superuser else divisions_of(user, *RoleKind)


def require_reader(user: Visitor, division: Division) -> None:
    if not user.is_superuser and not roles_in(user, division.pk):
        raise PermissionDenied(f"You have no role in {division.code}. An administrator can give you one.")


def require_administrator(user: Visitor, *, to: str) -> None:
    if not (user.is_active and user.is_superuser):
        raise PermissionDenied(f"Only an administrator may {to}.")


def administrator(request: HttpRequest) -> User:
    require_administrator(request.user, to="open this page")
    return signed_in(request)
