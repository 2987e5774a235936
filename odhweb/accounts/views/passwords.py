"""Changing one's password, and resetting it by mail."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import SetPasswordForm
from django.contrib.auth.views import INTERNAL_RESET_SESSION_TOKEN, PasswordResetConfirmView
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.debug import sensitive_post_parameters

from odhweb.accounts.access import signed_in
from odhweb.accounts.forms.passwords import ChangePasswordForm, NewPasswordForm, ResetForm
from odhweb.accounts.models import User
from odhweb.accounts.services import passwords
from odhweb.accounts.site import sends_mail


@sensitive_post_parameters()
def change(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    if user.uses_single_sign_on:
        raise PermissionDenied(f"Your password is kept by {settings.OIDC_NAME}. Change it there.")
    form = ChangePasswordForm(request, request.POST or None)
    if form.is_valid():
        passwords.change_password(user=user, password=form.cleaned_data["new_password1"])
        update_session_auth_hash(request, user)
        messages.success(request, "Your password is changed, and your other browsers are signed out.")
        return redirect("account")
    return render(request, "accounts/password_change.html", {"form": form})


@login_not_required
def reset(request: HttpRequest) -> HttpResponse:
    form = ResetForm(request.POST or None)
    if form.is_valid():
        passwords.request_reset(email=form.cleaned_data["email"])
        if not sends_mail():
            return redirect("password-reset")
        # The same words either way, so that the page does not tell who has an account.
        messages.success(
            request,
            "If an account with a password has that address, a link is on its way. "
            "If none arrives, an administrator can set your password.",
        )
        return redirect("sign-in")
    return render(request, "accounts/password_reset.html", {"form": form})


class ChooseView(PasswordResetConfirmView):
    template_name = "accounts/password_choose.html"
    form_class = NewPasswordForm

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user is not None and user.is_active else None

    def form_valid(self, form: "SetPasswordForm[User]") -> HttpResponse:
        passwords.change_password(user=form.user, password=form.cleaned_data["new_password1"], by_link=True)
        del self.request.session[INTERNAL_RESET_SESSION_TOKEN]
        messages.success(self.request, f"The password is set. Sign in as {form.user.username}.")
        return redirect("sign-in")
