"""Reading hidden fields and links, which hold a number unless the request was made by hand."""

import re

from django.http import HttpRequest


def whole_number(text: str | None) -> int | None:
    return int(text) if text and re.fullmatch("[0-9]{1,9}", text) else None


def posted_number(request: HttpRequest, name: str) -> int | None:
    return whole_number(request.POST.get(name))
