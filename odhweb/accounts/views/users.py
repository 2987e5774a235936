"""The administrator's pages for users and their roles."""

from django.contrib import messages
from django.db.models import Prefetch, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST, require_safe

from odhweb.accounts import lockout
from odhweb.accounts.access import administrator
from odhweb.accounts.forms.administration import NewUserForm, RolesForm, UserForm, role_key
from odhweb.accounts.forms.passwords import NewPasswordForm
from odhweb.accounts.models import AuditEntry, Division, Role, RoleKind, User
from odhweb.accounts.services import passwords, users
from odhweb.accounts.site import sends_mail
from odhweb.acting import page_of, refusals_shown_on
from odhweb.errors import WrongState

USERS_PER_PAGE = 50
LATEST_ENTRIES = 20
GROUPS = {
    "without-role": ("Waiting for a role", Q(roles=None, is_superuser=False, is_active=True)),
    "administrators": ("Administrators", Q(is_superuser=True)),
    "deactivated": ("Deactivated", Q(is_active=False)),
}


@require_safe
def listing(request: HttpRequest) -> HttpResponse:
    administrator(request)
    found = _matching(request.GET.get("q", ""), request.GET.get("show", ""))
    context = {
        "page": page_of(request, found, USERS_PER_PAGE),
        "groups": {key: label for key, (label, _) in GROUPS.items()},
    }
    return render(request, "accounts/users.html", context)


@sensitive_post_parameters()
def add(request: HttpRequest) -> HttpResponse:
    user, form = administrator(request), NewUserForm(request.POST or None)
    if form.is_valid():
        with refusals_shown_on(form):
            account = users.create_user(user=user, **form.cleaned_data)
            needs_link = not account.has_usable_password()
            mailed = f", and a link is on its way to {account.email}" * (needs_link and sends_mail())
            messages.success(request, f"{account.username} is added{mailed}. Now give them their roles.")
            if needs_link and not sends_mail():
                _show_link(request, account)
            return redirect("user", account.pk)
    return render(request, "accounts/user_add.html", {"form": form})


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    user, account = administrator(request), get_object_or_404(User, pk=pk)
    form = UserForm(account, request.POST or None)
    if form.is_valid():
        with refusals_shown_on(form):
            users.change_user(user=user, account=account, **form.cleaned_data)
            messages.success(request, f"The account {account.username} is saved.")
            return redirect("user", pk)
    own_roles = list(account.roles.select_related("division").order_by("division__code", "kind"))
    held = {role_key(role.division_id, role.kind) for role in own_roles}
    context = {
        "account": account,
        "form": form,
        "kinds": RoleKind.labels,
        "held": held,
        "roles": own_roles,
        "grid": {
            division: {role_key(division.pk, kind): kind.label for kind in RoleKind}
            for division in Division.objects.all()
        },
        "failures": lockout.recent_failures(account.username),
        "tokens": account.tokens.all(),
        "entries": AuditEntry.objects.filter(subject=account.audit_subject).reverse()[:LATEST_ENTRIES],
    }
    return render(request, "accounts/user.html", context)


@require_POST
def roles(request: HttpRequest, pk: int) -> HttpResponse:
    user, account = administrator(request), get_object_or_404(User, pk=pk)
    form = RolesForm(request.POST)
    if form.is_valid():
        users.change_roles(user=user, account=account, give=form.ticked(), take=form.unticked())
        messages.success(request, f"The roles of {account.username} are saved.")
    else:
        messages.error(request, "No role was changed: a division on that page no longer exists.")
    return redirect("user", pk)


@sensitive_post_parameters()
def password(request: HttpRequest, pk: int) -> HttpResponse:
    user, account = administrator(request), get_object_or_404(User, pk=pk)
    form = NewPasswordForm(account, request.POST or None)
    if form.is_valid():
        with refusals_shown_on(form):
            passwords.set_password(user=user, account=account, password=form.cleaned_data["new_password1"])
            messages.success(request, f"The password of {account.username} is set. Ask them to change it.")
            return redirect("user", pk)
    return render(request, "accounts/user_password.html", {"account": account, "form": form})


@require_POST
def link(request: HttpRequest, pk: int) -> HttpResponse:
    administrator(request)
    _show_link(request, get_object_or_404(User, pk=pk))
    return redirect("user", pk)


def _show_link(request: HttpRequest, account: User) -> None:
    try:
        address = passwords.hand_out_link(user=administrator(request), account=account)
    except WrongState as refusal:
        messages.error(request, str(refusal))
        return
    words = f"Give {account.username} this link to choose a password. It works once, within a day: {address}"
    messages.warning(request, words if sends_mail() else f"This site sends no mail. {words}")


@require_POST
def unlock(request: HttpRequest, pk: int) -> HttpResponse:
    user, account = administrator(request), get_object_or_404(User, pk=pk)
    users.unlock(user=user, account=account)
    messages.success(request, f"{account.username} is unlocked.")
    return redirect("user", pk)


def _matching(words: str, group: str) -> QuerySet[User]:
    found = User.objects.filter(GROUPS[group][1]) if group in GROUPS else User.objects.all()
    for word in words.replace("\0", " ").split()[:10]:
        found = found.filter(
            Q(username__icontains=word)
            | Q(first_name__icontains=word)
            | Q(last_name__icontains=word)
            | Q(email__icontains=word)
        )
    by_division = Role.objects.select_related("division").order_by("division__code", "kind")
    return (
        found.select_related("identity").prefetch_related(Prefetch("roles", by_division)).order_by("username")
    )
