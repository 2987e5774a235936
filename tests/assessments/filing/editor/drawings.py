"""Small files to attach."""

from io import BytesIO

from PIL import Image
from pypdf import PdfWriter


def picture(kind="PNG"):
    file = BytesIO()
    Image.linear_gradient("L").save(file, kind)
    return file.getvalue()


def pdf(pages=1, **encryption):
    writer, file = PdfWriter(), BytesIO()
    for _ in range(pages):
        writer.add_blank_page(600, 400)
    if encryption:
        writer.encrypt(**encryption)
    writer.write(file)
    return file.getvalue()
