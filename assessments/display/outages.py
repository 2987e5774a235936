"""A mode's assessed outages as the rows of a table."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from typing import Any

# Of a large group of fans, a table lists the first few, each change of class, and all of them.
_UNITS_LISTED = 4
OUTAGES_NOTE = (
    "Each row has that one safeguard out for good, and external contributions without ventilation. "
    "With two or more out, or one that is not listed, the class without ventilation applies."
)


@dataclass(frozen=True, slots=True)
class OutageRow:
    safeguard: str
    # Such as "1 of 2"; empty where the mode has only one.
    units: str
    phi: float
    odh_class: int
    is_higher: bool

    @property
    def name(self) -> str:
        return f"{self.safeguard}, {self.units}" if self.units else self.safeguard


def outage_rows(mode: Mapping[str, Any]) -> list[OutageRow]:
    """As a status gives them: never below the mode's own figures, nor below those with fewer units out."""
    own, rows = mode["with_ventilation"], []
    for safeguard, group in groupby(mode.get("outages", []), itemgetter("safeguard")):
        outages, phi, odh_class = list(group), own["phi"], own["class"]
        total = outages[-1]["count"]
        for outage in outages:
            count, rises = outage["count"], outage["class"] > odh_class
            phi, odh_class = max(phi, outage["phi"]), max(odh_class, outage["class"])
            if rises or count <= _UNITS_LISTED or count == total:
                units = f"{count} of {total}" if total > 1 else ""
                rows.append(OutageRow(safeguard, units, phi, odh_class, odh_class > own["class"]))
    return rows


def outages_sentence(mode: Mapping[str, Any]) -> str:
    rows = outage_rows(mode)
    higher = [row.odh_class for row in rows if row.is_higher]
    if not higher:
        return "No single outage raises the class." if rows else ""
    verb = "raises" if len(higher) == 1 else "raise"
    return f"{len(higher)} of the {len(rows)} outages listed {verb} the class, at most to {max(higher)}."
