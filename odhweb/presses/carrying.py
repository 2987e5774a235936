"""A posted form as hidden fields, files too, so that another page can send it again."""

import json
from base64 import b64decode, b64encode

from django.core.exceptions import BadRequest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import HttpRequest

Fields = list[tuple[str, str]]

PRESS = "press"
FILE = "carried_file"
_FORM_TYPES = ("application/x-www-form-urlencoded", "multipart/form-data")


def is_form(request: HttpRequest) -> bool:
    """A page's, as opposed to a call of the editor or of a REST route."""
    is_rest = request.path_info.startswith("/api/")
    return request.method == "POST" and request.content_type in _FORM_TYPES and not is_rest


def typed_in(request: HttpRequest) -> Fields:
    """No password is ever among them."""
    fields = [
        (name, value)
        for name, values in request.POST.lists()
        if name not in ("csrfmiddlewaretoken", PRESS, FILE) and "password" not in name
        for value in values
    ]
    for name, uploads in request.FILES.lists():
        for upload in uploads:
            upload.seek(0)
            fields.append((FILE, json.dumps([name, upload.name, b64encode(upload.read()).decode()])))
            upload.seek(0)
    return fields


def unpack_files(request: HttpRequest) -> None:
    """A view then finds a carried file where the first form had put it."""
    for carried in request.POST.getlist(FILE):
        try:
            name, file_name, content = json.loads(carried)
            request.FILES.appendlist(name, SimpleUploadedFile(file_name, b64decode(content, validate=True)))
        except (TypeError, ValueError) as error:
            raise BadRequest("The file in this form is damaged.") from error
