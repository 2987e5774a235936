"""The parts of the warnings' sentences."""

from collections.abc import Mapping, Sequence

from assessments.status.ratings import ALL_OUT, Out, Rise, covering
from assessments.status.situation import Situation
from assessments.status.snapshot import CORRECTIONS, NEIGHBOURS, NEWER_RATES
from odhweb.reading.wording import listed

REASONS = {
    CORRECTIONS: "corrections to the program or its libraries",
    NEWER_RATES: "newer failure rates",
    NEIGHBOURS: "a neighbour's present φ",
}
_MOST_NAMED = 4


def reasons_in_words(reasons: Sequence[str]) -> str:
    return " and ".join(REASONS[reason] for reason in reasons)


def units_in_words(safeguard: str, count: int | None) -> str:
    return f"{safeguard} ({count} of its units)" if count else safeguard


def outage_class_in_words(here: Situation) -> str:
    """Which class applies while a safeguard is out."""
    covered = [bool(covering(mode, here.out)) for mode in here.possible_modes]
    if not any(covered):
        return "class without ventilation"
    return "class assessed for this outage" + ("" if all(covered) else ", or else that without ventilation,")


def rises_in_words(rises: Sequence[Rise], modes: Sequence[Mapping[str, object]]) -> str:
    """The highest first. A sign has room for only a few."""
    ordered = sorted(rises, key=lambda rise: (rise.other_outage is not None, -rise.odh_class))
    has_one_mode = len({*(mode["name"] for mode in modes), *(rise.mode for rise in rises)}) == 1
    parts = [
        f"class {rise.odh_class}"
        + (f" in the space “{rise.space}”" if rise.space else "")
        + ("" if has_one_mode else f" in the mode “{rise.mode}”")
        + _case_in_words(rise.other_outage)
        for rise in ordered[:_MOST_NAMED]
    ]
    if rest := ordered[_MOST_NAMED:]:
        parts.append(f"up to class {max(rise.odh_class for rise in rest)} in {len(rest)} more")
    return listed(parts, "and")


def _case_in_words(out: Out | None) -> str:
    if out is None:
        return ""
    if not out:
        return " once every safeguard works"
    return " if its safeguards fail" if out == ALL_OUT else f" with “{next(iter(out))}” out of service"
