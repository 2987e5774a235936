"""The stored files that rows name, and that nothing could make again."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.db.models import Model

from assessments.models import Attachment, PaperApproval
from odhweb.accounts.seal.certificates import storage_name
from reports.models import Note
from reports.note.subject import Edition


def named_files(tables: Mapping[str, type[Model]]) -> dict[str, str]:
    """Each name with its SHA-256, if a row holds that. The tables may be older than today's models."""

    def rows(model: type[Model], *columns: str, **only: str) -> Iterator[Any]:
        table = tables.get(model._meta.db_table)
        if table and set(columns) <= {field.name for field in table._meta.fields}:
            found = table._base_manager.filter(**only).exclude(**{columns[0]: ""})
            yield from found.values_list(*columns).order_by().distinct()

    uploads = [*rows(Attachment, "sha256"), *rows(PaperApproval, "pdf_sha256")]
    return (
        {Attachment.storage_name(sha256): sha256 for (sha256,) in uploads}
        | dict(rows(Note, "storage_name", "sha256", edition=Edition.APPROVED))
        | {storage_name(fingerprint): "" for (fingerprint,) in rows(Note, "sealed_by")}
    )
