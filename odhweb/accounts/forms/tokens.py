"""Asking for an API token."""

from datetime import date, datetime, time

from django import forms
from django.utils import timezone

LATEST_YEAR = 2999


class TokenForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="What will use it, such as “Door display, hall 2”.")
    expires_at = forms.DateField(
        label="Last day of use",
        required=False,
        widget=forms.DateInput(attrs={"type": "date"}),
        input_formats=["%Y-%m-%d"],
        error_messages={"invalid": "Give the day as year-month-day."},
        help_text="Leave it empty for a token that does not expire.",
    )
    may_write = forms.BooleanField(
        label="It may also make changes",
        required=False,
        help_text="It can then file, submit and sign as you, as far as your roles allow.",
    )

    def clean_expires_at(self) -> datetime | None:
        day: date | None = self.cleaned_data["expires_at"]
        if day is None:
            return None
        if day.year > LATEST_YEAR:
            raise forms.ValidationError("That is too far ahead. Leave it empty for no expiry.")
        return datetime.combine(day, time.max, timezone.get_current_timezone())
