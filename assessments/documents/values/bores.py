"""The bore of a pipe: a length, or a nominal size such as `DN100`, `NPS 2` or `2" sch 10`."""

import re
from contextlib import suppress

from assessments.documents.values.measures import in_unit
from odhweb.reading.numbers import Decimals, plain_signs, read_number
from odhweb.reading.problems import Refused
from odhweb.reading.quantities import LENGTH
from odhweb.reading.wording import quoted

NPS_OF_DN = {
    **{6: 0.125, 8: 0.25, 10: 0.375, 15: 0.5, 20: 0.75, 25: 1, 32: 1.25, 40: 1.5, 50: 2, 65: 2.5, 80: 3},
    **{90: 3.5, 100: 4, 125: 5, 150: 6, 550: 22, 750: 30},
    **{dn: dn / 25 for dn in (200, 250, 300, 350, 400, 450, 500, 600)},
}
# A size with no schedule has the thinnest wall that it is made with, and so its widest bore.
_THINNEST_FIRST = ("5S", "10S")
INCHES = r"""(?:"|''|”|′′|in\.?|inch(?:es)?)"""
_NOMINAL = re.compile(
    rf"(?:DN[ -]?(?P<dn>\d+)|(?P<before>NPS[ -]?)?(?P<nps>[\d.,][\d.,/ -]*?) ?{INCHES}?(?P<after> ?NPS)?)"
    r"(?:[ ,/]*PN ?\d+)?"
    r"(?:[ ,]*(?:sch(?:ed(?:ule)?)?\.?[ -]?(?P<schedule>\d+S?|STD|X?XS)|(?P<weight>STD|X?XS)))?",
    re.IGNORECASE,
)
_read_length = in_unit(LENGTH, "m")


def read_bore(text: str, decimals: Decimals) -> float:
    """In metres. Inches alone are a length, and no nominal size.

    >>> [round(read_bore(size, Decimals.POINT), 4) for size in ('2"', '2" sch 10', "NPS 2", "DN50 sch 40")]
    [0.0508, 0.0548, 0.057, 0.0525]
    """
    found = _NOMINAL.fullmatch(plain_signs(text))
    schedule = found and (found["schedule"] or found["weight"])
    if not found or not (found["dn"] or found["before"] or found["after"] or schedule):
        return _read_length(text, decimals)
    nps = NPS_OF_DN.get(int(found["dn"]), 0) if found["dn"] else _inches(found["nps"], decimals)
    from fluids.piping import nearest_pipe

    for each in [schedule.upper()] if schedule else _THINNEST_FIRST:
        with suppress(ValueError):
            # Its annotation says int, and its tables hold fractions too.
            pipe = nearest_pipe(NPS=nps, schedule=each)  # type: ignore[arg-type]
            return float(f"{pipe[1]:.6g}")
    raise Refused(f"{quoted(text)} is not a pipe of ASME B36.10 or B36.19. Give its bore, such as 26.6 mm.")


def _inches(text: str, decimals: Decimals) -> float:
    return read_number(re.sub(r"(?<=\d)-(?=\d+/)", " ", text.strip()), decimals)
