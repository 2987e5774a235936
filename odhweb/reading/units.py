"""The allow-list of unit spellings, and how they combine: `ft3/min`, `per m per h`, `h⁻¹`.

Sizes are exact fractions, so that a value read in the unit that it was typed in is unchanged.
"""

import re
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from odhweb.reading.problems import Refused
from odhweb.reading.wording import quoted

Dimension = frozenset[tuple[str, int]]


@dataclass(frozen=True, slots=True)
class Unit:
    size: Fraction
    dimension: Dimension


_INCH = Fraction("0.0254")
_FOOT = 12 * _INCH
_GALLON = 231 * _INCH**3
_LITRE = Fraction(1, 1000)
_POUND = Fraction("0.45359237")
_GRAVITY = Fraction("9.80665")
_MMHG = Fraction(101325, 760)
_HOUR = 3600
# Standard gas is counted in m³ at 70 °F. Normal volumes are at 0 °C, and Sm³ at 15 °C.
_STANDARD_KELVIN = Fraction("529.67") * 5 / 9
_NORMAL = _STANDARD_KELVIN / Fraction("273.15")
_METRIC_STANDARD = _STANDARD_KELVIN / Fraction("288.15")

# In a rate these only name what happens, and change nothing. No other unit may have them.
WHAT_IS_COUNTED = ("failure", "failures", "event", "events", "fatality", "fatalities", "time", "times")

_SPELLINGS: list[tuple[dict[str, int], dict[str, Fraction | int]]] = [
    ({"length": 1}, {
        "m meter meters metre metres": 1,
        "km": 1000,
        "dm": Fraction(1, 10),
        "cm centimeter centimeters centimetre centimetres": Fraction(1, 100),
        "mm millimeter millimeters millimetre millimetres": Fraction(1, 1000),
        "um μm micron microns": Fraction(1, 10**6),
        "in inch inches \"": _INCH,
        "mil mils thou": _INCH / 1000,
        "ft foot feet '": _FOOT,
        "yd yard yards": 3 * _FOOT,
    }),
    ({"length": 3}, {
        "l lt lts ltr ltrs liter liters litre litres": _LITRE,
        "mL ml cc ccm milliliter milliliters millilitre millilitres": _LITRE / 1000,
        "gal gals gallon gallons usgal": _GALLON,
        "cf cuft cft": _FOOT**3,
        "cbm kl kiloliter kiloliters kilolitre kilolitres": 1,
    }),
    ({"length": 3, "time": -1}, {
        "cfm acfm": _FOOT**3 / 60,
        "cfh acfh": _FOOT**3 / _HOUR,
        "cfs": _FOOT**3,
        "gpm": _GALLON / 60,
        "gph": _GALLON / _HOUR,
        "lpm": _LITRE / 60,
        "lph": _LITRE / _HOUR,
        "lps": _LITRE,
        "cmh": Fraction(1, _HOUR),
        "cmm": Fraction(1, 60),
    }),
    ({"gas": 1}, {
        "scf": _FOOT**3,
        "ncm": _NORMAL,
        "scm": _METRIC_STANDARD,
        "nl sl": _NORMAL * _LITRE,
    }),
    ({"gas": 1, "time": -1}, {
        "scfm": _FOOT**3 / 60,
        "scfh": _FOOT**3 / _HOUR,
        "scfs": _FOOT**3,
        "scfd": _FOOT**3 / (24 * _HOUR),
        "slpm slm nlpm": _NORMAL * _LITRE / 60,
        "slph nlph": _NORMAL * _LITRE / _HOUR,
        "sccm": _NORMAL * _LITRE / 60_000,
    }),
    ({"mass": 1}, {
        "kg kgs kilogram kilograms": 1,
        "g gm gram grams": Fraction(1, 1000),
        "t tonne tonnes": 1000,
        "lb lbs lbm pound pounds": _POUND,
    }),
    ({"time": 1}, {
        "ms msec": Fraction(1, 1000),
        "s sec secs second seconds": 1,
        "min mins minute minutes": 60,
        "h hr hrs hour hours": _HOUR,
        "d day days": 24 * _HOUR,
        "wk wks week weeks": 168 * _HOUR,
        "mo mos month months": 730 * _HOUR,
        "y yr yrs year years a annum": 8760 * _HOUR,
    }),
    ({"time": -1}, {"fit": Fraction(1, 10**9 * _HOUR), "fpmh": Fraction(1, 10**6 * _HOUR)}),
    ({"demand": 1}, {"demand demands dem": 1}),
    ({"air change": 1}, {"ac": 1}),
    ({"gas": 1, "length": -3}, {"stp": _NORMAL}),
    ({"air change": 1, "time": -1}, {"ach acph": Fraction(1, _HOUR)}),
    ({"diameter to wall": 1, "time": -1}, {"weldrate": Fraction(1, _HOUR)}),
    ({"pressure": 1}, {
        "pa pascal": 1,
        "hpa mbar millibar": 100,
        "kpa": 1000,
        "MPa Mpa MPA mpa": 10**6,
        "bar bars": 10**5,
        "atm atmosphere atmospheres": 101325,
        "psi": _POUND * _GRAVITY / _INCH**2,
        "mmhg torr": _MMHG,
        "inhg": _MMHG * Fraction("25.4"),
        "inwc": _GRAVITY * 1000 * _INCH,
        "mmwc": _GRAVITY,
        "kgfsqcm": _GRAVITY * 10**4,
    }),
    ({"power": 1}, {"w watt watts": 1, "mW": Fraction(1, 1000), "kw": 1000}),
    ({"power": 1, "time": 1}, {"j": 1, "kj": 1000, "btu": Fraction("1055.056")}),
    ({"share": 1}, {"% percent pct": Fraction(1, 100), "ppm ppmv": Fraction(1, 10**6)}),
    ({}, {f"1 {' '.join(WHAT_IS_COUNTED)}": 1, "million": 10**6}),
]  # fmt: skip

