"""Signing in with a password, and choosing one."""

from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.http import HttpRequest

from odhweb.accounts import lockout, reauthentication
from odhweb.accounts.access import signed_in

PASSWORD_RULES = "At least 12 characters. Not a common password, only digits, or close to the user's name."


class SignInForm(auth_forms.AuthenticationForm):
    def get_invalid_login_error(self) -> forms.ValidationError:
        if lockout.is_locked_out(self.request):
            return forms.ValidationError(lockout.locked_message())
        return forms.ValidationError("Wrong username or password. Capital letters count in both.")


class NewPasswordForm(auth_forms.SetPasswordForm):  # type: ignore[type-arg]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password1"].help_text = PASSWORD_RULES
        self.fields["new_password2"].label = "New password again"
        self.fields["new_password2"].help_text = ""


class ChangePasswordForm(NewPasswordForm):
    old_password = forms.CharField(
        label="Current password",
        strip=False,
        widget=forms.PasswordInput(attrs={"autocomplete": "current-password"}),
    )
    field_order = ["old_password"]

    def __init__(self, request: HttpRequest, *args: Any) -> None:
        super().__init__(signed_in(request), *args)
        self.request = request

    def clean_old_password(self) -> str:
        password: str = self.cleaned_data["old_password"]
        if not reauthentication.is_own_password(self.request, password):
            raise forms.ValidationError(reauthentication.refusal(self.request))
        return password


class ResetForm(forms.Form):
    email = forms.EmailField(
        label="E-mail address", max_length=254, widget=forms.EmailInput(attrs={"autocomplete": "email"})
    )
