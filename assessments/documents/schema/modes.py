"""An operating mode, and what it changes."""

from dataclasses import replace
from typing import Any

from assessments.documents.neighbours import Unavailable, is_neighbour
from assessments.documents.schema.area import AREA
from assessments.documents.schema.common import (
    MAX_NAMED,
    NAME,
    NEEDS_NAME,
    NOTE,
    WRITTEN_BY,
    entry_name,
    quantity,
)
from assessments.documents.schema.safeguards import FAN_COUNT
from assessments.documents.schema.sources import SOURCE
from assessments.documents.values.shapes import BAD, ByName, Group, Key, ListOf, Reading
from odhweb.reading.problems import KeyPath
from odhweb.reading.quantities import FREQUENCY

DEFAULT_MODE = "Normal operation"
NO_FANS = "none"
_PHI = quantity(FREQUENCY, "/h", "4.57e-9 /h", may_be_zero=True)
_HELP_IN_A_MODE = {
    "isolation": "Filled in, this takes the place of the source's whole valve. "
    "If the valve is out of service, let it fail with a probability of 1."
}


class _SourceChanges(Group):
    """Here null could mean "no limit" or "no change", and to take the second would lower the class."""

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        for key in ("inventory", "max_flow", "isolation"):
            if isinstance(value, dict) and value.get(key, "") is None:
                other = "give the valve an unavailability of 1" if key == "isolation" else "write “unlimited”"
                reading.refuse(
                    (*path, key), f"This is empty. Leave it out to keep the source's own, or {other}."
                )
        return super().read(value, path, reading)


_SOURCE_CHANGES = _SourceChanges(
    *(
        replace(key, required="", help=_HELP_IN_A_MODE.get(name, key.help))
        for name, key in SOURCE.keys.items()
        if name not in ("name", "equipment")
    )
)


class _Contribution(Group):
    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        if not isinstance(value, dict):
            return super().read(value, path, reading)
        if isinstance(lost := value.get("area"), Unavailable):
            reading.refuse((*path, "area"), lost.reason)
            return BAD, BAD
        is_filled_in = is_neighbour(value)
        # A site writes these figures, so they say nothing of the engineer's decimal mark.
        own = Reading(reading.library, problems=reading.problems) if is_filled_in else reading
        normal, parsed = super().read(value, path, own)
        if "space" in normal and not is_filled_in:
            reading.refuse((*path, "space"), "Give the code of the area that has this space, or remove it.")
        if "phi" not in normal:
            advice = "Give its fatality rate, such as 4.57e-9 /h, or the code of its area."
            if is_filled_in:
                advice = "Only a site can look an area up. Export the document from there, which adds it."
            reading.refuse((*path, "phi"), advice)
            parsed["phi"] = BAD
        return normal, parsed


_EXTERNAL = _Contribution(
    Key(
        "name",
        NAME,
        "Such as the neighbouring test stand.",
        prompt="Name of the contribution",
        example="Neighbouring test stand",
        required=NEEDS_NAME,
    ),
    Key(
        "area",
        AREA.fields["code"],
        "Another area's code. Saving puts its highest approved φ in place of any that is typed here.",
        label="neighbouring area",
        example="IB1-HALL",
        empty="none",
    ),
    Key(
        "space",
        NAME,
        "A space of that area, such as its corridor. Its φ is taken in place of the area's.",
        label="its space",
        example="Corridor",
        empty="the area itself",
    ),
    Key(
        "phi",
        _PHI,
        "With no area: from its own assessment, such as 4.57e-9 /h.",
        label="φ",
        prompt="Its φ",
    ),
    Key(
        "phi_without_ventilation",
        _PHI,
        "If that assessment gives one.",
        label="φ without ventilation",
        prompt="Its φ without ventilation",
        example="6e-6 /h",
        empty="the same",
    ),
)

MODE = Group(
    entry_name("Cooldown"),
    Key("description", NOTE, "When the area is in this mode, and for how long.", example="First 48 hours."),
    Key(
        "fans",
        ByName(NAME.checked, FAN_COUNT, MAX_NAMED, word=NO_FANS),
        "How many of each are in service. With “none” for the names, no fan runs, even one added later.",
        example={"EF-1": 1},
        empty="all",
        refers_to="fans",
        fold="Fans in service",
    ),
    Key(
        "sources",
        ByName(NAME.checked, _SOURCE_CHANGES, MAX_NAMED),
        "By a source's name, the keys that differ in this mode.",
        refers_to="sources",
    ),
    Key(
        "external",
        ListOf(_EXTERNAL, MAX_NAMED),
        "The φ of another system in the same room, or of a neighbouring area, which is added to this mode's.",
        noun="contribution",
        fold="External contributions",
    ),
    WRITTEN_BY,
)
