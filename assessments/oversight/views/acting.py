"""What the forms of alarms, monitors and conditions share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from assessments.models import Area
from assessments.services.locks import locked_area
from assessments.services.texts import year_fault
from assessments.views.shown import has_changed_since_shown
from odhweb.acting import form_page
from odhweb.errors import StaleVersion


@contextmanager
def as_shown(request: HttpRequest, area: Area | None) -> Iterator[None]:
    """For what opens an area or ends a warning. Bad news is recorded whatever its page showed."""
    with transaction.atomic():
        if area and has_changed_since_shown(request, locked_area(area.pk)):
            raise StaleVersion(f"{area.code} has changed since you opened this page. Read it again.")
        yield


def plain_form(
    request: HttpRequest, form: forms.Form, save: Callable[[dict[str, Any]], str], **context: Any
) -> HttpResponse:
    """It takes `heading`, `verb` and `back`, and may take `about` and `area`."""
    return form_page(request, form, save, template="assessments/oversight/form.html", **context)


class TimeField(forms.DateTimeField):
    def __init__(self, label: str, hint: str = "If that is now, leave it empty.") -> None:
        widget = forms.DateTimeInput({"type": "datetime-local", "min": "1900-01-01T00:00"}, "%Y-%m-%dT%H:%M")
        zone = timezone.get_current_timezone_name()
        super().__init__(label=f"{label} ({zone})", help_text=hint, required=False, widget=widget)

    def validate(self, value: Any) -> None:
        if fault := year_fault(value):
            raise forms.ValidationError(fault)
