"""Adding drawings to a draft, and taking them off."""

import hashlib
import logging
import re
from contextlib import suppress

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from assessments.filing.services.drafts import editing
from assessments.filing.services.drawings import EXTENSIONS, media_type_of
from assessments.models import Assessment, Attachment
from assessments.services.audit_entries import log_revision
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind, User
from odhweb.reading.problems import InvalidInput, Refused
from odhweb.storage_outages import storage_fault

MAX_ATTACHMENTS = 50
_LONGEST_NAME = 200
_log = logging.getLogger(__name__)


class NotStored(Exception):
    """The file store refused a file, as it does when its disk is full."""


def attach(*, user: User, assessment: Assessment, name: str, data: bytes) -> Assessment:
    require_role(user, assessment.area.division, RoleKind.ENGINEER, to="attach a drawing")
    try:
        media_type = media_type_of(data)
    except Refused as refusal:
        raise InvalidInput.at((), str(refusal)) from None
    name, sha256 = _file_name(name, media_type), hashlib.sha256(data).hexdigest()
    with editing(user=user, assessment=assessment) as draft:
        if same := draft.attachments.filter(sha256=sha256).first():
            raise InvalidInput.at((), f"This file is already attached, as “{same.name}”.")
        if draft.attachments.count() >= MAX_ATTACHMENTS:
            raise InvalidInput.at((), f"An assessment takes at most {MAX_ATTACHMENTS} attachments.")
        store_file(Attachment.storage_name(sha256), data)
        draft.attachments.create(name=name, media_type=media_type, size_bytes=len(data), sha256=sha256)
        log_revision(user, draft, "attached", f"Attached “{name}” to revision {draft.revision}.")
    return draft


def detach(*, user: User, assessment: Assessment, sha256: str) -> Assessment:
    """The file stays in the store: an earlier revision or submission may name it."""
    with editing(user=user, assessment=assessment) as draft:
        attachment = draft.attachments.filter(sha256=sha256).first()
        if attachment is None:
            raise InvalidInput.at((), "This file is no longer attached.")
        attachment.delete()
        log_revision(user, draft, "detached", f"Took “{attachment.name}” off revision {draft.revision}.")
    return draft


def _file_name(given: str, media_type: str) -> str:
    """Without its folders, and ending as its content says, so that a download opens as what it is."""
    last_part = re.split(r"[/\\]", given)[-1]
    name = "".join(c if c.isprintable() else " " for c in last_part)[:_LONGEST_NAME].strip() or "drawing"
    endings = EXTENSIONS[media_type]
    return name if name.lower().endswith(endings) else name + endings[0]


def store_file(name: str, data: bytes) -> None:
    if _is_stored(name, data):
        return
    try:
        # What is there under this hash can only be the remains of a write that was cut short.
        default_storage.delete(name)
        stored_as = default_storage.save(name, ContentFile(data))
    except OSError as error:
        # Some of boto3's time-outs are of this type too.
        if storage_fault(error):
            raise
        _log.error("An attachment could not be stored: %s", error)
        with suppress(OSError):
            default_storage.delete(name)
        cause = error.strerror or "the file store refused it"
        raise NotStored(f"The server could not store the file ({cause}). Tell an administrator.") from error
    if stored_as != name:
        # Someone attached the same file to another area at the same moment.
        default_storage.delete(stored_as)
        if not _is_stored(name, data):
            raise NotStored("The server was busy storing the same file. Attach it again.")


def _is_stored(name: str, data: bytes) -> bool:
    if not default_storage.exists(name):
        return False
    with default_storage.open(name) as file:
        return bool(file.read() == data)
