"""Getting the document out of a PDF."""

from io import BytesIO

import pytest
from pypdf import PdfWriter

from assessments.documents import embedded
from assessments.documents.embedded import embedded_document
from odhweb.reading.problems import InvalidInput


def pdf_with(*files, password=None):
    writer, file = PdfWriter(), BytesIO()
    writer.add_blank_page(100, 100)
    for name, data in files:
        writer.add_attachment(name, data)
    if password is not None:
        writer.encrypt(password, "owner")
    writer.write(file)
    return file.getvalue()


NOTE = pdf_with(("drawing-01.pdf", b"other"), ("assessment.yaml", b"title: a"))


@pytest.mark.parametrize("data", [b"", b"title: '%PDF-1.7'", "title: a".encode("utf-16"), b"PK\x03\x04"])
def test_other_data_is_unchanged(data):
    assert embedded_document(data) is data


@pytest.mark.parametrize(
    "data",
    [
        NOTE,
        b"\xef\xbb\xbf" + NOTE,
        b"\r\n" + NOTE + b"\r\n",
        pdf_with(("assessment.yaml", b"title: a"), password=""),
    ],
    ids=["plain", "byte-order mark", "line ends around it", "restricted, with no password to open"],
)
def test_the_document_is_found(data):
    assert embedded_document(data) == b"title: a"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (pdf_with(("other.yaml", b"title: a")), "no assessment inside"),
        (pdf_with(("assessment.yaml", b"a"), ("assessment.yaml", b"b")), "several notes"),
        (pdf_with(("assessment.yaml", b"a"), password="secret"), "locked with a password"),
        (NOTE[: len(NOTE) // 2], "damaged or cut short"),
    ],
    ids=["none", "two", "locked", "cut"],
)
def test_a_pdf_with_no_one_document_is_refused(data, cause):
    with pytest.raises(InvalidInput, match=cause):
        embedded_document(data)


def test_a_pdf_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(embedded, "MAX_PDF_BYTES", len(NOTE) - 1)

    with pytest.raises(InvalidInput, match="larger than the limit"):
        embedded_document(NOTE)
