"""The fonts that come with matplotlib, so that a note looks the same on every install."""

import re
from functools import cache
from logging import LogRecord
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font
from weasyprint import HTML, LOGGER
from weasyprint.text.fonts import FontConfiguration

from reports.pdf.document import Assets

_FOLDER = Path(matplotlib.get_data_path(), "fonts", "ttf")
_FACES = (
    ("Note Sans", "normal", "normal", "DejaVuSans.ttf"),
    ("Note Sans", "bold", "normal", "DejaVuSans-Bold.ttf"),
    ("Note Sans", "normal", "italic", "DejaVuSans-Oblique.ttf"),
    ("Note Sans", "bold", "italic", "DejaVuSans-BoldOblique.ttf"),
    ("Note Mono", "normal", "normal", "DejaVuSansMono.ttf"),
)
_NOT_PLAIN = re.compile(r"[^\t\n\r -~]")
_NO_GLYPH = re.compile(r"^\.notdef .*\(U\+([0-9A-F]+)\)$", re.DOTALL)


def font_faces(assets: Assets) -> str:
    return "".join(
        f'@font-face {{ font-family: "{family}"; font-weight: {weight}; font-style: {style}; '
        f"src: url({assets.add((_FOLDER / name).read_bytes(), 'font/ttf')}) }}"
        for family, weight, style, name in _FACES
    )


@cache
def _in_own_font() -> frozenset[int]:
    return frozenset(FT2Font(str(_FOLDER / _FACES[0][3])).get_charmap())


def with_missing_glyphs_named(html: str, fonts: FontConfiguration) -> str:
    """A character that no font on this machine has is written as its code point, such as [U+4E2D].

    An empty box would hide what was typed, and PDF/A forbids it.
    """
    missing = missing_glyphs(html, fonts)
    return html.translate({code: f"[U+{code:04X}]" for code in missing}) if missing else html


def missing_glyphs(text: str, fonts: FontConfiguration) -> set[int]:
    rare = {character for character in _NOT_PLAIN.findall(text) if ord(character) not in _in_own_font()}
    controls = {character for character in rare if character < "\xa0"}
    return {ord(character) for character in controls} | _without_glyph(rare - controls, fonts)


def _without_glyph(characters: set[str], fonts: FontConfiguration) -> set[int]:
    """Only drawing them tells, by WeasyPrint's warning, since Pango falls back on any font of the machine."""
    if not characters:
        return set()
    missing = set[int]()

    def note_missing(record: LogRecord) -> bool:
        missing.update(int(code, 16) for code in _NO_GLYPH.findall(record.getMessage()))
        return False

    trial = HTML(string=f"<p style='font-family: Note Sans'>{' '.join(characters)}")
    LOGGER.addFilter(note_missing)
    try:
        trial.write_pdf(font_config=fonts)
    finally:
        LOGGER.removeFilter(note_missing)
    return missing
