"""A sign's phrases, each in the direction of its script."""

import re

from django import template
from django.utils.html import escape, format_html
from django.utils.safestring import mark_safe

from assessments.calculation.standards.definitions import Standard
from assessments.display.sign_words import SignWords, direction_of
from assessments.documents.schema.sign import BLANK

register = template.Library()
register.filter("direction", direction_of)

_GROUPED_DIGITS = re.compile(r"\+?\d[\d ()/-]*\d")
_IN_BOLD = ("mode", "gases")


@register.simple_tag(takes_context=True)
def say(context: template.Context, name: str, blank: object = "") -> str:
    """A phrase has one blank at most."""
    words: SignWords = context["words"]
    phrase = words.phrase(name)
    direction = direction_of(BLANK.sub("", phrase))
    value = words.gases(blank) if isinstance(blank, list) else str(blank)
    # WeasyPrint orders mixed directions rightly only within one run of text.
    is_one_way = direction == direction_of(value) == "ltr"
    filled = BLANK.sub(
        lambda found: format_html("<b>{}</b>" if is_one_way and found[1] in _IN_BOLD else "{}", value),
        escape(phrase),
    )
    return format_html('<span class="said" dir="{}">{}</span>', direction, mark_safe(filled))


@register.filter
def reworded(text: str, words: SignWords) -> str:
    return words.reworded(text)


@register.filter
def numbers_kept(text: str) -> str:
    """After right-to-left text, the groups of a telephone number would otherwise swap places."""
    is_mixed = "rtl" in map(direction_of, text)
    return _GROUPED_DIGITS.sub("\u202a\\g<0>\u202c", text) if is_mixed else text


@register.filter
def said(text: str) -> str:
    return format_html('<span class="said" dir="{}">{}</span>', direction_of(text), numbers_kept(text))


@register.simple_tag
def font_fault(standard: Standard) -> str:
    """Why its signs cannot be printed on this machine, if so."""
    text = "".join(SignWords(standard).own_texts())
    if text.isascii():
        return ""
    from reports.pdf.printing import unprintable

    if not (missing := unprintable(text)):
        return ""
    named = ", ".join(f"{character} (U+{ord(character):04X})" for character in missing[:5])
    more = f" and {len(missing) - 5} more" if missing[5:] else ""
    return (
        f"No font on the server has {named}{more}, which the standard's wording uses. An administrator must "
        "install one that does, such as fonts-noto-core or fonts-noto-cjk, and restart the site."
    )
