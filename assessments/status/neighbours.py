"""When an area's hazard is above the approved φ, which is what its neighbours have taken from it."""

from assessments.status.ratings import NOTHING_OUT, figures_with, space_classes
from assessments.status.situation import Situation
from assessments.status.snapshot import NeighbourDoubt
from assessments.status.times import BEGINNING
from assessments.status.warnings import KINDS, warnings_of

_FOUND_IN_THE_ROOM = ("alarm-below-prediction", "conditions-broken", "condition-overdue", "capillary-cell")


def doubts_from(neighbour: Situation) -> list[NeighbourDoubt]:
    """For all time. What that area has from its own neighbours is left out, so a ring cannot feed itself."""
    doubts, last = [], ""
    for moment in (BEGINNING, *neighbour.moments):
        then = neighbour.at(moment)
        if (why := _why(then)) != last:
            doubts.append(
                NeighbourDoubt(area=then.area.code, since=then.moment if moment > BEGINNING else "", why=why)
            )
            last = why
    return doubts


def _why(there: Situation) -> str:
    reasons = []
    modes, out = there.signed, there.out
    if space_classes(modes, out) != space_classes(modes, NOTHING_OUT) or any(
        figures_with(mode, out)[1] != mode["phi"] for mode in modes
    ):
        reasons.append("a safeguard there is out of service")
    rises = [
        *there.recalculated_rises,
        *(rise for each in there.pending for rise in there.pending_rises(each)),
    ]
    has_failed = there.snapshot.get("recalculation", {}).get("has_failed")
    is_in_doubt = has_failed or warnings_of(
        there, [kind for kind in KINDS if kind.code in _FOUND_IN_THE_ROOM]
    )
    if is_in_doubt or any(rise.other_outage is None for rise in rises):
        reasons.append("its class may be higher than was signed")
    if "closure" in there.snapshot:
        reasons.append("it is closed after an oxygen alarm")
    return ", and ".join(reasons)
