"""How often, as people say it: `weekly`, `1 in 100 years`, and the `24 h` of `5 lb/24 h`."""

import re

from odhweb.reading.numbers import Decimals, plain_signs, split_number
from odhweb.reading.problems import Refused
from odhweb.reading.units import ratio
from odhweb.reading.wording import quoted

_PERIODS = {
    "hourly": "hour",
    "daily": "day",
    "weekly": "week",
    "fortnightly": "2 weeks",
    "monthly": "month",
    "quarterly": "3 months",
    "semiannual": "6 months",
    "semiannually": "6 months",
    "halfyearly": "6 months",
    "annual": "year",
    "annually": "year",
    "yearly": "year",
    "biennial": "2 years",
    "biennially": "2 years",
}
_TIMES = {"once": "1", "one": "1", "twice": "2"}
_ADVERB = rf"(?:(?:semi|half|bi|tri)[- ]?)?(?:{'|'.join(_PERIODS)})"
_ENDS_IN_ADVERB = re.compile(rf"(?<![a-z-]){_ADVERB}$", re.IGNORECASE)
_STARTS_WITH_WORD = re.compile(
    rf"(?P<times>{'|'.join(_TIMES)})(?= |/\d|/[a-z]+$)|(?=every |each |{_ADVERB}$)", re.IGNORECASE
)
_IN_WORDS = {"two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "twelve": 12}
_EVERY_SO_MANY = re.compile(
    rf"(?:every )?(?P<count>[1-9]\d*(?:[.,]\d+)?|{'|'.join(_IN_WORDS)})(?P<joint> ?- ?| ?)"
    r"(?P<adverb>hourly|daily|weekly|monthly|yearly)",
    re.IGNORECASE,
)
_PER = re.compile(
    r"^(?:x ?)?(?P<noun>(?:times?|failures?|events?|demands?|fatality|fatalities|(?:air )?(?:ex)?changes?) )?"
    r"(?:/|per\b|(?:in[ -])?(?:every|each)\b|in\b-?|an? (?=[a-z]))(?: an? (?=[a-z]))?(?P<other> other\b)?",
    re.IGNORECASE,
)
_JOINED_TO_ADVERB = re.compile(rf"\d ?- ?{_ADVERB}$", re.IGNORECASE)
_ONE_OVER = re.compile(r"1 ?/ ?(\d+ ?[a-zA-Z]+)")
_DIVISOR = re.compile(r"(?:/|\bper\b|\bevery\b)[ (]*(?=[.,]?\d)", re.IGNORECASE)
_ENDS_IN_NUMBER = re.compile(r"(?:^|[ @])\d+ ?$")
_SPAN = re.compile(r"(?:every )?(?P<count>\d[\d.,]*(?:e[+-]?\d+)?)[ -]*(?P<unit>[a-z]+)", re.IGNORECASE)
_SPELLINGS = {
    "hour": "h hr hrs hour hours hourly",
    "day": "d day days daily",
    "week": "wk wks week weeks weekly",
    "month": "mo mos month months monthly",
    "year": "y yr yrs year years yearly",
}
_WORD = re.compile(r"(?:million )?([^\W\d_]+)")


def how_often(interval: str) -> str:
    """An interval that was read as one, to follow “is tested”.

    >>> [how_often(each) for each in ("1 month", "6 month", "6-monthly", "every 1.5 yr", "4000 h")]
    ['every month', 'every 6 months', 'every 6 months', 'every 1.5 years', 'every 4000 hours']
    >>> [how_often(each) for each in ("weekly", "3 /yr", "2 times a year", "1 in 2 years", "2x yearly")]
    ['weekly', '3 /yr', '2 times a year', '1 in 2 years', '2x yearly']
    """
    if not (span := _SPAN.fullmatch(interval.strip())):
        return interval
    count, word = span["count"], span["unit"].lower()
    unit = next((name for name, words in _SPELLINGS.items() if word in words.split()), None)
    if unit is None:
        return f"every {count} {span['unit']}"
    return f"every {unit}" if count == "1" else f"every {count} {unit}s"


def starts_with_frequency_word(text: str) -> bool:
    return bool(_STARTS_WITH_WORD.match(text) or _EVERY_SO_MANY.fullmatch(text))


def split_frequency(text: str, decimals: Decimals, *, is_interval: bool = False) -> tuple[float, str]:
    """As `split_number`, with words for how often turned into a number and a `/`.

    `6-monthly` is every six months. So is `6 monthly` as an interval, but as a rate that is six a month:
    each is the reading that gives the higher risk.

    >>> split_frequency("twice a year", Decimals.POINT), split_frequency("every 4 months", Decimals.POINT)
    ((2.0, '/ year'), (1.0, '/ 4 months'))
    """
    every = _EVERY_SO_MANY.fullmatch(plain_signs(text))
    if every and (is_interval or "-" in every["joint"] or text[0].isalpha()):
        count = _IN_WORDS.get(every["count"].lower(), every["count"])
        return 1.0, f"/ {count} {_PERIODS[every['adverb'].lower()]}"
    if _JOINED_TO_ADVERB.search(plain_signs(text)):
        raise _two_ways(text)
    if is_interval and (part := _ONE_OVER.fullmatch(plain_signs(text))):
        raise Refused(
            f"{quoted(text)} may be once in {part[1]}, or a fraction. "
            f"Write “every {part[1]}”, or the time with decimals."
        )
    if text[:1].isalpha() and (word := _STARTS_WITH_WORD.match(plain := plain_signs(text))):
        number, unit = float(_TIMES[(word["times"] or "once").lower()]), plain[word.end() :].lstrip()
    else:
        number, unit = split_number(text, decimals)
    if unit.startswith("/"):
        return number, unit
    if adverb := _ENDS_IN_ADVERB.search(unit):
        period = _PERIODS.get(re.sub("[- ]", "", adverb[0].lower()))
        if period is None:
            raise _two_ways(text)
        unit = f"{unit[: adverb.start()]}/{period}"
    if per := _PER.match(unit):
        unit = f"{per['noun'] or ''}/{'2' if per['other'] else ''} {unit[per.end() :].lstrip()}"
    return number, unit


def _two_ways(text: str) -> Refused:
    return Refused(
        f"{quoted(text)} means different things to different people. "
        "Write it out, as in “twice a week” or “every 2 weeks”."
    )


def without_divisors(text: str, number: float, unit: str, decimals: Decimals) -> tuple[float, str]:
    """The same quantity with no number in its denominator.

    >>> without_divisors("6 lb/24 h", 6, "lb/24 h", Decimals.POINT)
    (0.25, 'lb/h')
    """
    position = 0
    while slash := _DIVISOR.search(unit, position):
        before, position = unit[: slash.start()], slash.end()
        if slash[0][0] == "/" and _ENDS_IN_NUMBER.search(before):
            continue  # a fraction, as in `over 1/2 h`
        divisor, after = split_number(unit[position:], decimals)
        if not _counts_exposure(after):
            continue
        if not divisor:
            raise Refused(f"{quoted(text)} divides by zero.")
        number, unit, position = number / divisor, f"{before.rstrip()}/{after}", len(before.rstrip())
    return number, unit


def _counts_exposure(unit: str) -> bool:
    word = _WORD.match(unit)
    try:
        return bool(word and any(ratio(word[1], target) for target in ("h", "demand", "m")))
    except Refused:
        return False
