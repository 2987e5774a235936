"""Reading numbers and times from a form or a link."""

import re
from datetime import datetime

from django import forms
from django.http import HttpRequest

from assessments.services.texts import year_fault
from odhweb.reading.problems import InvalidInput


def whole_number(text: str | None) -> int | None:
    return int(text) if text and re.fullmatch("[0-9]{1,9}", text) else None


def posted_number(request: HttpRequest, name: str) -> int | None:
    return whole_number(request.POST.get(name))


def posted_time(request: HttpRequest, name: str) -> datetime | None:
    """In the site's time zone."""
    try:
        moment: datetime | None = forms.DateTimeField(required=False).clean(request.POST.get(name))
    except forms.ValidationError as error:
        raise InvalidInput.at((name,), " ".join(error.messages)) from error
    if fault := year_fault(moment):
        raise InvalidInput.at((name,), fault)
    return moment
