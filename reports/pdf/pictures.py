"""The site's logo, QR codes, and any image in a form that PDF/A takes."""

from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from xml.etree import ElementTree

import segno
from django.conf import settings
from PIL import Image, ImageOps

from reports.pdf.document import Assets, CannotPrint

# About 260 dots an inch across the long side of a page.
LONGEST_SIDE_PX = 2600
UNREADABLE_IMAGE = (OSError, ValueError, SyntaxError, Image.DecompressionBombError)


@dataclass(frozen=True, slots=True)
class Picture:
    address: str
    is_wide: bool


def open_image(data: bytes) -> Image.Image:
    return Image.open(BytesIO(data), formats=["PNG", "JPEG"])


def add_image(image: Image.Image, assets: Assets) -> Picture:
    """Upright, in RGB on white, and no finer than a printer shows."""
    is_photograph = image.format in ("JPEG", "MPO")
    image = ImageOps.exif_transpose(image)
    if image.mode.startswith("I;16"):
        image = image.convert("I").point(lambda level: level / 256)
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    image = image.convert("RGB")
    image.thumbnail((LONGEST_SIDE_PX, LONGEST_SIDE_PX))
    image.info.clear()
    file, kind = BytesIO(), "jpeg" if is_photograph else "png"
    image.save(file, kind, quality=90)
    return Picture(assets.add(file.getvalue(), f"image/{kind}"), image.width > image.height * 1.1)


def add_logo(assets: Assets) -> str:
    """Its address, or "" for a site that has none. A note is issued once, so never without its logo."""
    if not settings.SITE_LOGO:
        return ""
    path = Path(settings.SITE_LOGO)
    try:
        data = path.read_bytes()
        if path.suffix.lower() != ".svg":
            return add_image(open_image(data), assets).address
        ElementTree.fromstring(data)
    except (*UNREADABLE_IMAGE, ElementTree.ParseError) as error:
        raise CannotPrint(
            f"The site's logo, {path.name}, cannot be read as a PNG, JPEG or SVG file. "
            "Whoever runs the server must correct it."
        ) from error
    return assets.add(data, "image/svg+xml")


def add_qr_code(url: str, assets: Assets) -> str:
    file = BytesIO()
    segno.make_qr(url, error="m").save(file, kind="svg", light="#fff", omitsize=True)
    return assets.add(file.getvalue(), "image/svg+xml")