_UNITS = {
    spelling: Unit(Fraction(size), frozenset(dimension.items()))
    for dimension, sizes in _SPELLINGS
    for spellings, size in sizes.items()
    for spelling in spellings.split()
}
# In these the case of the m decides between a thousandth and a million, and G may be gallons.
_CASE_MATTERS = {"mPa", "ML", "Ml", "Mm", "G"}

_PHRASES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in [
        (r"\*\*", "^"),
        (r"''", '"'),
        (r"(?<=[a-z])\.(?![a-z\d])", ""),
        (r"^(?:(?:1 ?)?/ ?|per )(?:h|hr|hour) ?[*x]? ?\(?d ?/ ?t\)?$", "weldrate"),
        (r"\b(?:cubic|cu)[ .]+([a-z]+)", r"\1^3"),
        (r"\b(?:square |sq[ .]*)([a-z]+)", r"\1^2"),
        (r"\b(?:nm|normal (?:m|met(?:er|re)s?)) ?\^?3", "ncm"),
        (r"\b(?:sm|(?:std|standard) (?:m|met(?:er|re)s?)) ?\^?3", "scm"),
        (r"\b(?:sft|(?:std|standard) (?:ft|foot|feet)) ?\^?3", "scf"),
        (r"\b(?:std|standard|normal) (?:l|lit(?:er|re)s?)\b", "sl"),
        (r"\bus gal", "gal"),
        (r"\b(mm|in)(?:ch(?:es)?)? ?(?:of )?(?:hg|mercury)\b", r"\1hg"),
        (r"\b(mm|in)(?:ch(?:es)?)? ?(?:of )?(?:h2o|w\.?[cg]|water)\b", r"\1wc"),
        (r"\b(?:(?:air[ -])?(?:ex)?changes?\b|(?:room )?vol(?:ume)?s?(?= ?(?:/|per )))", "ac"),
        (r"\bk(?:gf?|p) ?(?:/|per) ?cm ?\^?2", "kgfsqcm"),
        (r"^([^/]+?) ?((?:/|\bper\b).+?) (?:at )?\(?stp\)?$", r"\1 stp \2"),
        (r"\bat stp\b", "stp"),
        (r"^(?:vol(?:ume)?[ .-]*%|%[ (-]*(?:(?:by )?vol(?:ume)?|v/v)\)?|%)(?: ?(?:o2|oxygen))?$", "%"),
        (r"(?<![\d.])(?:10\^6|1e\+?0?6)(?!\d)", " million "),
        (r"\b(?:per|on(?= demand)|(?<=\S )(?:an?|each|every)(?= (?:min|hour|day|week|month|year)))\b", "/"),
    ]
]
_METRIC = re.compile(
    r"(?<![a-z])(?:[kdcmnsuμ]?m|[kmns]?l|cmm|ltr?s?|[ns]?lp[smh]|slm|s?ccm?|[ns]cm|cbm|sqm|cmh|kgs?|gm?|t|k|k?w"
    r"|(?:[kmh]?pa|(?:m|milli)?bars?)(?:[gad]|abs|absolute|gau?ge|diff)?|kgf|kp"
    r"|[a-z]*(?:met(?:er|re)|lit(?:er|re)|gram|tonne|micron|pascal|watt)s?)(?![a-z])",
    re.IGNORECASE,
)
_TERM = re.compile(
    r"(?:[ (]|[*.-](?! *[*./-]))*(?P<slash>/)?[ (]*(?P<name>[^\W\d_]+|[%\"']|1(?= ?/))"
    r"(?: ?\^ ?\(?(?P<power>[+-]?[1-3])|(?P<bare>-?[1-3]))?(?!\d)[ )]*"
)


