"""The schemas of alternatives and of copies."""

from assessments.api.openapi.shapes import (
    FLAG,
    ODH_CLASS,
    PHI,
    TEXT,
    exactly,
    list_of,
    mapping_of,
    one_of,
    or_null,
    ref,
    said,
    whole,
)
from assessments.documents.variants.changes import ACTIONS

_STEP = {"anyOf": [TEXT, mapping_of(TEXT)]}
CHANGES = list_of(
    exactly(
        {"value": {"description": "As in a document. Not with `remove`.", "example": 2}},
        action=one_of(ACTIONS),
        path=list_of(_STEP)
        | {
            "description": "Keys, and entries by name. An object of values tells namesakes apart.",
            "example": ["fans", "EF-1", "count"],
        },
    )
)
_MODE = exactly(
    name=TEXT,
    phi=PHI,
    odh_class=ODH_CLASS,
    odh_class_without_ventilation=ODH_CLASS,
    min_oxygen=or_null({"type": "number"}, "A fraction, with everything working."),
    firmness=TEXT,
)
_FIGURES = {
    "faults": said(list_of(TEXT), "Why it has no figures, such as a change that no longer applies."),
    "blocking": said(list_of(TEXT), "The findings that would stop its submission."),
    "modes": list_of(_MODE),
}
_DESIGN = {
    "name": TEXT,
    "remark": TEXT,
    "described": said(list_of(TEXT), "Each change in words."),
    **_FIGURES,
}

CONSIDERED = said(list_of(exactly(**_DESIGN)), "The alternatives that the note prints.")
VARIANT_SCHEMAS = {"Alternative": exactly(id=whole(1), in_note=FLAG, changes=CHANGES, **_DESIGN)}
ALTERNATIVE = ref("Alternative")
COMPARISON = exactly(assessed=exactly(**_FIGURES), alternatives=list_of(ALTERNATIVE))

OFFERS = exactly(
    copies=list_of(
        exactly(
            area=TEXT,
            changes=said(list_of(TEXT), "What it would take from this revision."),
            change_ids=said(list_of(TEXT), "Of each of those, by which it can be declined."),
            left_out=said(list_of(TEXT), "What it would not, and why."),
            why_not=said(TEXT, "Empty if they can be offered."),
        )
    )
)
ORIGIN = exactly(
    origin=or_null(TEXT, "The area that this one was copied from."),
    sibling=or_null(whole(1), "The id of the approved revision that it is compared with."),
    differences=list_of(TEXT),
    left_out=said(list_of(TEXT), "The origin's changes that this revision did not take."),
    from_discarded_draft=said(FLAG, "It took from a draft of the origin that was then discarded."),
    offered_answers=said(mapping_of(TEXT), "By code. They count only once they are sent to `submit/`."),
)
