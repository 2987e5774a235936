"""The keys of `odh-assessment/1`, in the order in which they are written."""

from typing import Any

from assessments.documents import amounts, fluids, measures
from assessments.documents.leaves import Choice, Count, Flag, Measured, Number, Text
from assessments.documents.measures import in_unit
from assessments.documents.nodes import ByName, Group, ListOf, Node, Reading, TextOrGroup
from assessments.documents.rates import LONGEST_KEY, LibraryValue, Probability, Rate
from odhweb.reading import quantities
from odhweb.reading.limits import MAX_ENTRIES
from odhweb.reading.problems import KeyPath

Document = dict[str, Any]

FORMAT = "odh-assessment/1"
DEFAULT_MODE = "Normal operation"
MAX_COMPONENTS = MAX_ENTRIES
MAX_MODES = 50
MAX_NAMED = 200  # zones, fans, sources, and a mode's external contributions
MAX_LIBRARY_KEYS = 2_000

NAME = Text(200)
_NOTE = Text(20_000, is_prose=True)
_MARKDOWN = Text(200_000, is_prose=True)
_FLAG = Flag()
_NEEDS_NAME = {"name": "Give it a name."}
_NEEDS_UNAVAILABILITY = {"unavailability": "Give the probability that it fails when needed, such as 1e-3."}

_VOLUME = Measured(measures.read_volume, "14000 ft^3")
_SIZE = Measured(in_unit(quantities.LENGTH, "m"), "0.25 in")
_AIR_FLOW = Measured(measures.read_air_flow, "1800 cfm")
_OXYGEN = Measured(measures.read_oxygen, "19.5 %")
_WAIT = Measured(in_unit(quantities.TIME, "min", may_be_zero=True), "10 s")
_DURATION = Measured(in_unit(quantities.TIME, "min"), "30 min")
_PHI = Measured(in_unit(quantities.FREQUENCY, "/h", may_be_zero=True), "4.57e-9 /h")

_UNAVAILABILITY = TextOrGroup(
    Probability(),
    Group(
        {
            "failure_rate": Rate(is_tested=True),
            "test_interval": Measured(measures.read_interval, "1 month"),
        },
        {
            "failure_rate": "Give the item's rate per hour, such as 9e-6 /h.",
            "test_interval": "A rate per hour needs the time between tests, such as 1 month.",
        },
    ),
)

_AREA = Group(
    {
        "code": Text(
            64,
            pattern="[A-Za-z0-9_-](?:[A-Za-z0-9_.-]*[A-Za-z0-9_-])?",
            pattern_in_words="A code has letters, digits, - and _ only, and may have points inside it.",
        ),
        "name": NAME,
        "division": Text(32),
        "volume": _VOLUME,
        "equipment_volume": Measured(measures.read_equipment, "900 ft^3"),
        "pressure": Measured(measures.read_room_pressure, "740 mmHg"),
        "elevation": Measured(measures.read_elevation, "737 ft"),
        "ambient_oxygen": Measured(measures.read_oxygen, "21 %"),
        "expand_to_room_pressure": _FLAG,
        "underground": _FLAG,
    },
    {
        "code": "Give the area a short code, such as IB1-CAVE.",
        **_NEEDS_NAME,
        "division": "Give the code of the division that owns the area.",
        "volume": "Give the volume with its unit, such as 14000 ft^3.",
    },
)

_ZONE = Group(
    {"name": NAME, "volume": _VOLUME, "ventilation_share": Number()},
    {**_NEEDS_NAME, "volume": "Give the zone's volume, such as 800 ft^3."},
)

_POWER = Group(
    {
        "unavailability": _UNAVAILABILITY,
        "backup_unavailability": _UNAVAILABILITY,
        "outage_duration": _DURATION,
    },
    _NEEDS_UNAVAILABILITY,
)

_DETECTION = Group(
    {
        "threshold": _OXYGEN,
        "co2_threshold": Measured(measures.read_co2, "1.5 %"),
        "unavailability": _UNAVAILABILITY,
    },
    {"threshold": "Give the oxygen level that sets off the alarm, such as 19.5 %.", **_NEEDS_UNAVAILABILITY},
)

_FAN_COUNT = Count(most=1_000)
_FAN = Group(
    {
        "name": NAME,
        "direction": Choice({"exhaust": "extract", "supply": ""}),
        "flow": _AIR_FLOW,
        "count": _FAN_COUNT,
        "derating": Number(),
        "start": Choice({"always": "always on, continuous", "on-alarm": "alarm"}),
        "delay": _WAIT,
        "ramp": _WAIT,
        "unavailability": _UNAVAILABILITY,
    },
    {
        **_NEEDS_NAME,
        "direction": "Say exhaust or supply.",
        "flow": "Give the flow of each fan, such as 1800 cfm.",
        **_NEEDS_UNAVAILABILITY,
    },
)

