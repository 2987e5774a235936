"""The assessment document inside a note's PDF."""

from io import BytesIO

from odhweb.reading.limits import MEGABYTE
from odhweb.reading.problems import InvalidInput

EMBEDDED_NAME = "assessment.yaml"
# A note carries its drawings, so it may be far larger than the document inside it.
MAX_PDF_BYTES = 250 * MEGABYTE


def embedded_document(data: bytes) -> bytes:
    """The document that a PDF carries. Any other data is returned as it is."""
    if not data[:1024].removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"%PDF-"):
        return data
    if len(data) > MAX_PDF_BYTES:
        raise InvalidInput.at((), f"The PDF is larger than the limit of {MAX_PDF_BYTES // MEGABYTE} MB.")
    documents = set(_embedded_documents(data))
    if not documents:
        raise InvalidInput.at(
            (),
            "This PDF has no assessment inside it. Import a note as odhweb wrote it: "
            "printing or scanning one drops the embedded document.",
        )
    if len(documents) > 1:
        raise InvalidInput.at((), "This PDF joins several notes. Import each note's own PDF.")
    return documents.pop()


def _embedded_documents(data: bytes) -> list[bytes]:
    from pypdf import PdfReader
    from pypdf.errors import FileNotDecryptedError

    try:
        files = PdfReader(BytesIO(data)).attachment_list
        return [file.content for file in files if EMBEDDED_NAME in (file.name, file.alternative_name)]
    except FileNotDecryptedError:
        raise InvalidInput.at((), "This PDF is locked with a password. Import an unlocked copy.") from None
    # On a damaged file pypdf raises errors of many kinds besides its own.
    except Exception as error:
        raise InvalidInput.at((), "This PDF is damaged or cut short. Download the note again.") from error
