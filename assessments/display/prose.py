"""The engineer's discussion: its headings, and its Markdown as HTML that can run and load nothing."""

import re

import nh3
from markdown_it import MarkdownIt

from assessments.documents.schema import DISCUSSION
from assessments.documents.values.shapes import capitalised

DISCUSSION_HEADINGS = {name: capitalised(key.words) for name, key in DISCUSSION.keys.items()}

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"]).disable("image")


def markdown_html(text: str) -> str:
    """Headings start at the fourth level, since the text stands under a heading of the page."""
    tokens = _MARKDOWN.parse(text)
    for token in tokens:
        if token.type in ("heading_open", "heading_close"):
            token.tag = f"h{min(int(token.tag[1]) + 3, 6)}"
    html = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    return nh3.clean(html, url_schemes={"http", "https", "mailto"})


def as_markdown(text: str) -> str:
    """Markdown that shows this very text, whatever names are in it."""
    return re.sub(r"([\\`*_\[\]<>#|~&])", r"\\\1", text.replace("\n", " "))
