"""The last day of each of a user's roles."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from odhweb.accounts.access import administrator
from odhweb.accounts.models import User
from odhweb.accounts.services.role_ends import set_last_days
from odhweb.reading.problems import InvalidInput

_DAY = forms.DateField(required=False, input_formats=["%Y-%m-%d"])


@require_POST
def save(request: HttpRequest, pk: int) -> HttpResponse:
    """Only what differs from the page as it was shown, so that one left open cannot take an end away."""
    user, account = administrator(request), get_object_or_404(User, pk=pk)
    typed = {
        role: request.POST.get(f"last_day_{role}", "") for role in account.roles.values_list("pk", flat=True)
    }
    try:
        changed = {
            role: _DAY.clean(day)
            for role, day in typed.items()
            if day != request.POST.get(f"shown_{role}", "")
        }
        set_last_days(user=user, account=account, last_days=changed)
        messages.success(request, f"The roles of {account.username} are saved.")
    except forms.ValidationError:
        messages.error(request, "No role was changed. Write a date as in 2027-03-25.")
    except InvalidInput as refusal:
        messages.error(request, f"No role was changed. {refusal}")
    return redirect("user", pk)
