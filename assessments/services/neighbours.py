"""The φ that an area takes from each neighbour that it names.

It is the highest approved φ of any of the neighbour's modes. That holds what the neighbour took from
others, so where a chain of names leads back to the area, the shares on that ring are taken out, and each
other area of the ring is added once, with its own φ. A space of a neighbour holds no φ but that
neighbour's own, so a chain ends at it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial
from math import fsum
from typing import Any

from django.conf import settings

from assessments.calculation.standards.definitions import STANDARDS
from assessments.documents.neighbours import (
    FIGURES,
    Contribution,
    Unavailable,
    bare,
    is_neighbour,
    neighbours_in,
    with_contributions,
)
from assessments.documents.schema.area import AREA
from assessments.documents.values.shapes import Reading
from assessments.models import LIVE_STATES, Area, OperatingMode, State
from assessments.services.area_codes import area_coded
from assessments.services.area_status import snapshot_of
from assessments.services.paper import standard_on_paper
from assessments.services.records import revision_in_force
from assessments.status.snapshot import ModeRating
from odhweb.accounts.access import roles_in
from odhweb.accounts.models import User
from odhweb.reading.problems import Refused
from odhweb.reading.wording import quoted, suggestion

# With ventilation, and without.
Phis = tuple[float, float]


@dataclass(frozen=True, slots=True)
class _Taken:
    """What a mode of an approved revision took from a neighbour, or from one of its spaces."""

    mode: str
    area: Area
    phis: Phis
    is_of_space: bool


@dataclass(frozen=True, slots=True)
class _ApprovedMode:
    phis: Phis
    taken: list[_Taken]


class Neighbours:
    """The site's approvals, each read once. Make a new one for each request or job."""

    def __init__(self) -> None:
        self.area = cache(_area_coded)
        self._modes = cache(self._read_modes)
        self._taken = cache(self._read_taken)
        self._space_phis = cache(self._read_space_phis)
        self._upstream = cache(self._find_upstream)

    def filled(self, tree: Any, user: User | None = None) -> Any:
        """With each neighbour's present code and figures, or `Unavailable`. A user must be its reader."""
        if not any(neighbours_in(tree)):
            return tree
        details = tree.get("area")
        own = self.area(str(details.get("code"))) if isinstance(details, dict) else None
        return with_contributions(tree, partial(self._of_mode, own, user))

    def _of_mode(
        self, own: Area | None, user: User | None, entries: list[Contribution]
    ) -> list[Contribution]:
        named = [self.area(str(entry["area"])) for entry in entries]
        spaces = [_space_of(entry) for entry in entries]
        pairs = list(zip(named, spaces, strict=True))
        counted, filled = {own, *(area for area, space in pairs if not space)}, []
        for position, (entry, (area, space)) in enumerate(zip(entries, pairs, strict=True)):
            try:
                if area is None:
                    raise Refused(
                        "This site has no area with this code. For one elsewhere, give its φ and no area."
                    )
                if area == own:
                    raise Refused("This is the area itself. Name another.")
                if (area, space) in pairs[:position]:
                    raise Refused(f"This mode names {area.code} twice. Keep one.")
                if user and not self._may_name(user, own, area):
                    raise Refused(
                        f"You have no role in the division of {area.code}, so you cannot read its φ. "
                        "Ask for the role of viewer there, or give its φ and no area."
                    )
                phis = self._space_phis(area, space) if space else self._phis(area, own, counted)
                texts = (f"{phi:.10g} /h".replace("e-0", "e-") for phi in phis)
                filled.append(entry | {"area": area.code} | dict(zip(FIGURES, texts, strict=True)))
            except Refused as refusal:
                filled.append(bare(entry) | {"area": Unavailable(str(refusal))})
        return filled

    def _may_name(self, user: User, own: Area | None, area: Area) -> bool:
        """Once an area names a neighbour, all who work on that area have its φ anyway."""
        if settings.PUBLIC_STATUS or user.is_superuser or roles_in(user, area.division_id):
            return True
        if own is None or not roles_in(user, own.division_id):
            return False
        return any(self.area(entry["area"]) == area for _, entry in _named_by(own, *LIVE_STATES))

    def _phis(self, area: Area, own: Area | None, counted: set[Area | None]) -> Phis:
        parts, waiting = [], [area]
        while waiting:
            modes, rests = self._modes(waiting.pop()), []
            for mode in modes:
                ring = [each for each in mode.taken if self._comes_from(own, each)]
                rests.append([max(0.0, mode.phis[s] - fsum(each.phis[s] for each in ring)) for s in (0, 1)])
                further = [each.area for each in ring if each.area not in counted]
                counted.update(further)
                waiting += further
            parts.append([max(side) for side in zip(*rests, strict=True)])
        return fsum(part[0] for part in parts), fsum(part[1] for part in parts)

    def _comes_from(self, own: Area | None, taken: _Taken) -> bool:
        return taken.area == own if taken.is_of_space else own in self._upstream(taken.area)

    def _find_upstream(self, area: Area) -> set[Area]:
        """The area, and every one whose φ reaches it."""
        found, by_a_space, waiting = {area}, set(), [area]
        while waiting:
            taken = self._taken(waiting.pop())
            by_a_space |= {each.area for each in taken if each.is_of_space}
            new = {each.area for each in taken if not each.is_of_space} - found
            found |= new
            waiting += new
        return found | by_a_space

    def _read_taken(self, area: Area) -> list[_Taken]:
        return [
            _Taken(mode, other, (_number(entry[FIGURES[0]]), _number(entry[FIGURES[1]])), "space" in entry)
            for mode, entry in _named_by(area, State.APPROVED)
            if (other := self.area(entry["area"]))
        ]

    def _read_space_phis(self, area: Area, name: str) -> Phis:
        self._modes(area)  # It refuses an area with no φ.
        approved = revision_in_force(area)
        modes = approved.record.content["result"]["modes"] if approved else []
        spaces = [space for mode in modes for space in mode.get("spaces", [])]
        found = [space for space in spaces if space["name"] == name]
        if not found:
            advice = suggestion(name, list(dict.fromkeys(space["name"] for space in spaces)))
            raise Refused(f"The approval of {area.code} has no space named {quoted(name)}.{advice}")
        return (
            max(space["with_ventilation"]["phi"] for space in found),
            max(space["without_ventilation"]["phi"] for space in found),
        )

    def _read_modes(self, area: Area) -> list[_ApprovedMode]:
        modes = snapshot_of(area).get("approved", {}).get("modes", [])
        if not modes or any(mode.get("phi") is None for mode in modes):
            why = "is retired" if area.retired_at else "has no approval"
            why = "was approved on paper without a φ for each mode" if modes else why
            raise Refused(f"{area.code} {why}, so it has no φ to take. Give a φ and no area, or remove this.")
        return [
            _ApprovedMode(
                (mode["phi"] or 0.0, _unventilated_phi(area, mode)),
                [each for each in self._taken(area) if each.mode == mode["name"]],
            )
            for mode in modes
        ]


