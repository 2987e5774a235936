"""What kind of file a drawing is, judged by its content, and whether a note could print it."""

import threading
import warnings
from contextlib import closing
from io import BytesIO

from odhweb.reading.limits import MEGABYTE
from odhweb.reading.problems import Refused

MAX_BYTES = 25 * MEGABYTE
MAX_PIXELS = 80_000_000
EXTENSIONS = {"application/pdf": (".pdf",), "image/png": (".png",), "image/jpeg": (".jpg", ".jpeg")}
_DAMAGED = "The file is damaged, so the note could not print it. Save or export it again."
_ENCRYPTED = "The PDF is encrypted, so the note could not print it. Save a copy with no password."
_PAGES_CHECKED = 200
# PDFium is not safe to call from two threads.
_ONE_PDF_AT_A_TIME = threading.Lock()
_TOO_MANY_PIXELS = f"The picture has more than {MAX_PIXELS // 10**6} million pixels. Save it smaller."


def media_type_of(data: bytes) -> str:
    if len(data) > MAX_BYTES:
        raise Refused(f"The file is larger than the limit of {MAX_BYTES // MEGABYTE} MB.")
    if not data:
        raise Refused("The file is empty.")
    if data.startswith(b"\x89PNG\r\n\x1a\n"):
        _check_picture(data, "PNG")
        return "image/png"
    if data.startswith(b"\xff\xd8\xff"):
        _check_picture(data, "JPEG")
        return "image/jpeg"
    # Readers accept a PDF whose header is anywhere in the first kilobyte.
    if b"%PDF-" in data[:1024]:
        _check_pdf(data)
        return "application/pdf"
    raise Refused("The file is not a PDF, PNG or JPEG. Export the drawing as one of these.")


def _check_picture(data: bytes, kind: str) -> None:
    from PIL import Image, ImageFile

    # Importing WeasyPrint turns this on for the whole process.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            picture = Image.open(BytesIO(data), formats=[kind])
        with picture:
            is_small = picture.width * picture.height <= MAX_PIXELS
            if is_small:
                picture.load()
    except Image.DecompressionBombError:
        raise Refused(_TOO_MANY_PIXELS) from None
    except (OSError, SyntaxError, ValueError):
        raise Refused(_DAMAGED) from None
    if not is_small:
        raise Refused(_TOO_MANY_PIXELS)


def _check_pdf(data: bytes) -> None:
    """With the library that draws the note's pages."""
    import pypdfium2

    # That library opens what is left of a file that was cut short, and draws the lost parts blank.
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-2048:]:
        raise Refused(_DAMAGED)
    try:
        with _ONE_PDF_AT_A_TIME, closing(pypdfium2.PdfDocument(data)) as pdf:
            is_encrypted = pypdfium2.raw.FPDF_GetSecurityHandlerRevision(pdf) != -1
            sizes = [pdf.get_page_size(index) for index in range(min(len(pdf), _PAGES_CHECKED))]
    except pypdfium2.PdfiumError as error:
        needs_key = error.err_code in (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY)
        raise Refused(_ENCRYPTED if needs_key else _DAMAGED) from None
    if is_encrypted:
        raise Refused(_ENCRYPTED)
    if not sizes or min(map(min, sizes)) <= 0:
        raise Refused(_DAMAGED)
