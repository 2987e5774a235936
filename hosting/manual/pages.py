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
# Any other page follows these.
_FIRST = (
    "your-room",
    "equipment",
    "first-assessment",
    "moving-in",
    "tables",
    "what-if",
    "neighbours",
    "tunnels",
    "reviewing",
    "in-force",
    "oversight",
    "door",
    "areas",
    "note",
    "method",
    "standards",
    "failure-rates",
    "document-format",
    "api",
    "operating",
    "accounts",
)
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
    html: str
    headings: tuple[Heading, ...]

    @property
    def title(self) -> str:
        return self.headings[0].text


@cache
def pages() -> dict[str, Page]:
    found = sorted(FOLDER.glob("*.md"), key=lambda file: ((*_FIRST, file.stem).index(file.stem), file.stem))
    return {file.stem: _page(file) for file in found}


@cache
def pictures() -> dict[str, Path]:
    return {file.name: file for file in (FOLDER / "images").glob("*") if file.is_file()}


def _page(file: Path) -> Page:
    tokens = _MARKDOWN.parse(file.read_text(encoding="utf-8"))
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
    return Page(file.stem, html, tuple(headings))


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