def with_neighbours(tree: Any, user: User | None = None) -> Any:
    return Neighbours().filled(tree, user)


def _space_of(entry: Contribution) -> str:
    space = entry.get("space")
    return "" if space is None else str(space).strip()


def _area_coded(text: str) -> Area | None:
    try:
        code, _ = AREA.fields["code"].read(text, (), Reading({}))
    except Refused:
        return None
    return area_coded(code)


def _named_by(area: Area, *states: State) -> Iterator[tuple[str, Contribution]]:
    modes = OperatingMode.objects.filter(assessment__area=area, assessment__state__in=states)
    for name, entries in modes.values_list("name", "external"):
        yield from ((name, entry) for entry in entries or [] if is_neighbour(entry))


def _number(text: str) -> float:
    return float(text.removesuffix(" /h"))


def _unventilated_phi(area: Area, mode: ModeRating) -> float:
    """Paper gives at most a class without ventilation. A higher one counts with the most that it allows."""
    if mode["phi_without_ventilation"] is not None:
        return mode["phi_without_ventilation"]
    phi, odh_class = mode["phi"] or 0.0, mode["odh_class_without_ventilation"]
    if odh_class is None or odh_class <= mode["odh_class"]:
        return phi
    standards = STANDARDS["feshm-5064"], standard_on_paper(area)
    return max(phi, *([*each.class_limits, 1.0][min(odh_class, each.highest_class)] for each in standards))
