"""Reading hidden fields, which hold a number unless the request was made by hand."""

import re

from django.http import HttpRequest


def posted_number(request: HttpRequest, name: str) -> int | None:
    text = request.POST.get(name, "")
    return int(text) if re.fullmatch("[0-9]{1,9}", text) else None
