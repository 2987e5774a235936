"""The note, as a running worker renders it."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

import matplotlib
from django.conf import settings
from weasyprint import HTML
from weasyprint.text.fonts import FontConfiguration

from assessments.documents import check_document
from assessments.documents.record import content_of
from benchmark.documents import d0_hall
from benchmark.measuring import Measurement, median_seconds, ratio
from failurerates.shipped import shipped_library
from odhweb.canonical import canonical_json
from odhweb.collector import without_collecting_garbage
from reports.note.rendering import render_note
from reports.note.sections.rates import shipped_origins
from reports.note.subject import Subject
from reports.pdf.document import Pdf

_PROSE = (
    "A leak of helium or nitrogen pushes air out of the room, and the oxygen falls until the fans bring in "
    "as much as is lost. The engineer lists each part that can fail, how often it does so and how much gas "
    "it lets out. A reviewer then checks those figures against the drawings before anyone signs."
)
_ONE_DEWAR = {
    "format": "odh-assessment/1",
    "area": {"code": "LAB", "name": "Lab", "division": "PPD", "volume": "4 x 3 x 3 m"},
    "natural_ventilation": "0.25 ACH",
    "fans": [{"name": "Exhaust", "direction": "exhaust", "flow": "6 ACH", "unavailability": 0.003}],
    "equipment": [{"name": "Dewar", "kind": "dewar", "gas": "LN2", "size": "160 L", "fills": "52 /yr"}],
}
_FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")


def _plain_html(paragraphs: int) -> str:
    """Paragraphs of 100 words, on the note's paper, with its margins, font, size and spacing."""
    random, words = Random(0), _PROSE.split()
    text = "".join(f"<p>{' '.join(random.choices(words, k=100))}</p>" for _ in range(paragraphs))
    return (
        f"<style>@font-face {{ font-family: Plain; src: url({_FONT.as_uri()}) }}"
        f"@page {{ size: {settings.PAPER}; margin: 20mm 15mm 19mm 18mm }}"
        f"body {{ margin: 0; font: 8.6pt/1.42 Plain }} p {{ margin: 0 0 2mm }}</style>{text}"
    )


@without_collecting_garbage()
def _print_plain(html: str) -> int:
    """The yardstick: WeasyPrint alone, from HTML to an ordinary PDF. Returns the number of pages."""
    document = HTML(string=html).render(font_config=FontConfiguration())
    document.write_pdf()
    return len(document.pages)


def _full_pages(pages: int) -> str:
    """As many paragraphs as fit on them."""
    fitting, too_many = pages, 16 * pages
    while too_many - fitting > 1:
        middle = (fitting + too_many) // 2
        fitting, too_many = (
            (middle, too_many) if _print_plain(_plain_html(middle)) <= pages else (fitting, middle)
        )
    return _plain_html(fitting)


def _note_of(tree: dict[str, Any]) -> Callable[[], Pdf]:
    content = content_of(check_document(tree, shipped_library()))
    return partial(render_note, Subject(canonical_json(content), rate_origins=shipped_origins()))


def notes() -> Iterator[Measurement]:
    """The note's side is all from its record to its PDF: recalculation, plots, HTML, layout and writing."""
    dewar_note = _note_of(_ONE_DEWAR)
    pages = dewar_note().pages
    note, plain = median_seconds(dewar_note, partial(_print_plain, _full_pages(pages)), rounds=7)
    yield Measurement("One dewar's note, as a running worker renders it", note, "s", f"{pages} pages", aim=5)
    yield ratio("One dewar's note to a page of plain text", note, plain / pages, limit=30)
    large, small = median_seconds(_note_of(d0_hall(10)), _note_of(d0_hall(1)), rounds=3)
    yield ratio("Note of 490 rows to one of 49", large, small, limit=10)
