"""Signing in, with a password or through the provider."""

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView, redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from odhweb.accounts import provider, reauthentication
from odhweb.accounts.access import signed_in
from odhweb.accounts.forms.passwords import SignInForm
from odhweb.accounts.services.identities import account_of

sign_in = LoginView.as_view(
    template_name="accounts/sign_in.html",
    authentication_form=SignInForm,
    # Django's view would put the request's host in its place.
    extra_context={"site_name": settings.SITE_NAME},
)


@login_not_required
@never_cache
@require_GET
def sign_on(request: HttpRequest) -> HttpResponse:
    return _send_to_provider(request, to_confirm=False)


@never_cache
@require_GET
def confirm_sign_on(request: HttpRequest) -> HttpResponse:
    if not signed_in(request).uses_single_sign_on:
        raise PermissionDenied("Your account is confirmed with its password.")
    return _send_to_provider(request, to_confirm=True)


@login_not_required
@never_cache
@require_GET
def sign_on_return(request: HttpRequest) -> HttpResponse:
    _require_provider()
    pending = provider.take_pending(request)
    if pending is None:
        messages.error(request, "That sign-in is too old, or was not started in this browser. Try again.")
        return redirect("first-page" if request.user.is_authenticated else "sign-in")
    try:
        person = provider.returning_person(request)
        if pending.to_confirm:
            reauthentication.confirm(request, person, pending)
        else:
            auth.login(request, account_of(person), backend="django.contrib.auth.backends.ModelBackend")
    except (provider.SignOnFailed, PermissionDenied) as failure:
        return _failed(request, failure, next_url=pending.next_url, to_confirm=pending.to_confirm)
    return HttpResponseRedirect(pending.next_url)


def _send_to_provider(request: HttpRequest, *, to_confirm: bool) -> HttpResponse:
    _require_provider()
    next_url = request.GET.get("next", "")
    if not next_url.startswith("/") or not url_has_allowed_host_and_scheme(next_url, allowed_hosts=None):
        next_url = "/"
    try:
        return provider.start_sign_on(request, next_url=next_url, to_confirm=to_confirm)
    except provider.SignOnFailed as failure:
        return _failed(request, failure, next_url=next_url, to_confirm=to_confirm)


def _failed(request: HttpRequest, failure: Exception, *, next_url: str, to_confirm: bool) -> HttpResponse:
    messages.error(request, str(failure))
    return HttpResponseRedirect(next_url) if to_confirm else redirect_to_login(next_url, settings.LOGIN_URL)


def _require_provider() -> None:
    if not provider.is_configured():
        raise Http404("This site has no single sign-on.")
