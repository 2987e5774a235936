"""Attachments become pictures that an archival PDF can hold."""

from hashlib import sha256
from io import BytesIO

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from PIL import Image
from pypdf import PdfWriter

from assessments.models import Attachment
from reports.note.sections.drawings import drawings_of
from reports.pdf.document import Assets, CannotPrint
from tests.factories import small_document
from tests.reports.forms import filled_form
from tests.reports.notes import content_for, picture, subject_for, words_of
from tests.reports.reading import page_image


def stored(data, media_type):
    digest = sha256(data).hexdigest()
    default_storage.save(Attachment.storage_name(digest), ContentFile(data))
    return {"name": "plan", "media_type": media_type, "sha256": digest}


def printed(data, media_type):
    assets = Assets()
    (drawing,) = drawings_of([stored(data, media_type)], assets)
    return Image.open(BytesIO(assets.by_address[drawing.sheets[0].address][0]))


def saved(image):
    file = BytesIO()
    image.save(file, "PNG")
    return file.getvalue()


def words_with(attachment):
    return words_of(subject_for(content=content_for(small_document()) | {"attachments": [attachment]}))


def test_a_photograph_taken_sideways_is_turned_upright():
    exif = Image.Exif()
    exif[0x0112] = 6

    assert printed(picture("JPEG", (400, 300), exif=exif), "image/jpeg").size == (300, 400)


@pytest.mark.parametrize(
    ("image", "colour"),
    [(Image.new("RGBA", (4, 4), (0, 0, 0, 0)), (255,) * 3), (Image.new("I;16", (4, 4), 0x8000), (128,) * 3)],
    ids=["transparent", "sixteen bits"],
)
def test_a_png_keeps_its_look_in_rgb(image, colour):
    assert printed(saved(image), "image/png").getpixel((1, 1)) == colour


def inked(image):
    """Left, top, right and bottom of all that is dark, as shares of the width."""
    box = image.convert("L").point(lambda level: 255 * (level < 128)).getbbox() or ()
    return [side / image.width for side in box]


@pytest.mark.parametrize(
    "form",
    [{}, {"appearance": False}, {"appearance": ""}, {"is_listed": False}, {"xfa": True}],
    ids=[
        "as a reader saves it",
        "value alone",
        "left for the reader to redraw",
        "page cut from a form",
        "XFA too",
    ],
)
def test_a_filled_field_is_printed_as_poppler_shows_it(form):
    """A figure is 0.05 of the page wide. Less than that comes of the font that stands in for Helvetica."""
    shown = inked(page_image(filled_form(), 1, dpi=144))

    assert shown
    assert inked(printed(filled_form(**form), "application/pdf")) == pytest.approx(shown, abs=0.03)


@pytest.mark.parametrize("xfa", [False, True])
def test_the_note_says_where_entries_may_be_missing(xfa):
    assert ("may be missing" in words_with(stored(filled_form(xfa=xfa), "application/pdf"))) is xfa


def test_a_large_picture_is_reduced():
    assert printed(picture("PNG", (5200, 100)), "image/png").size == (2600, 50)


def test_of_a_long_pdf_the_first_sheets_are_printed_and_the_note_says_so():
    writer, file = PdfWriter(), BytesIO()
    for _ in range(23):
        writer.add_blank_page(1000, 10)
    writer.write(file)

    words = words_with(stored(file.getvalue(), "application/pdf"))

    assert "Only the first 20 of its 23 sheets are printed." in words
    assert "sheet 20 of 23" in words


@pytest.mark.parametrize("media_type", ["application/pdf", "image/png"])
def test_a_file_that_cannot_be_drawn_is_named(media_type):
    assert "This file could not be drawn." in words_with(stored(b"%PDF-1.7 nothing", media_type))


@pytest.mark.parametrize("replacement", [None, b"another file"])
def test_a_lost_or_altered_drawing_stops_the_note(replacement):
    attachment = stored(picture("PNG"), "image/png")
    default_storage.delete(name := Attachment.storage_name(attachment["sha256"]))
    if replacement:
        default_storage.save(name, ContentFile(replacement))

    with pytest.raises(CannotPrint, match="“plan” is missing from storage or was altered"):
        drawings_of([attachment], Assets())
