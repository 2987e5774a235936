"""Areas by building. A building is no record of its own: it is the areas that name it."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from django.db.models import Q, QuerySet
from django.utils import timezone

from assessments.models import Area
from assessments.operation.services.status import CLOSED, status_of
from assessments.services.area_status import snapshot_of
from assessments.status.current import Status
from assessments.status.ratings import highest
from odhweb.accounts.access import Visitor, readable_divisions

_THE_WORD = re.compile(r"^(?:building|bldg|bld)(?![a-z])\W*(?:(?:no|nr)\b\W*)?|\s+(?:building|bldg)\.?$")
_NUMBER = re.compile(r"[-−]?\d+")
_IN_USE = Q(retired_at=None) | CLOSED


def building_key(name: str) -> str:
    """The same for the usual ways to write one building, so that no area is left off its sheet.

    >>> {building_key(name) for name in ("7", "Building 7", "bldg. no. 07", "Bldg7")}
    {'7'}
    >>> building_key("IB-1") == building_key("ib 1"), building_key("1-2") == building_key("12")
    (True, False)
    """
    folded = unicodedata.normalize("NFKC", name).casefold().strip()
    parts = re.findall(r"\d+|[^\W\d_]+", _THE_WORD.sub("", folded))
    return " ".join(part.lstrip("0") or "0" for part in parts) or folded


def in_buildings(names: Iterable[str]) -> Q:
    keys = set(map(building_key, names))
    spellings = Area.objects.exclude(building="").order_by().values_list("building", flat=True).distinct()
    return Q(building__in=[name for name in spellings if building_key(name) in keys])


@dataclass(frozen=True)
class Listed:
    area: Area
    status: Status

    @property
    def holdings(self) -> list[str]:
        """Paper gives gases, but no amounts."""
        held = snapshot_of(self.area).get("approved", {}).get("holdings")
        return held or [f"{gas}: amount not given" for gas in self.status["gases"]]


@dataclass(frozen=True)
class Building:
    """`areas` has the closed ones first, and then goes up floor by floor."""

    name: str
    areas: list[Listed]
    # The divisions of its other areas, in which the reader has no role: one entry for each area.
    unreadable: list[str]
    at: datetime

    @property
    def title(self) -> str:
        """A number or a code reads badly alone."""
        return self.name if re.search(r"[^\W\d]{3}", self.name) else f"Building {self.name}"

    @property
    def closed(self) -> list[Area]:
        return [each.area for each in self.areas if each.status["closed"]]

    @property
    def odh_class(self) -> int | None:
        """The highest now, also of adjoining spaces. None if that of any area is not known."""
        rated = [each for listed in self.areas for each in (listed.status, *listed.status["spaces"])]
        return None if self.unreadable else highest(each["odh_class"] for each in rated)

    @property
    def warning_count(self) -> int:
        return sum(len(each.status["warnings"]) for each in self.areas)

    @property
    def other_divisions(self) -> list[str]:
        return sorted(set(self.unreadable))


def buildings_for(user: Visitor, name: str | None = None) -> list[Building]:
    """Those in which the user may read an area. With a name, that one or none."""
    now, readable = timezone.now(), set(readable_divisions(user))
    areas = Area.objects.filter(_IN_USE).exclude(building="").select_related("division").order_by("pk")
    by_key: defaultdict[str, list[Area]] = defaultdict(list)
    for area in areas if name is None else areas.filter(in_buildings([name])):
        by_key[building_key(area.building)].append(area)
    buildings = []
    for key in sorted(
        by_key, key=lambda key: [word.zfill(9) if word.isdigit() else word for word in key.split()]
    ):
        listed = [Listed(area, status_of(area, now)) for area in by_key[key] if area.division in readable]
        others = [area.division.code for area in by_key[key] if area.division not in readable]
        if listed:
            buildings.append(Building(listed[0].area.building, sorted(listed, key=_order), others, now))
    return buildings


def _order(listed: Listed) -> tuple[bool, float, str, str]:
    floor = listed.area.floor.casefold()
    number = _NUMBER.search(floor)
    level = float(number[0].replace("−", "-")) if number else 0
    if floor.startswith("b"):
        level = -abs(level) or -1
    return not listed.status["closed"], level, floor, listed.area.code


def without_building(user: Visitor) -> QuerySet[Area]:
    """No building's list can speak for these."""
    return Area.objects.filter(_IN_USE, building="", division__in=readable_divisions(user))