_SOURCE_FIELDS: dict[str, Node] = {
    "gas": fluids.GasOrMixture(),
    "inventory": Measured(amounts.read_inventory, "160 L liquid"),
    "pressure": Measured(quantities.read_fluid_pressure, "22 psig"),
    "temperature": Measured(fluids.read_temperature, "saturated liquid"),
    "max_flow": Measured(amounts.read_max_flow, "514 scfm"),
    "isolation": Group(
        {
            "unavailability": _UNAVAILABILITY,
            "delay": _WAIT,
            "trigger": Choice({"alarm": "on alarm", "process": ""}),
        },
        _NEEDS_UNAVAILABILITY,
    ),
}
_SOURCE = Group({"name": NAME, **_SOURCE_FIELDS}, {**_NEEDS_NAME, "gas": "Name the gas, such as nitrogen."})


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


_EXTERNAL = Group(
    {"name": NAME, "phi": _PHI, "phi_without_ventilation": _PHI},
    {**_NEEDS_NAME, "phi": "Give its fatality rate, such as 4.57e-9 /h."},
)

_MODE = Group(
    {
        "name": NAME,
        "description": _NOTE,
        "fans": ByName(NAME.checked, _FAN_COUNT, MAX_NAMED),
        "sources": ByName(NAME.checked, _SourceChanges(_SOURCE_FIELDS), MAX_NAMED),
        "external": ListOf(_EXTERNAL, MAX_NAMED),
    },
    _NEEDS_NAME,
)

_ORIFICE = Group(
    {
        "area": Measured(in_unit(quantities.AREA, "m^2"), "10 mm^2"),
        "diameter": _SIZE,
        "discharge_coefficient": Number(above_least=True),
        "model": Choice({"equilibrium": "HEM, homogeneous equilibrium", "frozen": ""}),
    }
)

_FLANGE_GAP = Group(
    {
        "inner_diameter": _SIZE,
        "outer_diameter": _SIZE,
        "gap": _SIZE,
        "pressure_drop": Measured(measures.read_drop, "5 psi"),
        "friction_factor": Number(most=100),
    },
    {
        "inner_diameter": "Give the inner diameter of the flange face.",
        "outer_diameter": "Give the outer diameter of the flange face.",
        "gap": "Give the width of the gap, such as 0.010 in.",
        "pressure_drop": "Give the difference across the gap, such as 5 psi.",
    },
)

_LEAK = TextOrGroup(
    Measured(amounts.read_leak, "729 scfm"),
    Group(
        {
            "orifice": _ORIFICE,
            "boil_off": Measured(in_unit(quantities.POWER, "W", may_be_zero=True), "550 W"),
            "flange_gap": _FLANGE_GAP,
        }
    ),
)

COMPONENT = Group(
    {
        "name": NAME,
        "failure_mode": NAME,
        "source": NAME,
        "sources": ListOf(NAME, MAX_NAMED),
        "count": Count(),
        "failure_rate": Rate(),
        "demands": Measured(measures.read_demands, "20 /yr"),
        "length": Measured(in_unit(quantities.LENGTH, "m", may_be_zero=True), "30 m"),
        "diameter_to_wall": Number(least=1, most=100_000),
        "conditional_probability": Number(),
        "isolated": _FLAG,
        "planned": _FLAG,
        "leak": _LEAK,
        "amount": Measured(amounts.read_amount, "10 L liquid"),
        "duration": _DURATION,
        "zone": NAME,
        "modes": ListOf(NAME, MAX_MODES),
        "fatality_factor": Number(),
        "basis": _NOTE,
    },
    _NEEDS_NAME,
)

DISCUSSION_KEYS = ("summary", "sources", "mechanisms", "operations", "gas_dynamics", "controls", "basis")
LIBRARY = ByName(Text(LONGEST_KEY).checked, LibraryValue(), MAX_LIBRARY_KEYS)

DOCUMENT = Group(
    {
        "format": Text(40, pattern=FORMAT, pattern_in_words=f"This version reads {FORMAT}."),
        "title": NAME,
        "standard": Choice(dict.fromkeys(["feshm-5064", "feshm-4240", "partial-pressure", "bnl", "d0"], "")),
        "area": _AREA,
        "zones": ListOf(_ZONE, MAX_NAMED),
        "natural_ventilation": _AIR_FLOW,
        "power": _POWER,
        "detection": _DETECTION,
        "fans": ListOf(_FAN, MAX_NAMED),
        "sources": ListOf(_SOURCE, MAX_NAMED),
        "modes": ListOf(_MODE, MAX_MODES),
        "components": ListOf(COMPONENT, MAX_COMPONENTS, keep_empty=True),
        "discussion": Group(dict.fromkeys(DISCUSSION_KEYS, _MARKDOWN)),
        "library": LIBRARY,
    },
    {
        "format": f"Start the document with “format: {FORMAT}”.",
        "area": "Give the area's code, name, division and volume.",
        "components": "List what can leak.",
    },
)
