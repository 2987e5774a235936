"""A mode's class with some safeguards out, and where one rating of it is above another."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from assessments.status.snapshot import AssessedOutage, ModeRating, PartRating, Step

Figure = TypeVar("Figure", int, float)
# By safeguard, how many of its units are out. None is all.
Out = Mapping[str, int | None]

NOTHING_OUT: Out = {}
# No assessed outage covers a safeguard with no name, so none is credited.
ALL_OUT: Out = {"": None}


def highest(figures: Iterable[Figure | None]) -> Figure | None:
    """If one figure is not known, neither is the highest."""
    listed = list(figures)
    known = [figure for figure in listed if figure is not None]
    return max(known) if known and len(known) == len(listed) else None


def rating_of(mode: Mapping[str, Any]) -> ModeRating:
    """Of a mode of `odh-result/1`."""
    rating = ModeRating(
        name=mode["name"],
        odh_class=mode["with_ventilation"]["class"],
        odh_class_without_ventilation=mode["without_ventilation"]["class"],
        phi=mode["with_ventilation"]["phi"],
        phi_without_ventilation=mode["without_ventilation"]["phi"],
    )
    if mode.get("outages"):
        rating["outages"] = assessed_outages(mode["outages"])
    if mode.get("places"):
        rating["places"] = part_ratings(mode["places"])
    if mode.get("spaces"):
        rating["spaces"] = part_ratings(mode["spaces"])
    return rating


def assessed_outages(outages: Iterable[Mapping[str, Any]]) -> list[AssessedOutage]:
    return [
        AssessedOutage(
            safeguard=each["safeguard"], count=each["count"], odh_class=each["class"], phi=each["phi"]
        )
        for each in outages
    ]


def part_ratings(parts: Iterable[Mapping[str, Any]]) -> list[PartRating]:
    return [
        PartRating(
            name=part["name"],
            odh_class=part["with_ventilation"]["class"],
            odh_class_without_ventilation=part["without_ventilation"]["class"],
        )
        for part in parts
    ]


def covering(mode: ModeRating, out: Out) -> list[AssessedOutage]:
    """A mode's outages that are no more than what is out, and none if they do not cover it.

    Where a mode runs fewer units than the area has, those that are out are taken to be the ones that it runs.
    """
    if len(out) != 1:
        return []
    [(safeguard, count)] = out.items()
    return [
        each
        for each in mode.get("outages", ())
        if each["safeguard"] == safeguard and (count is None or each["count"] <= count)
    ]


def figures_with(mode: ModeRating, out: Out) -> tuple[int | None, float | None]:
    """Class and φ: of the assessed outage, or else with no credit. More out never gives less."""
    if not out:
        return mode["odh_class"], mode["phi"]
    cases: list[tuple[int | None, float | None]] = [(mode["odh_class"], mode["phi"])]
    if not (assessed := covering(mode, out)):
        assessed = mode.get("outages", [])
        cases.append((mode["odh_class_without_ventilation"], mode["phi_without_ventilation"]))
    cases += [(each["odh_class"], each["phi"]) for each in assessed]
    return highest(case[0] for case in cases), highest(case[1] for case in cases)


def class_with(mode: ModeRating, out: Out) -> int | None:
    return figures_with(mode, out)[0]


def known_class_with(mode: ModeRating, out: Out) -> int:
    """Where a paper gives no class for an outage, the class is at least the mode's own."""
    return class_with(mode, out) or mode["odh_class"]


def space_classes(modes: Iterable[ModeRating], out: Out) -> dict[str, int]:
    """The highest over these modes. With a safeguard out, no space is credited with any."""
    classes: dict[str, int] = {}
    for space in (space for mode in modes for space in mode.get("spaces", ())):
        unaided = space["odh_class_without_ventilation"] if out else 0
        classes[space["name"]] = max(classes.get(space["name"], 0), space["odh_class"], unaided)
    return classes


@dataclass(frozen=True, slots=True)
class Rise:
    """`other_outage` holds those that must be out for it, where the class with today's does not rise."""

    mode: str
    odh_class: int
    space: str = ""
    other_outage: Out | None = None

    @property
    def is_of_the_area_now(self) -> bool:
        return self.other_outage is None and not self.space


def counterparts(signed: ModeRating, proposed: Sequence[ModeRating], *, replaces: bool) -> list[ModeRating]:
    """A revision that drops a mode leaves it unknown, so any of its modes may then apply."""
    same = [mode for mode in proposed if mode["name"] == signed["name"]]
    return same or (list(proposed) if replaces else [])


def rises(
    signed: Sequence[ModeRating], proposed: Sequence[ModeRating], out: Out, *, replaces: bool = False
) -> list[Rise]:
    """Each mode and space that `proposed` puts in a higher class, now or with some other safeguard out."""
    found: list[Rise] = []
    for mode in signed:
        if others := counterparts(mode, proposed, replaces=replaces):
            found += _rise_of(mode, others, out) + _rises_of_spaces(mode, others, out)
    return found


def reasons_for(
    found: Sequence[Rise], signed: Sequence[ModeRating], steps: Sequence[Step], out: Out
) -> list[str]:
    """Of the steps of a recalculation that raised any of these."""
    wanted = {(rise.mode, rise.space) for rise in found}
    return [
        step["reason"]
        for step, before in zip(steps, [signed, *(step["modes"] for step in steps)], strict=False)
        if any((rise.mode, rise.space) in wanted for rise in rises(before, step["modes"], out))
    ]


def class_now(found: Iterable[Rise]) -> int | None:
    return max((rise.odh_class for rise in found if rise.is_of_the_area_now), default=None)


def _rise_of(signed: ModeRating, others: list[ModeRating], out: Out) -> list[Rise]:
    def risen(case: Out) -> int:
        new = max(known_class_with(other, case) for other in others)
        return new if new > known_class_with(signed, case) else 0

    if now := risen(out):
        return [Rise(signed["name"], now)]
    cases: list[Out] = [NOTHING_OUT]
    if signed["odh_class_without_ventilation"] is not None:
        cases.append(ALL_OUT)
        cases += [{each["safeguard"]: each["count"]} for other in others for each in other.get("outages", ())]
    worst = max(cases, key=risen)
    return [Rise(signed["name"], risen(worst), other_outage=worst)] if risen(worst) else []


def _rises_of_spaces(signed: ModeRating, others: list[ModeRating], out: Out) -> list[Rise]:
    found: dict[str, Rise] = {}
    for case in (out, ALL_OUT, NOTHING_OUT):
        before = space_classes([signed], case)
        for name, new in space_classes(others, case).items():
            if new > before.get(name, 0):
                found.setdefault(name, Rise(signed["name"], new, name, None if case is out else case))
    return list(found.values())
