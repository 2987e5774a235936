"""A user's own account and API tokens."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from odhweb.accounts.access import signed_in
from odhweb.accounts.forms.tokens import TokenForm
from odhweb.accounts.models import Token
from odhweb.accounts.reauthentication import is_reauthenticated, refusal
from odhweb.accounts.services.tokens import create_token, revoke_token
from odhweb.accounts.services.users import choose_weekly_mail
from odhweb.accounts.site import site_settings
from odhweb.acting import refusals_shown_on


@require_safe
def account(request: HttpRequest) -> HttpResponse:
    roles = signed_in(request).roles.select_related("division").order_by("division__code", "kind")
    return render(request, "accounts/account.html", {"roles": roles, "site_units": site_settings().units})


@require_POST
def weekly_mail(request: HttpRequest) -> HttpResponse:
    wanted = request.POST.get("wanted") != "no"
    choose_weekly_mail(user=signed_in(request), wanted=wanted)
    messages.success(request, f"The weekly mail is {'on' if wanted else 'off'}.")
    return redirect("account")


@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    user, form, secret = signed_in(request), TokenForm(request.POST or None), None
    # A token that writes can sign, so an unattended browser must not be enough to get one.
    if form.is_valid() and form.cleaned_data["may_write"] and not is_reauthenticated(request):
        form.add_error(None, f"A token that may make changes needs proof of who you are. {refusal(request)}")
    if form.is_valid():
        with refusals_shown_on(form):
            # Shown in this response and not after a redirect, which would put it in a cookie or a session.
            secret = create_token(
                user=user,
                name=form.cleaned_data["name"],
                read_only=not form.cleaned_data["may_write"],
                expires_at=form.cleaned_data["expires_at"],
            )
            form = TokenForm()
    context = {"form": form, "secret": secret, "tokens": user.tokens.all()}
    return render(request, "accounts/tokens.html", context)


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    user, token = signed_in(request), get_object_or_404(Token, pk=pk)
    revoke_token(user=user, token=token)
    messages.success(request, f"The token “{token.name}” is revoked.")
    return redirect("tokens") if token.user_id == user.pk else redirect("user", token.user_id)
