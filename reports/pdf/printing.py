"""WeasyPrint, cut off from disk and network, writing PDF/A-3."""

import re
import threading
from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache
from typing import Any

import pydyf
from django.template.loader import render_to_string
from django.utils import timezone
from weasyprint import CSS, HTML, Attachment
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from odhweb.accounts.site import site_settings
from reports.pdf.document import Assets, EmbeddedFile, Pdf
from reports.pdf.fonts import font_faces, missing_glyphs, with_missing_glyphs_named

# Pango's font maps are not safe to share between threads, and a web process prints signs.
_one_at_a_time = threading.Lock()

_LONG_TEXT = re.compile(r"(?<=>)[^<]{1500,}")
_PIECE_OF_A_WORD = re.compile(r"(?:&#?\w+;|[^\s&]){60}")


class AssetFetcher(URLFetcher):  # type: ignore[misc]
    """Serves what the program put in `assets`, and `data:` addresses. Any other is left unfetched."""

    def __init__(self, assets: Assets) -> None:
        super().__init__(allowed_protocols=("data",))
        self.assets = assets

    def fetch(self, url: str, headers: object = None) -> URLFetcherResponse:
        if url not in self.assets.by_address:
            return super().fetch(url)
        data, media_type = self.assets.by_address[url]
        return URLFetcherResponse(url, data, {"Content-Type": media_type})


@cache
def _stylesheet(names: tuple[str, ...], paper: str) -> CSS:
    return CSS(string="".join(render_to_string(name, {"paper": paper}) for name in names))


def print_pdf(
    html: str,
    *,
    stylesheets: Iterable[str],
    assets: Assets,
    embedded: Sequence[EmbeddedFile] = (),
    when_laid_out: Callable[[int], object] = lambda pages: None,
) -> Pdf:
    """`stylesheets` are names of templates. `when_laid_out` is told the number of pages."""
    fetcher, now = AssetFetcher(assets), timezone.now()
    attachments = [
        Attachment(
            url=file.address,
            url_fetcher=fetcher,
            name=file.name,
            description=file.description,
            relationship=file.relationship,
            created=now,
            modified=now,
        )
        # A PDF's tree of names must be in order.
        for file in sorted(embedded, key=lambda file: file.name.encode())
    ]
    with _one_at_a_time:
        fonts = FontConfiguration()
        faces = CSS(string=font_faces(assets), url_fetcher=fetcher, font_config=fonts)
        options = {
            "stylesheets": [faces, _stylesheet(tuple(stylesheets), site_settings().paper)],
            "pdf_variant": "pdf/a-3b",
            "attachments": attachments,
        }
        page = HTML(string=with_missing_glyphs_named(_with_long_words_cut(html), fonts), url_fetcher=fetcher)
        document = page.render(font_config=fonts, **options)
        when_laid_out(len(document.pages))
        return Pdf(document.write_pdf(finisher=_list_each_file_once, **options), len(document.pages))


@lru_cache(maxsize=64)
def unprintable(text: str) -> str:
    """Those of its characters that no font of this machine has."""
    with _one_at_a_time:
        return "".join(map(chr, sorted(missing_glyphs(text, FontConfiguration()))))


def _with_long_words_cut(html: str) -> str:
    """Breaking one word over many lines takes quadratic time, and people paste whole images as text."""
    return _LONG_TEXT.sub(lambda text: _PIECE_OF_A_WORD.sub(r"\g<0><wbr>", text[0]), html)


def _list_each_file_once(document: object, pdf: Any) -> None:
    """WeasyPrint names each embedded file twice among the associated files."""
    if "AF" in pdf.catalog:
        pdf.catalog["AF"] = pydyf.Array(dict.fromkeys(pdf.catalog["AF"]))
