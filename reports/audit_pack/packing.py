"""Writing the archive."""

import hashlib
from collections.abc import Sequence
from typing import IO
from zipfile import ZipFile

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils import timezone

from assessments.models import Area, Assessment, PaperApproval, State
from assessments.register.services import paper_approvals
from assessments.review.services.signatures import REVIEWERS
from assessments.services.area_codes import all_codes
from odhweb import __version__
from odhweb.accounts import audit
from odhweb.accounts.access import divisions_of
from odhweb.accounts.models import Division, User
from odhweb.errors import WrongState
from odhweb.reading.writing import xlsx_bytes
from reports.audit_pack.overdue import overdue_rows
from reports.audit_pack.verdict import verdict
from reports.exports.overview import overview_rows
from reports.services.notes import fetch_note


def packable_divisions(user: User) -> QuerySet[Division]:
    return Division.objects.all() if user.is_superuser else divisions_of(user, *REVIEWERS)


def may_pack_the_site(user: User) -> bool:
    return user.is_superuser or packable_divisions(user).count() == Division.objects.count() > 0


class _Archive:
    """Its files are PDFs and a workbook, which are compressed already."""

    def __init__(self, zipped: ZipFile) -> None:
        self.zipped = zipped
        self.hashes: dict[str, str] = {}

    def add(self, name: str, data: bytes) -> None:
        self.zipped.writestr(name, data)
        self.hashes[name] = hashlib.sha256(data).hexdigest()


def write_pack(*, user: User, division: Division | None, file: IO[bytes]) -> None:
    """With no division, of the whole site."""
    if not (
        packable_divisions(user).filter(pk=division.pk).exists() if division else may_pack_the_site(user)
    ):
        raise PermissionDenied(
            "Only an administrator, or a safety officer or director of all that it holds, may make a pack."
        )
    rows = Area.objects.select_related("division", "responsible")
    areas, now = list(rows.filter(division=division) if division else rows), timezone.now()
    scope = f"the division {division.code}" if division else "the whole site"
    overdue = list(overdue_rows(areas, now))
    checked = verdict({code for area in areas for code in all_codes(area)} if division else None)
    with ZipFile(file, "w") as zipped:
        archive = _Archive(zipped)
        missing = [*_add_notes(archive, areas), *_add_papers(archive, areas)]
        context = {
            "site_name": settings.SITE_NAME,
            "scope": scope,
            "user": user,
            "now": now,
            "version": __version__,
            "areas": len(areas),
            "documents": len(archive.hashes),
            "overdue": len(overdue) - 1,
            "is_intact": checked.is_intact,
            "missing": missing,
        }
        archive.add("README.txt", render_to_string("reports/audit_pack.txt", context).encode())
        archive.add("register.xlsx", xlsx_bytes({"Areas": overview_rows(areas)}))
        archive.add("overdue.xlsx", xlsx_bytes({"Overdue": overdue}))
        archive.add("verify.txt", checked.text.encode())
        sums = "".join(f"{digest}  {name}\n" for name, digest in archive.hashes.items())
        archive.add("SHA256SUMS", sums.encode())
    audit.log(
        user=user,
        action="audit-pack-made",
        summary=f"Made an audit pack of {scope}.",
        subject=division.audit_subject if division else "",
        details={
            "areas": len(areas),
            "is_intact": checked.is_intact,
            "sums_sha256": archive.hashes["SHA256SUMS"],
        },
    )


def _add_notes(archive: _Archive, areas: Sequence[Area]) -> list[str]:
    """Gives a sentence for each one that is missing, as `_add_papers` does."""
    missing, area_ids = [], {area.pk for area in areas}
    approved = Assessment.objects.filter(state=State.APPROVED).select_related("area__division", "record")
    for assessment in approved.defer("record__text").order_by("area__code"):
        if assessment.area_id not in area_ids:
            continue
        try:
            note = fetch_note(assessment=assessment)
        except WrongState as refusal:
            missing.append(str(refusal))
            continue
        if isinstance(note, bytes):
            archive.add(f"notes/{assessment.area.code}-rev{assessment.revision}.pdf", note)
        else:
            cause = (
                "could not be rendered" if note.has_failed else "is still being rendered. Make the pack again"
            )
            missing.append(f"The note of {assessment} {cause}.")
    return missing


def _add_papers(archive: _Archive, areas: Sequence[Area]) -> list[str]:
    missing, area_ids = [], {area.pk for area in areas}
    for paper in (
        PaperApproval.objects.filter(state=State.APPROVED).select_related("area").order_by("area__code")
    ):
        if paper.area_id not in area_ids:
            continue
        if data := paper_approvals.stored_scan(paper):
            archive.add(f"paper/{paper_approvals.file_name(paper)}", data)
        else:
            missing.append(
                f"The PDF of the {paper} {'is lost or altered' if paper.pdf_sha256 else 'was not given'}."
            )
    return missing
