"""Numbers as people type them: 3,660 · 3 660 · 1,5 · 1 1/2 · 1×10⁻⁹. Nothing is evaluated."""

import re
import unicodedata
from collections.abc import Iterable
from enum import Enum
from math import gcd

from odhweb.reading.problems import Refused
from odhweb.reading.wording import quoted

LONGEST_TEXT = 120
# Wide enough for any real input, and narrow enough that no product of a few inputs overflows.
LARGEST = 1e15
SMALLEST = 1e-40


class Decimals(Enum):
    """How a file marks decimals, which decides what `1,500` and `1.500` are."""

    POINT = "point"  # 1500 and 1.5
    COMMA = "comma"  # 1.5 and refused: in a typed file a point may still be a decimal mark
    COMMA_LOCALE = "comma locale"  # 1.5 and 1500: a spreadsheet wrote every number the same way
    MIXED = "mixed"  # both refused


_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("″“”", '"')
    | dict.fromkeys("′‘’", "'")
    | dict.fromkeys("·⋅∙•", "*")
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff\u00ad", "")
    | {"×": "x"}
)
_SUPERSCRIPTS = re.compile("[⁺⁻⁰¹²³⁴-⁹]+")
_VULGAR_FRACTION = re.compile(r"(\d[ -]?)?([¼-¾⅐-⅞])")
# A space may group thousands, but a line break or a tab parts two numbers.
_BREAK_BETWEEN_NUMBERS = re.compile(r"(?<=\d) *[\t-\r\x85\u2028\u2029]\s*(?=\d)")
_BREAK = " ↵ "
_IS_RATE = re.compile(r"$|/|per\b|[a-z]+\^?-1", re.IGNORECASE)
_IS_HALVED = re.compile(r"""["']|(?:in|inch(?:es)?|ft|foot|feet|h|hr|hours?)\b""", re.IGNORECASE)
_FINEST_HALVING = 64

_POWER_OF_TEN = r"10 ?(?:\^|\*\*) ?\(?(?P<{}>[+-]?\d+)\)?"
_NUMBER = re.compile(
    r"(?P<sign>[+-]?) ?(?:"
    rf"{_POWER_OF_TEN.format('power')}"
    r"|10(?P<lowered>-[1-9])(?= ?(?:$|/ ?[a-zA-Z]|per |[a-z]+\^?-1))"  # an exponent that is no longer raised
    r"|(?:(?P<whole>\d+)[ -])?(?P<over>\d+) ?/ ?(?P<under>\d+)(?![\d.,^]|[eE][+-]?\d)"
    r"|(?P<digits>[1-9]\d{0,2}(?:[ ']\d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*(?:\.(?![\d.]))?|[.,]\d+)"
    rf"(?: ?[eE] ?(?P<exponent>[+-]?\d+)| ?[xX*] ?(?:{_POWER_OF_TEN.format('times')}|10(?P<flat>-\d+)))?"
    r")",
    re.ASCII,
)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_THREE_DECIMALS = re.compile(r"[.,]\d{3}(?!\d)")
_GROUPED = {
    ",": re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?"),
    ".": re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?"),
}
# Digits that follow a caret, or a letter other than the x of `4x3`, belong to a unit or an exponent.
_NUMBER_IN_TEXT = re.compile(
    r"(?:(?<![\w^.,])|(?<=[xX]))(?:[1-9]\d{0,2}(?:[ ']\d{3})+(?!\d))?[\d.,]*\d"
    r"(?P<power> ?(?:[eE](?= ?[+-]?\d)|[xX*](?= ?10(?: ?\^| ?\*\*|-\d))))?"
)


def plain_signs(text: str) -> str:
    """The text with typographic minus signs, superscripts, fractions and spaces in their keyboard form."""
    if not text.isascii():
        text = _SUPERSCRIPTS.sub(lambda match: f"^{match[0]}", text)
        text = _VULGAR_FRACTION.sub(lambda match: f"{(match[1] or ' 0')[:2].rstrip(' -')} {match[2]}", text)
        text = unicodedata.normalize("NFKC", text.translate(_SIGNS)).translate(_SIGNS)
    if not text.isprintable():
        text = _BREAK_BETWEEN_NUMBERS.sub(_BREAK, text)
    return " ".join(text.split())


def split_number(text: str, decimals: Decimals = Decimals.POINT) -> tuple[float, str]:
    """The number that `text` starts with, and what follows it.

    >>> split_number("1 1/2 in")
    (1.5, 'in')
    """
    if len(text) > LONGEST_TEXT:
        raise Refused(f"{quoted(text)} is too long for a number: the limit is {LONGEST_TEXT} characters.")
    plain = plain_signs(text)
    if _BREAK in plain:
        raise Refused(f"{quoted(plain)} holds two numbers, each on its own line. Give each its own row.")
    match = _NUMBER.match(plain)
    if not match:
        raise Refused(f"{quoted(text)} does not start with a number.")
    if digits := match["digits"]:
        exponent = match["exponent"] or match["times"] or match["flat"]
        mantissa = _with_decimal_point(digits, decimals, scientific=bool(exponent))
        value, is_zero = float(f"{mantissa}e{exponent or 0}"), not mantissa.strip("0.")
    elif power := match["power"] or match["lowered"]:
        value, is_zero = float(f"1e{power}"), False
    else:
        value = _fraction(text, match)
        is_zero = not value
    if not is_zero and not SMALLEST <= value <= LARGEST:
        raise Refused(f"{quoted(text)} is too {'large' if value > 1 else 'small'} to be meant.")
    rest = plain[match.end() :]
    if rest[:1] == "-" and rest[1:2].isalpha():  # a 160-liter dewar
        rest = rest[1:]
    return -value if match["sign"] == "-" and value else value, rest.lstrip()


