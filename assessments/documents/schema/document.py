"""The top level of a document, in the order in which it is written."""

from dataclasses import dataclass
from typing import Any, Literal

from assessments.calculation.inputs import ErrorFactors
from assessments.calculation.standards.definitions import STANDARDS
from assessments.documents.schema.area import AREA, MAX_PLACES, MAX_SPACES, PLACE, SPACE, ZONE
from assessments.documents.schema.common import MAX_MODES, MAX_NAMED, NAME
from assessments.documents.schema.components import COMPONENT, ERROR_FACTOR, MAX_COMPONENTS
from assessments.documents.schema.equipment import EQUIPMENT, MAX_EQUIPMENT
from assessments.documents.schema.modes import MODE
from assessments.documents.schema.part_lists import MAX_PART_LISTS, PART_LIST
from assessments.documents.schema.safeguards import AIR_FLOW, BARRIER, COMMON_CAUSE, DETECTION, FAN, POWER
from assessments.documents.schema.sources import SOURCE
from assessments.documents.schema.standard import DEFINITION, STANDARD_NAME
from assessments.documents.values.rates import LONGEST_KEY, LibraryValue
from assessments.documents.values.scalars import Flag, Text
from assessments.documents.values.shapes import ByName, Group, Key, ListOf, Reading
from odhweb.reading.problems import KeyPath

FORMAT = "odh-assessment/1"
# Where a JSON file names its schema for a text editor. It is no part of the assessment.
SCHEMA_POINTER = "$schema"
MAX_LIBRARY_KEYS = 2_000
LIBRARY = ByName(Text(LONGEST_KEY).checked, LibraryValue(), MAX_LIBRARY_KEYS)
_FURTHER = "Planned background and outages"
_MARKDOWN = Text(200_000, is_prose=True)


@dataclass(frozen=True, kw_only=True)
class TopKey(Key):
    """`section` is where the editor asks for it, and where the note lists it. Nobody types the site's."""

    section: Literal[
        "area", "ventilation", "equipment", "sources", "modes", "components", "discussion", "site"
    ]


class _Whole(Group):
    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        if isinstance(value, dict) and SCHEMA_POINTER in value:
            value = {name: child for name, child in value.items() if name != SCHEMA_POINTER}
        return super().read(value, path, reading)


DISCUSSION = Group(
    Key("summary", _MARKDOWN, "What the area is for, and the conclusion."),
    Key(
        "sources",
        _MARKDOWN,
        "Every significant source that could lower the oxygen, and why any is left out.",
        label="sources of reduced oxygen",
    ),
    Key(
        "mechanisms",
        _MARKDOWN,
        "Failures that happen by themselves, and those that people cause by error or accident.",
    ),
    Key(
        "operations",
        _MARKDOWN,
        "Steady running, and also start-up, repairs, special operations and shutdown.",
    ),
    Key("gas_dynamics", _MARKDOWN, "Natural and forced ventilation, layering and mixing, and diffusion."),
    Key(
        "controls",
        _MARKDOWN,
        "Ventilation and monitoring, signs and entry, emergency procedures, "
        "and any special equipment or procedure.",
    ),
    Key(
        "basis",
        _MARKDOWN,
        "The drawings, data, measurements and judgements that the conclusions rest on.",
        label="basis for the conclusions",
    ),
)

ERROR_FACTORS = Group(
    Key(
        "rates",
        ERROR_FACTOR,
        "Of each failure rate whose row has none of its own.",
        prompt="Error factor of the rates",
        example=5,
        empty=f"{ErrorFactors().rates:g}",
    ),
    Key(
        "safeguards",
        ERROR_FACTOR,
        "Of the unavailability of each fan and valve, of detection and of power.",
        prompt="Error factor of the safeguards",
        example=2,
        empty=f"{ErrorFactors().safeguards:g}",
    ),
)

