"""A record's attachments as pages of the note.

A PDF's pages become images, because its own fonts and scripts could spoil an archival file.
The original is embedded beside them.
"""

import mimetypes
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass

from assessments.models import Attachment
from odhweb.storage import LOST_FILE_ADVICE, read_intact
from reports.pdf.document import Assets, CannotPrint, EmbeddedFile
from reports.pdf.pictures import LONGEST_SIDE_PX, UNREADABLE_IMAGE, Picture, add_image, open_image

MOST_SHEETS_EACH = 20
MOST_SHEETS = 200


@dataclass(frozen=True, slots=True)
class Drawing:
    """`sheets` are the first of its `sheet_count` pages, and none where the file cannot be drawn."""

    number: int
    name: str
    sha256: str
    sheets: list[Picture]
    sheet_count: int
    original: EmbeddedFile
    may_lack_entries: bool


def drawings_of(attachments: Sequence[Mapping[str, str]], assets: Assets) -> list[Drawing]:
    drawings = []
    for number, attachment in enumerate(attachments, start=1):
        name, media_type, data = attachment["name"], attachment["media_type"], _stored(attachment)
        if media_type == "application/pdf":
            most = max(1, min(MOST_SHEETS_EACH, MOST_SHEETS // len(attachments)))
            sheets, count, may_lack_entries = _pdf_sheets(data, most, assets)
        else:
            (sheets, count), may_lack_entries = _image_sheets(data, assets), False
        # A reader saves the file under this name, so it holds nothing that a user typed.
        file_name = f"drawing-{number:02}{mimetypes.guess_extension(media_type) or ''}"
        original = EmbeddedFile(file_name, assets.add(data, media_type), name, "Supplement")
        drawings.append(
            Drawing(number, name, attachment["sha256"], sheets, count, original, may_lack_entries)
        )
    return drawings


def _stored(attachment: Mapping[str, str]) -> bytes:
    data = read_intact(Attachment.storage_name(attachment["sha256"]), attachment["sha256"])
    if data is None:
        raise CannotPrint(
            f"The drawing “{attachment['name']}” is missing from storage or was altered there. "
            + LOST_FILE_ADVICE
        )
    return data


def _image_sheets(data: bytes, assets: Assets) -> tuple[list[Picture], int]:
    try:
        return [add_image(open_image(data), assets)], 1
    except UNREADABLE_IMAGE:
        return [], 0


def _pdf_sheets(data: bytes, most: int, assets: Assets) -> tuple[list[Picture], int, bool]:
    from pypdfium2 import PdfiumError

    from reports.pdf.forms import PdfWithFields

    try:
        with closing(PdfWithFields(data)) as pdf:
            pages = (pdf[index] for index in range(min(len(pdf), most)))
            bitmaps = (page.render(scale=LONGEST_SIDE_PX / max(page.get_size())) for page in pages)
            return [add_image(bitmap.to_pil(), assets) for bitmap in bitmaps], len(pdf), pdf.is_xfa
    except (PdfiumError, ValueError):
        return [], 0, False
