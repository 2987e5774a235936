"""A posted form as hidden fields, files too, so that another page can send it again."""

import json
from base64 import b64decode, b64encode
from collections.abc import Collection
from typing import TypedDict

from django.conf import settings
from django.core.exceptions import BadRequest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import HttpRequest

FILE = "carried_file"
_FORM_TYPES = ("application/x-www-form-urlencoded", "multipart/form-data")


class Carried(TypedDict):
    """What `presses/_carried.html` takes. A password, or a file that is too large, is asked for again."""

    fields: list[tuple[str, str]]
    passwords: list[str]
    lost_files: dict[str, str]


def is_form(request: HttpRequest) -> bool:
    """A page's, as opposed to a call of the editor or of a REST route."""
    return request.method == "POST" and request.content_type in _FORM_TYPES and not is_rest(request)


def is_rest(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


def typed_in(request: HttpRequest, without: Collection[str] = ()) -> list[tuple[str, str]]:
    """With no file and no password."""
    return [
        (name, value)
        for name, values in request.POST.lists()
        if name not in ("csrfmiddlewaretoken", FILE, *without) and "password" not in name
        for value in values
    ]


def carried(request: HttpRequest, without: Collection[str] = ()) -> Carried:
    passwords = [name for name in request.POST if "password" in name]
    form = Carried(fields=typed_in(request, without), passwords=passwords, lost_files={})
    uploads = [(name, upload) for name, some in request.FILES.lists() for upload in some]
    # As text a file is a third larger, and the form's other fields need room too.
    fits = 2 * sum(upload.size or 0 for _, upload in uploads) <= settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    for name, upload in uploads:
        if fits:
            upload.seek(0)
            form["fields"].append((FILE, json.dumps([name, upload.name, b64encode(upload.read()).decode()])))
        else:
            form["lost_files"].setdefault(name, upload.name or "")
    return form


def unpack_files(request: HttpRequest) -> None:
    """A view then finds a carried file where the first form had put it."""
    for packed in request.POST.getlist(FILE):
        try:
            name, file_name, content = json.loads(packed)
            request.FILES.appendlist(name, SimpleUploadedFile(file_name, b64decode(content, validate=True)))
        except (TypeError, ValueError) as error:
            raise BadRequest("The file in this form is damaged.") from error