@lru_cache(maxsize=1024)
def read_unit(text: str) -> Unit:
    """A unit with keyboard signs only. All that follows the first `/` or `per` divides."""
    spelled = text
    for pattern, replacement in _PHRASES:
        spelled = pattern.sub(replacement, spelled)
    size, side, position = Fraction(1), 1, 0
    dimension: Counter[str] = Counter()
    names = []
    while position < len(spelled):
        term = _TERM.match(spelled, position)
        unit = _named(term["name"]) if term else None
        if term is None or unit is None or (position == 0 and spelled[0] in "*.-"):
            raise Refused(f"{quoted(text)} is not a known unit.")
        side = -1 if term["slash"] else side
        power = side * int(term["power"] or term["bare"] or 1)
        size *= unit.size**power
        for base, exponent in unit.dimension:
            dimension[base] += exponent * power
        position = term.end()
        names.append((term["name"].lower(), power, bool(term["slash"])))
    if not Fraction(1, 10**20) < size < 10**12 or not _has_no_idle_term(names, dimension):
        raise Refused(f"{quoted(text)} is not a known unit.")
    return Unit(size, frozenset(item for item in dimension.items() if item[1]))


def _has_no_idle_term(terms: list[tuple[str, int, bool]], dimension: Counter[str]) -> bool:
    """Terms that cancel, as in `kg/h h`, or that count nothing, as in `5 kg times`, would be dropped unseen.

    Each term is its name, its power and whether a slash stands before it.
    """
    signs: dict[Dimension, set[bool]] = {}
    for position, (name, power, has_slash) in enumerate(terms):
        if name == "million" and position and not has_slash:
            return False
        if name in WHAT_IS_COUNTED:
            is_rate = min(dimension.values(), default=0) < 0 and max(dimension.values()) <= 0
            if not (is_rate and not has_slash and abs(power) == 1) and not (has_slash and name == "event"):
                return False
        elif unit := _UNITS.get(name):
            signs.setdefault(unit.dimension, set()).add(power > 0)
    return all(len(each) == 1 for kind, each in signs.items() if kind)


def names_metric_unit(text: str) -> bool:
    """
    >>> names_metric_unit("153,600 m3"), names_metric_unit("1,500 scfm")
    (True, False)
    """
    return bool(_METRIC.search(text))


def _named(name: str) -> Unit | None:
    return None if name in _CASE_MATTERS else _UNITS.get(name) or _UNITS.get(name.lower())


@lru_cache(maxsize=1024)
def ratio(unit: str, target: str) -> float | None:
    """How many of `target` make one `unit`; None where they measure different things.

    >>> ratio("ft", "in"), ratio("ft", "s")
    (12.0, None)
    """
    given, wanted = read_unit(unit), read_unit(target)
    if given.dimension != wanted.dimension and unit.lower() == "ccm":
        given = read_unit("cc/min")  # cm³ in German, and cm³/min on a flow meter
    return float(given.size / wanted.size) if given.dimension == wanted.dimension else None