TOP_KEYS = (
    TopKey(
        "format",
        Text(40, pattern=FORMAT, pattern_in_words=f"This version reads {FORMAT}."),
        "The name and number of this format.",
        example=FORMAT,
        required=f"Start the document with “format: {FORMAT}”.",
        section="area",
    ),
    TopKey(
        "title",
        NAME,
        "It heads the note. If empty, the area's name does.",
        prompt="Title of the assessment",
        example="Magnet test cave",
        section="area",
    ),
    TopKey(
        "standard",
        STANDARD_NAME,
        "It sets the fatality curve and the control measures.",
        choices={key: standard.title for key, standard in STANDARDS.items()},
        empty=STANDARDS["feshm-5064"].title,
        section="area",
    ),
    TopKey(
        "standard_definition",
        DEFINITION,
        "The rules of a site's own standard. An export carries them; on import they must equal the site's.",
        section="site",
    ),
    TopKey(
        "area",
        AREA,
        "The room that is assessed.",
        required="Give the area's code, name, division and volume.",
        section="area",
    ),
    TopKey(
        "zones",
        ListOf(ZONE, MAX_NAMED),
        "A pocket where gas may collect instead of mixing with the whole room, "
        "such as a pit or the air just above the floor.",
        noun="zone",
        empty="None: every release mixes with the whole room.",
        section="area",
    ),
    TopKey(
        "places",
        ListOf(PLACE, MAX_PLACES),
        "Heights at which people breathe. Each gets its own class, as if a light gas all gathered above it, "
        "and a dense or cold gas below it.",
        noun="place",
        empty="None: gas is taken to fill the room evenly.",
        section="area",
        fold="Places, where gas may form layers",
    ),
    TopKey(
        "spaces",
        ListOf(SPACE, MAX_SPACES),
        "A corridor, pit, stairwell or room that the area's gas can reach. "
        "Each gets its own class, which does not set the area's.",
        noun="space",
        empty="None: no gas leaves the area for a space where people are.",
        section="area",
        fold="Spaces next to the area: pits, galleries and corridors",
    ),
    TopKey(
        "natural_ventilation",
        AIR_FLOW,
        "Fresh air that comes with every fan off, such as 50 cfm or 0.5 ACH.",
        example="50 cfm",
        empty="none",
        section="ventilation",
    ),
    TopKey(
        "power",
        POWER,
        "Without power no fan, alarm or valve acts. Left empty, power never fails.",
        label="electrical power",
        section="ventilation",
        fold="Electrical power",
    ),
    TopKey(
        "detection",
        DETECTION,
        "It starts the fans and closes the valves that wait for the alarm. "
        "No credit is taken for what people do.",
        label="oxygen detection",
        section="ventilation",
        fold="Oxygen detection",
    ),
    TopKey(
        "fans",
        ListOf(FAN, MAX_NAMED),
        "Count fresh air only. Air that is recirculated brings no oxygen.",
        noun="fan",
        empty="There is no fan.",
        section="ventilation",
    ),
    TopKey(
        "common_causes",
        ListOf(COMMON_CAUSE, MAX_NAMED),
        "What can stop several fans at once, such as one louver, one controller or one mistake in upkeep.",
        noun="common cause",
        empty="None: fans fail together only through power or detection.",
        section="ventilation",
        fold="Fans that can fail together",
    ),
    TopKey(
        "planned_background",
        Flag(),
        "Every other event then starts from the air that the planned flows leave.",
        prompt="Count the planned background",
        section="ventilation",
        fold=_FURTHER,
    ),
    TopKey(
        "assess_outages",
        Flag(),
        "Each mode is also solved with each one safeguard lost, so that its class then is known.",
        prompt="Assess outages beforehand",
        section="ventilation",
        fold=_FURTHER,
    ),
    TopKey(
        "equipment",
        ListOf(EQUIPMENT, MAX_EQUIPMENT),
        "What stands in the room. The catalogue writes the sources and rows of each entry.",
        noun="item",
        empty="None is listed. Add a dewar, cylinders or a magnet, and its rows are written for you.",
        section="equipment",
    ),
    TopKey(
        "conditions",
        ListOf(Text(500), MAX_NAMED),
        "This area's own rules. They stand on its page, its door and its sign.",
        example=["Nobody works here alone at night."],
        noun="condition",
        section="equipment",
    ),
    TopKey(
        "sources",
        ListOf(SOURCE, MAX_NAMED),
        "What can escape: a dewar, a bank of cylinders, a supply line. "
        "Vessels that empty together are one source.",
        noun="source",
        empty="None yet. A leak that is given as a plain gas flow needs none, but then it never runs out.",
        section="sources",
    ),
    TopKey(
        "barriers",
        ListOf(BARRIER, MAX_NAMED),
        "A quench pipe, a vent line or a jacket. While it holds, the rows that name it release nothing.",
        noun="barrier",
        empty="None: every release reaches the room.",
        section="sources",
        fold="Barriers: vent lines, quench pipes and jackets",
    ),
    TopKey(
        "modes",
        ListOf(MODE, MAX_MODES),
        "Each way of operating, such as cooldown or filling, gets its own φ and class. "
        "A component counts in every mode unless its row names some.",
        noun="mode",
        section="modes",
    ),
    TopKey(
        "components",
        ListOf(COMPONENT, MAX_COMPONENTS, keep_empty=True),
        "What can leak: a row for each kind of item, and each way that it fails.",
        noun="row",
        required="List what can leak, or the equipment.",
        section="components",
    ),
    TopKey(
        "part_lists",
        ListOf(PART_LIST, MAX_PART_LISTS),
        "An import of a valve list writes this, so that every part is accounted for.",
        label="lists of parts",
        noun="list of parts",
        empty="None has been imported.",
        section="components",
        fold="Imported lists of parts",
    ),
    TopKey(
        "error_factors",
        ERROR_FACTORS,
        "An assumption: each figure's 95th percentile over its median. "
        "It changes how firm the class is, and not φ.",
        section="components",
        fold="How uncertain the figures are",
    ),
    TopKey(
        "discussion",
        DISCUSSION,
        "The subjects that FESHM 5064 asks for. "
        "Write Markdown: **bold**, *italic*, lists with -, tables with |, and [links](https://…).",
        section="discussion",
    ),
    TopKey(
        "library",
        LIBRARY,
        "A row may use these keys as it uses the library's. "
        "For a key that this site has too, the two rates must agree.",
        example={"our-site-2026/bayonet/leak": "4e-7 /h"},
        section="components",
        fold="Rates that this document carries from another site",
    ),
)

DOCUMENT = _Whole(*TOP_KEYS)
# The lists whose entries have names, by which they are shown and compared.
NAMED_LISTS = {
    key.name: key
    for key in TOP_KEYS
    if isinstance(key.node, ListOf) and isinstance(key.node.entry, Group) and "name" in key.node.entry.keys
}
