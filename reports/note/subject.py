"""All that a note prints: one record, and what is known about its review."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from enum import StrEnum
from functools import cached_property
from typing import Any

from django.conf import settings

from assessments.documents import standalone
from assessments.documents.equipment.conditions import rules_of
from assessments.status.conditions import limits_of
from failurerates.shipped import shipped_library
from odhweb.accounts.site import site_settings
from odhweb.canonical import sha256_of_text
from odhweb.reading.display import System
from reports.note.sections.rates import Origin

SHORT_HASH_LENGTH = 12


class Edition(StrEnum):
    DRAFT = "draft"
    FOR_SIGNING = "for-signing"
    APPROVED = "approved"


@dataclass(frozen=True, slots=True)
class Signature:
    """One line of the sign-off block. One that is still awaited has no name and no time."""

    role: str
    meaning: str
    name: str = ""
    signed_at: datetime | None = None
    comment: str = ""
    # What the signer was told of the class on that day.
    accepted: str = ""


@dataclass(frozen=True, slots=True)
class NoteCondition:
    """One that follows from the document has no signer."""

    text: str
    signer: str = ""
    due: date | None = None


@dataclass(frozen=True, slots=True)
class EarlierRevision:
    revision: int
    content_hash: str
    content: Mapping[str, Any]


@dataclass(frozen=True)
class Subject:
    """`revision` is None for a file that was never filed, which has no author, review or address."""

    record_text: str
    edition: Edition = Edition.DRAFT
    revision: int | None = None
    division_name: str = ""
    author: str = ""
    is_demonstration: bool = False
    has_unfinished_edits: bool = False
    submission: Signature | None = None
    signatures: tuple[Signature, ...] = ()
    signers_conditions: tuple[NoteCondition, ...] = ()
    approved_at: datetime | None = None
    review_due: date | None = None
    earlier: EarlierRevision | None = None
    in_force_url: str = ""
    # The fingerprint of the certificate that is to seal it.
    sealed_by: str = ""
    rate_origins: Mapping[str, Origin] = field(default_factory=dict)
    units: System = field(default_factory=lambda: site_settings().units)
    # A draft's are not in its record yet.
    draft_alternatives: list[dict[str, Any]] | None = None

    @cached_property
    def content(self) -> dict[str, Any]:
        return dict(json.loads(self.record_text))

    @cached_property
    def content_hash(self) -> str:
        return sha256_of_text(self.record_text)

    @property
    def short_hash(self) -> str:
        return self.content_hash[:SHORT_HASH_LENGTH]

    @cached_property
    def document(self) -> dict[str, Any]:
        """In the schema's order, with the values of any of the site's own rates."""
        return standalone(self.content["document"], self.content["library"], shipped_library())

    @property
    def result(self) -> dict[str, Any]:
        return dict(self.content["result"])

    @property
    def alternatives(self) -> list[dict[str, Any]]:
        recorded = self.content.get("alternatives", [])
        return list(recorded if self.draft_alternatives is None else self.draft_alternatives)

    @property
    def conditions(self) -> list[NoteCondition]:
        """The signers', then the document's own and the limits that follow from it."""
        texts = dict.fromkeys([*rules_of(self.content["document"]), *limits_of(self.content)])
        return [*self.signers_conditions, *map(NoteCondition, texts)]

    @property
    def sign_off(self) -> list[Signature]:
        """The engineer's line, and then the signers'."""
        if self.submission is None:
            return [Signature("Engineer", ""), Signature("Safety officer", "")]
        return [self.submission, *self.signatures]

    @property
    def title(self) -> str:
        return str(self.document.get("title") or self.document["area"]["name"])

    @property
    def number(self) -> str:
        return note_number(self.document["area"]["code"])


def note_number(area_code: str) -> str:
    return f"{settings.NOTE_PREFIX}{area_code}"
