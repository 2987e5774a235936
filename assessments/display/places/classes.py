"""Each place's class now, which errs upward as the area's does."""

from collections.abc import Iterable, Mapping
from typing import Any

Json = Mapping[str, Any]


def signed_places(mode: Json) -> dict[str, list[dict[str, Any]]]:
    """What the status keeps of a result's mode: nothing, if that has no places."""
    places = [
        {
            "name": place["name"],
            "odh_class": place["with_ventilation"]["class"],
            "odh_class_without_ventilation": place["without_ventilation"]["class"],
        }
        for place in mode.get("places", [])
    ]
    return {"places": places} if places else {}


def place_classes(
    modes: Iterable[Json], area_class: int | None, *, safeguard_out: bool
) -> list[dict[str, Any]]:
    """Over all of these modes, which hold their `signed_places`. The highest is always `area_class`.

    With a safeguard out no place is credited with any. Where no place accounts for the area's class, all
    have it.
    """
    own: dict[str, int] = {}
    for place in (place for mode in modes for place in mode.get("places", [])):
        unaided = place["odh_class_without_ventilation"] if safeguard_out else 0
        own[place["name"]] = max(own.get(place["name"], 0), place["odh_class"], unaided)
    if area_class is None or area_class > max(own.values(), default=0):
        return [{"name": name, "odh_class": area_class} for name in own]
    return [{"name": name, "odh_class": min(odh_class, area_class)} for name, odh_class in own.items()]


def where_classes_differ(places: Iterable[Json]) -> list[tuple[int, list[str]]]:
    """Each class with the names of its places, highest first. Empty if all have the same."""
    names: dict[int, list[str]] = {}
    for place in places:
        names.setdefault(place["odh_class"], []).append(place["name"])
    return sorted(names.items(), reverse=True) if len(names) > 1 else []
