"""What a document keeps of an imported list of valves and other parts."""

from assessments.documents.schema.common import NAME, NOTE, entry_name
from assessments.documents.values.scalars import Count
from assessments.documents.values.shapes import Group, Key, ListOf
from odhweb.reading.limits import MAX_ENTRIES

MAX_PART_LISTS = 20
_AS_LISTED = "As the list has them"

LIKE_PARTS = Group(
    Key(
        "tags",
        ListOf(NAME, MAX_ENTRIES),
        "Parts that are alike in all that follows.",
        example=["HV14", "HV24"],
        required="Give the parts' tags.",
    ),
    Key(
        "left_out",
        NOTE,
        "Needed unless each of these tags is in a row. The note lists it.",
        prompt="Why they are left out",
        example="They are outside the tunnel.",
    ),
    *(
        Key(name, NAME, "A later issue of the list is compared with it.", example=example, fold=_AS_LISTED)
        for name, example in {
            "type": "Manual",
            "size": "DN15",
            "line": "W",
            "gas": "He",
            "pressure": "1.2 bara",
            "temperature": "293 K",
            "vents_to": "Header",
            "space": "Pit",
        }.items()
    ),
    Key("count", Count(), "How many each tag stands for.", example=2, empty="1", fold=_AS_LISTED),
)

PART_LIST = Group(
    entry_name("Valve list"),
    Key("file", NAME, "The file that was last imported.", example="valves-issue-3.xlsx"),
    Key(
        "parts",
        ListOf(LIKE_PARTS, MAX_ENTRIES),
        "Every part of the list is here. Each is in a row, or is left out with a reason.",
        noun="group of parts",
        fold="Its parts",
    ),
)
