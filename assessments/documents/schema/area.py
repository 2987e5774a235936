"""The area, the zones and places within it, and the spaces next to it."""

from assessments.documents.schema.common import HEIGHT, NAME, NEEDS_NAME, VOLUME, entry_name, quantity
from assessments.documents.schema.safeguards import AIR_FLOW
from assessments.documents.values import measures
from assessments.documents.values.scalars import Choice, Flag, Measured, Number, Text
from assessments.documents.values.shapes import Group, Key
from odhweb.reading.quantities import LENGTH

_SELDOM_USED = "Equipment volume, height, ambient oxygen, altitude and depth"
_LONG = "Tunnels and other long areas"
# An area's row has these too, since they may change between revisions.
WHEREABOUTS = ("building", "floor", "contact")
_WHERE = "Building, floor and whom to call"
MAX_PLACES = 20
MAX_SPACES = 20
CODE_PATTERN = "[A-Za-z0-9_-](?:[A-Za-z0-9_.-]*[A-Za-z0-9_-])?"
CODE_IN_WORDS = "A code has letters, digits, - and _ only, and may have points inside it."
_CODE = Text(64, pattern=CODE_PATTERN, pattern_in_words=CODE_IN_WORDS)

AREA = Group(
    Key(
        "code",
        _CODE,
        "Only a safety officer can change it.",
        example="IB1-CAVE",
        required="Give the area a short code, such as IB1-CAVE.",
        is_fixed=True,
    ),
    Key(
        "name",
        NAME,
        "As it stands on the door.",
        prompt="Name of the area",
        example="Magnet test cave",
        required=NEEDS_NAME,
    ),
    Key(
        "division",
        Text(32),
        "Only a safety officer can change it.",
        example="TD",
        required="Give the code of the division that owns the area.",
        is_fixed=True,
    ),
    Key(
        "volume",
        VOLUME,
        "Of the whole room, such as 14000 ft^3 or 4 x 3 x 3 m.",
        required="Give the volume with its unit, such as 14000 ft^3.",
    ),
    Key(
        "equipment_volume",
        Measured(measures.read_equipment, "900 ft^3", "ft^3"),
        "The space that equipment takes from the air, such as 900 ft^3 or 10 %.",
        empty="none",
        fold=_SELDOM_USED,
    ),
    Key(
        "pressure",
        Measured(measures.read_room_pressure, "740 mmHg", "mmHg"),
        "In place of the elevation: the true pressure in the room, such as 740 mmHg.",
        prompt="Air pressure",
    ),
    Key(
        "elevation",
        Measured(measures.read_elevation, "737 ft", "m"),
        "Such as 737 ft. With neither this nor a pressure, sea level is assumed.",
    ),
    Key(
        "ambient_oxygen",
        Measured(measures.read_oxygen, "21 %", "%", scale=100),
        "In the fresh air, and in the room before a release.",
        empty="21 %",
        fold=_SELDOM_USED,
    ),
    Key(
        "expand_to_room_pressure",
        Flag(),
        "At altitude, gas fills more of the room than it would at 1 atm.",
        prompt="Expand gas to room pressure",
        fold=_SELDOM_USED,
    ),
    Key("underground", Flag(), "A tunnel or cavern, where the way out is long.", fold=_SELDOM_USED),
    Key(
        "height",
        quantity(LENGTH, "m", "3.2 m"),
        "From floor to ceiling, such as 3.2 m. Places need it.",
        prompt="Height of the room",
        empty="the last of the volume's sides",
        fold=_SELDOM_USED,
    ),
    Key(
        "length",
        quantity(LENGTH, "m", "600 m"),
        "From end to end, such as 600 m.",
        prompt="Length of the area",
        empty="the longest of the volume's sides",
        fold=_LONG,
    ),
    Key(
        "mixing_length",
        quantity(LENGTH, "m", "20 m"),
        "How far along the area the gas mixes, such as 20 m. Each event is also solved in such a stretch.",
        empty="the whole length",
        fold=_LONG,
    ),
    Key(
        "through_flow",
        Flag(),
        "Every stretch then gets all of the fans' flow, and not only its share.",
        prompt="The fans drive air along the whole length",
        fold=_LONG,
    ),
    Key("building", NAME, "Its name or number.", example="Linac", fold=_WHERE),
    Key("floor", NAME, "Such as 2, or -1 for a basement.", example="-1", fold=_WHERE),
    Key("contact", NAME, "Whom to call about this area.", example="Control room 4411", fold=_WHERE),
    asked_first=("name", "volume", "elevation", "pressure"),
)

ZONE = Group(
    entry_name("Pit"),
    Key(
        "volume",
        VOLUME,
        "Such as 800 ft^3.",
        prompt="Volume of the zone",
        example="800 ft^3",
        required="Give the zone's volume, such as 800 ft^3.",
    ),
    Key(
        "ventilation_share",
        Number(),
        "From 0 to 1: the part of all air flow that reaches it. At 0 it has no detection either.",
        prompt="Share of the ventilation",
        example=0.1,
        empty="0",
    ),
)

PLACE = Group(
    entry_name("Platform"),
    Key(
        "height",
        HEIGHT,
        "Of people's heads above the room's floor: 1.5 m, or 4.5 m on a platform at 3 m.",
        prompt="Height at which people breathe",
        required="Give the height above the floor at which people breathe, such as 1.5 m.",
    ),
    *(
        Key(
            f"ventilation_{side}",
            Number(),
            f"From 0 to 1: the part of all air flow that passes through the layer {side} this height.",
            prompt=f"Share of the ventilation {side}",
            example=0.5,
            empty="as its share of the volume",
            fold="Where the air flows",
        )
        for side in ("above", "below")
    ),
)

SPACE = Group(
    entry_name("Gallery"),
    Key(
        "volume",
        VOLUME,
        "Such as 90 m^3 or 3 x 3 x 2 m.",
        prompt="Volume of the space",
        example="90 m^3",
        required="Give the space's volume, such as 90 m^3.",
    ),
    Key(
        "level",
        Choice({"same": "", "below": "lower", "above": "higher"}),
        "A dense or cold gas collects in a pit, and a light one in a loft.",
        choices={"same": "On the same level", "below": "Below, as a pit", "above": "Above, as a loft"},
        empty="on the same level",
    ),
    Key(
        "share",
        Measured(measures.read_share, "30 %", "%", scale=100),
        "The most of a release in the area that can get there, such as 30 %.",
        prompt="Share of the gas",
        empty="100 %",
    ),
    Key(
        "natural_ventilation",
        AIR_FLOW,
        "Fresh air that it has with no fan, such as 2 ACH of its own volume.",
        prompt="Its natural ventilation",
        example="2 ACH",
        empty="none",
    ),
    Key("no_entry", Flag(), "Its sign then forbids entry.", prompt="Nobody may enter"),
)
