"""How far the jet from a leak is unfit to breathe, and what to do about it."""

from collections.abc import Mapping
from math import ceil, floor, log10
from typing import Any

from assessments.display.summary import event_name
from odhweb.reading.display import System, figure, shown

Json = Mapping[str, Any]

_MOST_LISTED = 12
_NOT_IN_PHI = "This is for a free jet, and is not counted in φ or the class."


def reach_text(reach_m: float, units: System) -> str:
    r"""Rounded up to two figures, since it is a distance to keep.

    >>> reach_text(1.3401, "si"), reach_text(8.5, "si"), reach_text(8.5, "us")
    ('1.4\xa0m', '8.5\xa0m', '28\xa0ft')
    """
    reach, unit = shown(reach_m, "m", units)
    step = 10 ** (floor(log10(reach)) - 1)
    return f"{figure(ceil(round(reach / step, 6)) * step)}\xa0{unit}"


def reach_advice(event: Json, units: System) -> str:
    reach = reach_text(event["reach_m"], units)
    limit = "18\xa0% oxygen" + " and 4\xa0% CO₂" * ("max_co2" in event["without_ventilation"])
    return (
        f"Keep this part at least {reach} from where people stand, or point it away from them. "
        f"Its jet is back to {limit} only at that distance. {_NOT_IN_PHI}"
    )


def jets_table(result: Json, units: System) -> dict[str, Any]:
    """The farthest jets, each row with its reach in its worst mode."""
    jets = [event for mode in result["modes"] for event in mode["events"] if event.get("reach_m")]
    by_row = {event["row"]: event for event in sorted(jets, key=lambda event: event["reach_m"])}
    ranked = sorted(by_row.values(), key=lambda event: (-event["reach_m"], event["row"]))
    rows = [
        {"number": event["row"] + 1, "name": event_name(event), "reach": reach_text(event["reach_m"], units)}
        for event in ranked[:_MOST_LISTED]
    ]
    advice = (
        "Keep each of these parts that far from where people stand, or point it away from them. Closer than "
        f"that, its jet has under 18\xa0% oxygen or over 4\xa0% CO₂. {_NOT_IN_PHI}"
    )
    if rest := ranked[_MOST_LISTED:]:
        advice += f" No other jet, of {len(rest):,}, reaches beyond {reach_text(rest[0]['reach_m'], units)}."
    return {"rows": rows, "advice": advice}
