"""The administrator's pages for divisions."""

from django.contrib import messages
from django.db.models import Count, Q
from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from odhweb.accounts.access import administrator
from odhweb.accounts.forms.administration import DivisionForm, NewDivisionForm
from odhweb.accounts.models import AuditEntry, Division, Role, RoleKind
from odhweb.accounts.services import divisions
from odhweb.accounts.views.users import LATEST_ENTRIES
from odhweb.acting import refusals_shown_on
from odhweb.errors import WrongState


@require_safe
def listing(request: HttpRequest) -> HttpResponse:
    administrator(request)
    staff = {
        f"{kind}s": Count(
            "roles", filter=Q(roles__in=Role.objects.current().filter(kind=kind, user__is_active=True))
        )
        for kind in RoleKind
    }
    context = {"divisions": Division.objects.annotate(**staff).order_by("code")}
    return render(request, "accounts/divisions.html", context)


def add(request: HttpRequest) -> HttpResponse:
    user, form = administrator(request), NewDivisionForm(request.POST or None)
    if form.is_valid():
        with refusals_shown_on(form):
            division = divisions.create_division(user=user, **form.cleaned_data)
            messages.success(request, f"{division.code} is added. Give people roles in it under Users.")
            return redirect("divisions")
    return render(request, "accounts/division_add.html", {"form": form})


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    user, division = administrator(request), get_object_or_404(Division, pk=pk)
    form = DivisionForm(request.POST or None, initial=model_to_dict(division))
    if form.is_valid():
        with refusals_shown_on(form):
            divisions.change_division(user=user, division=division, **form.cleaned_data)
            messages.success(request, f"{division.code} is saved.")
            return redirect("divisions")
    context = {
        "division": division,
        "form": form,
        "roles": division.roles.select_related("user").order_by("kind", "user__username"),
        "entries": AuditEntry.objects.filter(subject=division.audit_subject).reverse()[:LATEST_ENTRIES],
    }
    return render(request, "accounts/division.html", context)


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    user, division = administrator(request), get_object_or_404(Division, pk=pk)
    try:
        divisions.delete_division(user=user, division=division)
    except WrongState as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, f"{division.code} is deleted.")
    return redirect("divisions")
