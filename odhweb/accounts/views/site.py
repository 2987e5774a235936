"""The administrator's page of site settings."""

from dataclasses import asdict
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from odhweb.accounts.access import administrator
from odhweb.accounts.models.site import PAPERS, UNITS
from odhweb.accounts.services.site import change_settings
from odhweb.accounts.site import site_settings
from odhweb.acting import refusals_shown_on


class SettingsForm(forms.Form):
    emergency_number = forms.CharField(
        required=False, help_text="On signs, door pages and responders' sheets."
    )
    units = forms.ChoiceField(
        choices=UNITS, help_text="Of new notes, and of pages until a user chooses their own."
    )
    paper = forms.ChoiceField(choices=PAPERS, help_text="Of every PDF. A signed note stays as it was issued.")

    def __init__(self, data: Any) -> None:
        super().__init__(data, initial=asdict(site_settings()))
        for key in settings.SET_BY_ENVIRONMENT:
            self.fields[key].disabled = True
            self.fields[key].help_text = "This is set on the server. Whoever runs it can change it there."


@require_http_methods(["GET", "HEAD", "POST"])
def edit(request: HttpRequest) -> HttpResponse:
    user, form = administrator(request), SettingsForm(request.POST or None)
    if form.is_valid():
        with refusals_shown_on(form):
            changed = change_settings(user=user, **form.cleaned_data)
            reprint = " Print the door signs again, for the new number." * ("emergency_number" in changed)
            messages.success(request, f"The settings are saved.{reprint}")
            return redirect("site-settings")
    return render(request, "accounts/site.html", {"form": form}, status=400 if form.errors else 200)
