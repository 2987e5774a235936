"""The manual's Markdown as HTML, with links that stay on this site."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from django.urls import reverse
from markdown_it import MarkdownIt
from markdown_it.token import Token

from odhweb.settings.environment import ASSETS_DIR

FOLDER = ASSETS_DIR / "docs"
# Each reader's pages, in their order.
_READERS = {
    "For someone with a room": "your-room",
    "For an engineer with a plant": "first-assessment equipment tables tunnels what-if method findings "
    "document-format validation",
    "For a safety officer": "today reviewing note in-force oversight door areas moving-in standards "
    "failure-rates",
    "For whoever runs the site": "operating upgrading accounts audit-log performance",
    "For a programmer": "api epics public architecture",
}
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_TO_A_PAGE = re.compile(r"([\w-]+)\.md(#.*)?")


@dataclass(frozen=True, slots=True)
class Heading:
    level: int
    text: str
    anchor: str


@dataclass(frozen=True, slots=True)
class Page:
    name: str
    reader: str
    html: str
    headings: tuple[Heading, ...]

    @property
    def title(self) -> str:
        return self.headings[0].text


@cache
def pages() -> dict[str, Page]:
    return {name: _page(name, reader) for reader, names in _READERS.items() for name in names.split()}


@cache
def pictures() -> dict[str, Path]:
    return {file.name: file for file in (FOLDER / "images").glob("*") if file.is_file()}


def _page(name: str, reader: str) -> Page:
    tokens = _MARKDOWN.parse((FOLDER / f"{name}.md").read_text(encoding="utf-8"))
    headings: list[Heading] = []
    for index, token in enumerate(tokens):
        if token.type == "heading_open":
            headings.append(_heading(token, tokens[index + 1], headings))
        # The content security policy allows no style in place, and a column's alignment is one.
        token.attrs.pop("style", None)
        for child in token.children or ():
            _relink(child)
    html = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    html = html.replace("<table>", '<div class="table-scroll" tabindex="0"><table>')
    html = html.replace("</table>", "</table></div>").replace("<pre>", '<pre tabindex="0">')
    return Page(name, reader, html, tuple(headings))


def _heading(opening: Token, inline: Token, earlier: list[Heading]) -> Heading:
    """Its anchor is the one that a repository's viewer gives it."""
    text = "".join(child.content for child in inline.children or ())
    anchor = plain = re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")
    if repeats := sum(each.text == text for each in earlier):
        anchor = f"{plain}-{repeats}"
    opening.attrSet("id", anchor)
    return Heading(int(opening.tag[1]), text, anchor)


def _relink(token: Token) -> None:
    if token.type == "image":
        token.attrSet("src", reverse("manual-picture", args=[Path(str(token.attrGet("src"))).name]))
    if token.type != "link_open":
        return
    target = str(token.attrGet("href"))
    if found := _TO_A_PAGE.fullmatch(target):
        token.attrSet("href", reverse("manual-page", args=[found[1]]) + (found[2] or ""))
    elif not target.startswith(("#", "https://")):
        # A file of the source tree, which a site does not have.
        del token.attrs["href"]
