"""The single values of an approval on paper."""

import math
import re
import unicodedata
from collections.abc import Mapping

from assessments.documents.gases import KNOWN_GASES, known_parts, plain_names
from assessments.documents.schema.area import CODE_IN_WORDS, CODE_PATTERN
from assessments.documents.values.fluids import WELDING_GAS, read_gas, usual_name, why_not_assessed
from odhweb.reading.limits import MEGABYTE, character_fault
from odhweb.reading.numbers import plain_signs, split_number
from odhweb.reading.problems import Refused
from odhweb.reading.wording import nearest, quoted

MAX_PDF_BYTES = 25 * MEGABYTE
LONGEST_NAME = 200
LONGEST_CODE = 64
MAX_GASES = 30

_CLASS = re.compile(
    r"(?:ODH[ -]?)?(?:(?:class|classe|klasse)[ -]?)?([0-4])(?:[.,]0+)?(?:E\+?0+)?", re.IGNORECASE
)
_PER_HOUR = re.compile(
    r"(?:fatalities|deaths|1)? ?(?:(?:/|per) ?(?:h|hr|hour)|(?:h|hr)\^?-1)|", re.IGNORECASE
)
_BETWEEN_GASES = re.compile(r"[;\n|&]|,(?!\d)|(?<!\d),| (?:and|und|et|y|e) ", re.IGNORECASE)


def read_line(value: object, longest: int = LONGEST_NAME) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise Refused("This must be text.")
    text = " ".join(unicodedata.normalize("NFC", str(value)).split())
    if len(text) > longest:
        raise Refused(f"This has {len(text):,} characters; the most is {longest}.")
    if fault := character_fault(text, controls=False):
        raise Refused(fault)
    return text


def read_code(value: object) -> str:
    code = read_line(value, LONGEST_CODE)
    if not re.fullmatch(CODE_PATTERN, code):
        raise Refused(f"{quoted(code)} is not a code. {CODE_IN_WORDS}")
    return code


def is_class(text: str) -> bool:
    return bool(_CLASS.fullmatch(unicodedata.normalize("NFKC", text).strip()))


def read_class(value: object) -> int:
    """
    >>> [read_class(value) for value in (0, "ODH 1", "Class 2", "3.0")]
    [0, 1, 2, 3]
    """
    if found := _CLASS.fullmatch(unicodedata.normalize("NFKC", str(value)).strip()):
        return int(found[1])
    raise Refused(f"{quoted(value)} is not a class from 0 to 4.")


def read_phi(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise Refused("Give a number per hour, such as 2e-8.")
    phi, unit = split_number(str(value))
    if not _PER_HOUR.fullmatch(plain_signs(unit).strip()):
        raise Refused(f"Give φ per hour, and not in {quoted(unit)}.")
    if not math.isfinite(phi) or phi < 0:
        raise Refused("φ is a number that is not negative, such as 2e-8.")
    return phi


def read_gases(value: object, own_names: Mapping[str, str] | None = None) -> list[str]:
    """A gas that the program cannot calculate is kept as typed, unless it may be a slip for one that it can.

    >>> read_gases("LN2, Ar/CO2 80/20; propane")
    ['argon', 'CO2', 'nitrogen', 'propane']
    """
    texts = value if isinstance(value, list) else [value]
    if len(texts) > MAX_GASES:
        raise Refused(f"An area has at most {MAX_GASES} gases.")
    names = [usual_name(name, own_names or {}) for text in texts for name in _names_in(text)]
    for name in names:
        if not known_parts(name) and not why_not_assessed(name):
            _refuse_a_slip(name)
    return plain_names(names)


def _names_in(text: object) -> list[str]:
    if not isinstance(text, str):
        raise Refused("Name each gas as text, such as nitrogen or Ar/CO2 80/20.")
    whole = read_line(text, 1000)
    names = [whole] if known_parts(whole) else [read_line(name) for name in _BETWEEN_GASES.split(text)]
    return [name for name in names if name.lower() not in ("", "-", "–", "—", "n/a", "none")]


def _refuse_a_slip(name: str) -> None:
    if WELDING_GAS.fullmatch(name):
        read_gas(name)
    within = [gas for word in re.split(r"[\s/+(),:-]+", name) if word for gas in known_parts(word)]
    near = nearest(name, KNOWN_GASES)
    if within or (near and near[0].lower() == name[0].lower() and abs(len(near) - len(name)) <= 1):
        meant = quoted(", ".join(dict.fromkeys(within)) or near)
        raise Refused(f"{quoted(name)} is not a known gas, and a search would miss it. Did you mean {meant}?")


def check_pdf(data: bytes) -> None:
    """The file is kept and handed back, and never opened, so one with a password will do."""
    if len(data) > MAX_PDF_BYTES:
        raise Refused(f"The PDF is larger than the limit of {MAX_PDF_BYTES // MEGABYTE} MB.")
    if b"%PDF-" not in data[:1024]:
        raise Refused("The file is not a PDF." if data else "The file is empty.")
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-2048:]:
        raise Refused("The PDF is cut short. Copy or scan it again.")
