"""Adding, changing and deleting divisions."""

from django.db import transaction
from django.db.models import ProtectedError

from odhweb.accounts import audit
from odhweb.accounts.models import Division, User
from odhweb.accounts.services.administration import assign, hold_administration, in_words, save_checked
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput

LABELS = {"name": "name", "required_signatures": "signatures needed", "review_years": "years to review"}


@transaction.atomic
def create_division(
    *, user: User, code: str, name: str, required_signatures: int = 1, review_years: int = 3
) -> Division:
    hold_administration(user, to="add a division")
    if twin := Division.objects.filter(code__iexact=code).first():
        raise InvalidInput.at(("code",), f"There is already a division {twin.code}.")
    values = {"name": name, "required_signatures": required_signatures, "review_years": review_years}
    division = Division(code=code, **values)
    save_checked(division)
    audit.log(
        user=user,
        action="division-created",
        subject=division.audit_subject,
        summary=f"Added the division {code}.",
        details=values,
    )
    return division


@transaction.atomic
def change_division(
    *, user: User, division: Division, name: str, required_signatures: int, review_years: int
) -> None:
    """The code stays, because signed documents name it."""
    hold_administration(user, to="change a division")
    division = _locked(division)
    changes = assign(
        division, {"name": name, "required_signatures": required_signatures, "review_years": review_years}
    )
    if changes:
        save_checked(division)
        audit.log(
            user=user,
            action="division-changed",
            subject=division.audit_subject,
            summary=f"Changed the division {division.code}: {in_words(changes, LABELS)}.",
            details=changes,
        )


@transaction.atomic
def delete_division(*, user: User, division: Division) -> None:
    hold_administration(user, to="delete a division")
    division = _locked(division)
    roles = sorted(f"{role.user.username}: {role.kind}" for role in division.roles.select_related("user"))
    try:
        division.delete()
    except ProtectedError:
        raise WrongState(f"{division.code} has areas or other records, so it cannot be deleted.") from None
    audit.log(
        user=user,
        action="division-deleted",
        subject=division.audit_subject,
        summary=f"Deleted the division {division.code} and the roles in it.",
        details={"roles": roles},
    )


def _locked(division: Division) -> Division:
    current = Division.objects.select_for_update(no_key=True).filter(pk=division.pk).first()
    if current is None:
        raise WrongState(f"{division.code} has been deleted.")
    return current
