"""Reading a PDF back with poppler, which shares no code with the program that wrote it."""

import re
import subprocess
from io import BytesIO

import segno
from PIL import Image
from pypdf import PdfReader

_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
SCIENTIFIC = r"\d(?:\.\d+)? × 10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+"


def poppler(*command, data):
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout


def pages_of(data):
    """Each page's lines, with single spaces."""
    text = poppler("pdftotext", "-layout", "-", "-", data=data).decode()
    return ["\n".join(" ".join(line.split()) for line in page.splitlines()) for page in text.split("\f")[:-1]]


def text_of(data):
    """In reading order, on one line."""
    return " ".join(poppler("pdftotext", "-raw", "-", "-", data=data).decode().split())


def page_size(data):
    found = re.search(r"Page size: +([\d.]+) x ([\d.]+)", poppler("pdfinfo", "-", data=data).decode())
    return float(found[1]), float(found[2])


def page_image(data, page, dpi=30):
    only = ["-f", str(page), "-l", str(page)]
    return Image.open(BytesIO(poppler("pdftoppm", *only, "-r", str(dpi), "-", data=data)))


def shows_qr_code(data, page, url):
    """Whether the modules drawn inside the page's link to `url` are those of a code for it."""
    sheet = PdfReader(BytesIO(data)).pages[page - 1]
    links = [link.get_object() for link in sheet["/Annots"]]
    boxes = [link["/Rect"] for link in links if link.get("/A", {}).get("/URI") == url]
    left, top, right, bottom = max(boxes, key=lambda box: abs(box[1] - box[3]))
    modules = [list(row) for row in segno.make_qr(url, error="m").matrix_iter()]
    corners = (left, sheet.mediabox.height - top, right, sheet.mediabox.height - bottom)
    drawn = page_image(data, page, 216).convert("L").crop([round(3 * each) for each in corners])
    drawn = drawn.resize((len(modules), len(modules)), Image.Resampling.NEAREST)
    return [
        [drawn.getpixel((x, y)) < 128 for x in range(len(modules))] for y in range(len(modules))
    ] == modules


def number(text):
    return float(re.sub(r" × 10", "e", text).translate(_LOWERED).replace(",", "").removesuffix(" %"))
