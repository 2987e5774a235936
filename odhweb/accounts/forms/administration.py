"""Users, roles and divisions, as an administrator edits them."""

from typing import Any

from django import forms

from odhweb.accounts.forms.passwords import PASSWORD_RULES
from odhweb.accounts.models import Division, RoleKind, User
from odhweb.accounts.services.users import Grant

ADMINISTRATOR_HELP = (
    "Manages users, divisions and roles, and reads everything. Filing and signing need a role."
)


class ProfileForm(forms.Form):
    first_name = forms.CharField(max_length=150, required=False)
    last_name = forms.CharField(max_length=150, required=False, help_text="Signatures carry this name.")
    email = forms.EmailField(label="E-mail address", max_length=254, required=False)
    is_superuser = forms.BooleanField(label="Administrator", required=False, help_text=ADMINISTRATOR_HELP)


class NewUserForm(ProfileForm):
    username = forms.CharField(
        max_length=150,
        widget=forms.TextInput(attrs={"autocomplete": "off", "autocapitalize": "none"}),
        help_text="Letters, digits and @ . + - _ only. It cannot be changed later.",
    )
    password = forms.CharField(
        required=False,
        strip=False,
        widget=forms.PasswordInput(attrs={"autocomplete": "new-password"}),
        help_text=f"Leave it empty to give the user a link to choose one. {PASSWORD_RULES}",
    )
    field_order = ["username", "first_name", "last_name", "email", "password"]


class UserForm(ProfileForm):
    is_active = forms.BooleanField(
        label="Active",
        required=False,
        help_text="A deactivated user cannot sign in, and their tokens stop. Their signatures stand.",
    )

    def __init__(self, account: User, data: Any = None) -> None:
        super().__init__(data, initial={field: getattr(account, field) for field in self.base_fields})


class RolesForm(forms.Form):
    """`shown` holds the boxes that were ticked when the page was made, so only a difference is applied."""

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        self.grants = {
            role_key(division.pk, kind): (division, kind)
            for division in Division.objects.all()
            for kind in RoleKind
        }
        for name in ("roles", "shown"):
            self.fields[name] = forms.MultipleChoiceField(
                choices=[(key, key) for key in self.grants], required=False
            )

    def ticked(self) -> list[Grant]:
        return self._only_in("roles", "shown")

    def unticked(self) -> list[Grant]:
        return self._only_in("shown", "roles")

    def _only_in(self, field: str, other: str) -> list[Grant]:
        return [self.grants[key] for key in self.cleaned_data[field] if key not in self.cleaned_data[other]]


def role_key(division_id: int, kind: str) -> str:
    return f"{division_id} {kind}"


class DivisionForm(forms.Form):
    name = forms.CharField(max_length=200)
    required_signatures = forms.IntegerField(
        label="Signatures needed",
        initial=1,
        min_value=1,
        max_value=10,
        help_text="How many safety officers must sign an assessment.",
    )
    review_years = forms.IntegerField(
        label="Years to review",
        initial=3,
        min_value=1,
        max_value=20,
        help_text="An approval falls due for review after this many years.",
    )


class NewDivisionForm(DivisionForm):
    code = forms.CharField(
        max_length=32, help_text="As documents name it, such as PPD. It cannot be changed later."
    )
    field_order = ["code"]