def _fraction(text: str, match: re.Match[str]) -> float:
    """A slash also parts two ratings, as in `200/300 bar`. So only the usual fractions are read."""
    over, under, unit = int(match["over"]), int(match["under"]), match.string[match.end() :].lstrip(" -")
    is_reduced = over < under and gcd(over, under) == 1
    if match["whole"]:
        is_meant = is_reduced and under <= _FINEST_HALVING
    elif over == 1:
        is_meant = under > 0
    elif _IS_RATE.match(unit):
        is_meant = (is_reduced and not unit) or (over < under and match["under"].strip("0") == "1")
    else:
        is_meant = is_reduced and _FINEST_HALVING % under == 0 and bool(_IS_HALVED.match(unit))
    if not is_meant:
        raise Refused(
            f"{quoted(text)} has two figures, {match['over']} and {match['under']}. Which one is meant? "
            "Give that alone, or write a fraction with decimals."
        )
    return int(match["whole"] or 0) + over / under


def read_number(text: str, decimals: Decimals = Decimals.POINT) -> float:
    """A number with nothing after it."""
    value, rest = split_number(text, decimals)
    if rest:
        raise Refused(f"{quoted(text)} is not a plain number.")
    return value


def decimals_of(texts: Iterable[str]) -> Decimals:
    """The decimal mark that the numbers in `texts` show beyond doubt."""
    different = set(texts)
    if "," not in decimal_marks(text for text in different if "," in text):
        return Decimals.POINT
    return Decimals.MIXED if "." in decimal_marks(different) else Decimals.COMMA


def decimal_marks(texts: Iterable[str]) -> set[str]:
    return {mark for text in texts if "," in text or "." in text for mark in _marks_in(text) if mark}


def without_powers(text: str) -> str:
    """The text less its numbers like `1.00E-09`."""
    return _NUMBER_IN_TEXT.sub(lambda number: "" if number["power"] else number[0], plain_signs(text))


def plain_spelling(text: str, decimals: Decimals) -> str:
    """The same quantity with decimal points and no grouping, so that it reads alike in any file.

    >>> plain_spelling("1,125 in", Decimals.COMMA), plain_spelling("1,125 in", Decimals.POINT)
    ('1.1250 in', '1125 in')
    """

    def respell(match: re.Match[str]) -> str:
        power = match["power"] or ""
        digits = _with_decimal_point(match[0].removesuffix(power), decimals, scientific=bool(power))
        return digits + ("0" if not power and _EITHER_WAY.fullmatch(digits) else "") + power

    if len(text) > LONGEST_TEXT or ("," not in text and "." not in text):
        return text
    return _NUMBER_IN_TEXT.sub(respell, plain_signs(text))


def as_typed(value: float, decimals: Decimals) -> str:
    """Five figures of a value, as its file would have them typed.

    >>> as_typed(176.5733, Decimals.POINT), as_typed(4.641, Decimals.COMMA), as_typed(18580.4, Decimals.POINT)
    ('176.57', '4,6410', '18580')
    """
    digits = f"{float(f'{value:.5g}'):.12g}"
    digits += "0" * bool(_EITHER_WAY.fullmatch(digits))
    return digits.replace(".", ",") if decimals is Decimals.COMMA else digits


def reads_either_way(text: str) -> bool:
    """Whether the text holds a number like `1,500`, whose value depends on the rest of its file."""
    if not _THREE_DECIMALS.search(text):
        return False
    numbers = _NUMBER_IN_TEXT.finditer(plain_signs(text[:LONGEST_TEXT]))
    return any(_EITHER_WAY.fullmatch(number[0]) for number in numbers)


def _marks_in(text: str) -> set[str | None]:
    numbers = _NUMBER_IN_TEXT.finditer(plain_signs(text[:LONGEST_TEXT]))
    return {_mark(number[0].removesuffix(number["power"] or ""), bool(number["power"])) for number in numbers}


def _mark(digits: str, scientific: bool) -> str | None:
    """The decimal mark that these digits prove, if they prove one."""
    if _EITHER_WAY.fullmatch(digits):
        return digits[-4] if scientific else None
    for group, mark in (",.", ".,"):
        if _GROUPED[group].fullmatch(digits):
            return mark
    marks = [c for c in digits if c in ".,"]
    return marks[0] if len(marks) == 1 else None


def _with_decimal_point(digits: str, decimals: Decimals, *, scientific: bool) -> str:
    if decimals is Decimals.POINT and digits.replace(".", "", 1).isdigit():
        return digits
    mark = _mark(digits, scientific)
    if mark is None and _EITHER_WAY.fullmatch(digits):
        if decimals is Decimals.MIXED or (decimals is Decimals.COMMA and "." in digits):
            whole, part = digits[:-4], digits[-3:]
            raise Refused(
                f"{quoted(digits)} can be read two ways, where commas may mark decimals. "
                f"Write {whole}{part}, or {digits}0 for the smaller value."
            )
        mark = "." if decimals is Decimals.POINT else ","
    if mark is None and ("," in digits or "." in digits):
        raise Refused(f"{quoted(digits)} is not a number: check its commas and points.")
    return "".join("." if c == mark else c for c in digits if c.isdigit() or c == mark)
