"""The program's own sentences in SI. They are written, and stored, in US units.

What stands in “curly quotes” is a user's text, and stays. A user's prose must never pass through here.
"""

import re
from collections.abc import Iterator
from fractions import Fraction

from odhweb.reading.display import System, converted_figure, figure
from odhweb.reading.units import ratio
from odhweb.reading.wording import listed

# For each US unit: the unit that measures it, the SI unit, and that as it is typed.
_IN_SI = {
    "scfm": ("scfm", "Nm3/h", "Nm^3/h"),
    "scf": ("scf", "Nm3", "Nm^3"),
    "cfm": ("cfm", "m^3/h", "m^3/h"),
    "ft^3": ("ft^3", "m^3", "m^3"),
    "ft³": ("ft^3", "m^3", "m^3"),
    "ft": ("ft", "m", "m"),
    "in": ("in", "mm", "mm"),
    "gal/h": ("gal/h", "L/h", "L/h"),
    "gal": ("gal", "L", "L"),
    "gpm": ("gpm", "L/min", "L/min"),
    "psig": ("psi", "bar", "barg"),
    "psia": ("psi", "bar", "bara"),
    "psi": ("psi", "kPa", "kPa"),
    "mmHg": ("mmHg", "kPa", "kPa"),
}
_UNITS = "|".join(map(re.escape, [*_IN_SI, "°F"]))
_NUMBER = r"\d+/\d+|\d+(?:,\d{3})*(?:\.\d+)?"
_FIGURE = re.compile(
    rf"(?<![\w.,/])(?P<number>{_NUMBER})(?:\s×\s10(?P<power>[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+))?(?P<space>\s)"
    rf"(?P<unit>{_UNITS})(?![\w^/])"
)
_RANGE = re.compile(rf"(between (?:{_NUMBER}))(?= and (?:{_NUMBER})(\s(?:{_UNITS}))\b)")
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_BEFORE_AN_EXAMPLE = re.compile(r"\b(?:such as|as in) (?:(?!\. ).)*$", re.IGNORECASE)
# A refusal's choice of units, whose US ones are left out: converted, they would offer another number.
_CHOICES = re.compile(r"(Add one, as in |Use a unit such as )(.+?)(?=\.(?: |$))")
_ENDS_IN_A_US_UNIT = re.compile(rf"(?:^| )(?:{_UNITS}|in\^2)$")
_PHRASES = {
    "psig and barg are gauge; psia and bar are absolute": "barg is gauge; bar and bara are absolute",
    "write psig or barg": "write barg",
    "write scf or ": "write Nm³ or ",
}


def in_units(sentence: str, system: System, *, is_example: bool = False) -> str:
    """A figure after “such as” or “as in” is an example: it has two digits, and can be typed.

    >>> in_units("“EF-1, 900 cfm” moves 1,800 cfm. Give a flow such as 729 scfm.", "si")
    '“EF-1, 900 cfm” moves 3,058 m³/h. Give a flow such as 1100 Nm^3/h.'
    """
    if system != "si":
        return sentence
    return "".join(part if is_quoted else _in_si(part, is_example) for is_quoted, part in _parts(sentence))


def _parts(sentence: str) -> Iterator[tuple[bool, str]]:
    """A name may itself hold quotes, so they are counted."""
    depth = 0
    for part in re.split("([“”])", sentence):
        depth = max(0, depth + (part == "“") - (part == "”"))
        yield depth > 0, part


def _in_si(text: str, is_example: bool) -> str:
    for us, si in _PHRASES.items():
        text = text.replace(us, si)
    text = _RANGE.sub(r"\1\2", _CHOICES.sub(_metric_choices, text))
    return _FIGURE.sub(lambda found: _converted(found, is_example), text)


def _metric_choices(found: re.Match[str]) -> str:
    kept = [each for each in re.split(", | or ", found[2]) if not _ENDS_IN_A_US_UNIT.search(each)]
    return found[1] + listed(kept) if kept else found[0]


def _converted(found: re.Match[str], is_example: bool) -> str:
    text, unit, space = found.string, found["unit"], found["space"]
    is_example = is_example or bool(_BEFORE_AN_EXAMPLE.search(text, 0, found.start()))
    # “class 1 in this mode” and “1 in 20 years” have no inches.
    if unit == "in" and not (is_example and text[found.end() :][:1] in ("", ".", ",")):
        return found[0]
    power = int((found["power"] or "0").translate(_LOWERED))
    try:
        value = float(Fraction(found["number"].replace(",", ""))) * 10.0**power
    except (ZeroDivisionError, OverflowError):
        return found[0]
    if unit == "°F":
        return f"{figure((value - 32) * 5 / 9, 3)}{space}°C"
    given, target, typed = _IN_SI[unit]
    factor = ratio(given, target)
    assert factor is not None
    if is_example:
        return f"{float(f'{value * factor:.2g}'):.12g}{space}{typed}"
    before, after = text[: found.start()].lower(), text[found.end() :]
    is_least = before.endswith(("at least ", "needs ")) or after.startswith((" or higher", " or more"))
    is_most = before.endswith(("at most ", "up to ")) or after.startswith((" or lower", " or less"))
    return f"{converted_figure(value, factor, is_least - is_most)}{space}{typed.replace('^3', '³')}"
