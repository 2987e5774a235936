"""Ways of writing that only the note's dense pages need."""

from django import template

from assessments.display.figures import co2_text, percent_text, phi_text

register = template.Library()


@register.filter
def unbroken(text: str) -> str:
    """Keeps a figure and its unit on one line."""
    return text.replace(" ", "\xa0")


@register.filter
def breakable(text: str) -> str:
    """A figure too long for its cell then breaks before its "×", and not inside its exponent."""
    return text.replace("\xa0×", " ×")


@register.filter
def probability(value: float) -> str:
    """Near 1, with enough digits to tell it from 1."""
    return f"{value:.6g}" if value >= 0.1 else phi_text(value)


@register.filter
def oxygen_number(fraction: float | None) -> str:
    """For a column whose heading has the per cent sign."""
    return percent_text(fraction).removesuffix("\xa0%")


@register.filter
def co2_number(fraction: float) -> str:
    return co2_text(fraction).replace("\xa0", "").removesuffix("%")
