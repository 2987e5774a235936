"""How each kind of part is proposed to fail, and what a list's words suggest."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from assessments.documents.editing.piping import FULL_BORE, TableRate
from assessments.documents.schema import Document

# FESHM 4240 gives a valve's leak no size. This is the one that it gives a flange's.
_ASSUMED_LEAK = "10 mm^2"
_OPENS = "feshm-5064/valve-relief/premature-open"
_LEAVES_THE_AREA = re.compile(
    r"(?:to )?(?:(?:(?:relief|vent|safety|recovery|collection|exhaust|suction|helium|he|lp|flare) )*header"
    r"|vent (?:line|stack)|stack|outside|outdoors)(?: [a-z]?\d+| [a-z])?",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class _Failure:
    """`hole` is for a rate whose table gives none. One that `vents` leaves by the part's outlet."""

    mode: str
    key: str
    hole: str = FULL_BORE
    vents: bool = False
    assumed: str = ""

    def is_kept_in(self, failure: Document) -> bool:
        return (failure.get("failure_mode"), failure.get("failure_rate")) == (self.mode, self.key)


@dataclass(frozen=True, slots=True)
class Kind:
    """`words` finds it in a list's name for a type."""

    title: str
    words: str
    failures: tuple[_Failure, ...]


_NO_SIZE = "The size of its {} is an assumption: the library gives none."
_BODY = (
    _Failure("external leak", "feshm-4240/valve/leak", _ASSUMED_LEAK, assumed=_NO_SIZE.format("leak")),
    _Failure("rupture", "feshm-4240/valve/rupture"),
)
_AS_A_RELIEF = "The library has no rate for a burst disc, so that of a relief valve is assumed."

# The first whose words are found is proposed.
KINDS = {
    "burst-disc": Kind(
        "Burst disc",
        r"(?:burst\w*|rupture) ?dis[ck]|berstscheibe|\b(?:rd|bd|pse)\b",
        (_Failure("bursts", _OPENS, vents=True, assumed=_AS_A_RELIEF),),
    ),
    "relief": Kind(
        "Relief valve",
        r"relie[fv]|safety|sicherheits|\b(?:psv|prv|srv|rv|trv|sv)\b",
        (_Failure("opens", _OPENS, vents=True), *_BODY),
    ),
    "valve": Kind(
        "Valve",
        r"valve|ventil\b|control|manual|pneumatic|solenoid|motori[sz]ed|\b(?:hand|check|non.?return|ball|gate|globe"
        r"|needle|butterfly|shut.?off|isolation|on.?off|hv|cv|pv|xv|nrv)\b",
        _BODY,
    ),
    "reinforced-flange": Kind(
        "Flange with a metal or spiral-wound gasket",
        r"(?=.*flange).*(?:reinforced|metal|spiral|conflat|\bcf\b)",
        (
            _Failure("leak", "feshm-4240/flange-reinforced/leak"),
            _Failure("rupture", "feshm-4240/flange-reinforced/rupture"),
        ),
    ),
    "soft-flange": Kind(
        "Flange with a soft gasket",
        "flange|flansch",
        (
            _Failure("leak", "feshm-4240/flange-soft/leak"),
            _Failure("gasket blowout", "feshm-4240/flange-soft/blowout", assumed=_NO_SIZE.format("blowout")),
            _Failure("rupture", "feshm-4240/flange-soft/rupture"),
        ),
    ),
}


def kind_of(type_name: str) -> str:
    """Empty where its name suggests none.

    >>> [kind_of(name) for name in ("Control, pneumatic", "Safety valve", "Rupture disk", "Bayonet")]
    ['valve', 'relief', 'burst-disc', '']
    """
    return next((name for name, kind in KINDS.items() if re.search(kind.words, type_name.casefold())), "")


def failures_of(kind: str, table_rate: Callable[[str], TableRate]) -> list[Document]:
    rates = ((failure, table_rate(failure.key)) for failure in KINDS[kind].failures)
    return [
        {"failure_mode": failure.mode, "failure_rate": rate.key, "hole": rate.leak_area or failure.hole}
        | ({"vents": True} if failure.vents else {})
        for failure, rate in rates
    ]


def leaves_the_area(outlet: str) -> bool:
    """Only what can mean nothing else: “Atmosphere” and “Vent” may be the room.

    >>> [leaves_the_area(text) for text in ("Header", "Vent header 2", "Atmosphere", "No header")]
    [True, True, False, False]
    """
    return bool(_LEAVES_THE_AREA.fullmatch(outlet))


def assumed_in(answer: Document, failure: Document) -> str:
    """What the proposal assumed, if this failure of a type's answer is still the proposed one."""
    proposed = KINDS[answer["kind"]].failures if "kind" in answer else ()
    return next((each.assumed for each in proposed if each.is_kept_in(failure)), "")
