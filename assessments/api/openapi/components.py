"""The schemas of what no serializer makes: documents, results, statuses, refusals and webhooks."""

from copy import deepcopy

from assessments.api.openapi.result import RESULT_SCHEMAS
from assessments.api.openapi.shapes import (
    DAY,
    FLAG,
    HASH,
    ODH_CLASS,
    PHI,
    TEXT,
    TIME,
    Schema,
    exactly,
    list_of,
    mapping_of,
    one_of,
    or_null,
    ref,
    said,
    whole,
)
from assessments.api.openapi.variants import CONSIDERED, VARIANT_SCHEMAS
from assessments.documents.schema import DOCUMENT, FORMAT
from assessments.operation.services.status import STATUSES
from assessments.services.recalculation.outcome import PROGRESS
from assessments.status.safeguards import CAUSES
from assessments.status.warnings import KINDS, LEVELS
from assessments.status.wording import REASONS

ATTACHMENTS = list_of(exactly(name=TEXT, media_type=TEXT, sha256=HASH))
RECALCULATED_CLASS = or_null(ODH_CLASS, "The class that the document has today, if that is higher.")
RECALCULATED_REASONS = said(
    list_of(one_of(REASONS)), "Why `recalculated_class` is higher. More may be added."
)

_EXAMPLE_DOCUMENT = {
    "format": FORMAT,
    "area": {
        "code": "IB1-CAVE",
        "name": "Magnet test cave",
        "division": "TD",
        "volume": "14000 ft^3",
        "elevation": "737 ft",
    },
    "power": {"unavailability": 3e-4},
    "fans": [{"name": "EF-1", "direction": "exhaust", "flow": "1800 cfm", "unavailability": 1e-3}],
    "components": [{"name": "Fill valves", "count": 12, "failure_rate": "2e-7 /h", "leak": "135 scfm"}],
}

_DOCUMENT = DOCUMENT.json_schema() | {
    "description": "`odh-assessment/1`. On input a number or flag may also be text, and null is “not given”.",
    "example": _EXAMPLE_DOCUMENT,
}

_OUT_OF_SERVICE = exactly(
    safeguard=TEXT,
    reason=TEXT,
    since=TIME,
    count=or_null(whole(1), "Of a fan's units. Null is all."),
    expected_back=or_null(TIME),
    causes=list_of(one_of(CAUSES)),
)
_TEST_DUE = exactly(safeguard=TEXT, last_passed=or_null(TIME), due=or_null(TIME), overdue=FLAG)
_WARNING = exactly(
    code=said(TEXT, f"More may be added. Now: {', '.join(dict.fromkeys(kind.code for kind in KINDS))}."),
    level=said(
        one_of(LEVELS), "`stop`: do not enter. `doubt`: the class may be too low. `notice`: it holds."
    ),
    title=said(TEXT, "A few words, for a list."),
    text=TEXT,
    since=or_null(TIME),
    safeguard=or_null(TEXT, "The one that it is about."),
)

_STATUS = exactly(
    area=TEXT | {"example": "IB1-CAVE"},
    name=TEXT | {"example": "Magnet test cave"},
    division=TEXT | {"example": "TD"},
    status=one_of(STATUSES),
    building=or_null(TEXT),
    floor=or_null(TEXT),
    contact=or_null(TEXT, "Whom to call about the area."),
    closed=or_null(exactly(since=TIME), "Do not enter, whatever the class: from an alarm until its release."),
    odh_class=or_null(ODH_CLASS, "In force now. Null is “not known”, and never means class 0."),
    odh_class_without_ventilation=or_null(ODH_CLASS),
    phi=or_null(PHI),
    warnings=said(list_of(_WARNING), "All that any page warns of, the gravest first."),
    highest_class=or_null(ODH_CLASS, "By any mode, outage or warning. Null if one of those is not known."),
    next_change=or_null(
        exactly(at=TIME, odh_class=or_null(ODH_CLASS)), "The next change of class that time alone will bring."
    ),
    current_mode=or_null(TEXT, "Null when unknown: each figure is then the largest that any mode has."),
    modes=said(
        list_of(
            exactly(
                name=TEXT,
                odh_class=or_null(ODH_CLASS),
                odh_class_without_ventilation=or_null(ODH_CLASS),
                phi=or_null(PHI),
                warned_class=or_null(ODH_CLASS, "Recalculated or pending, if that is higher."),
                warned_class_without_ventilation=or_null(ODH_CLASS),
            )
        ),
        "A figure is null only on paper, where it was not given.",
    ),
    places=said(
        list_of(exactly(name=TEXT, odh_class=or_null(ODH_CLASS))),
        "Each place's class now; the area's is the highest. Empty if the approval has no places.",
    ),
    spaces=said(
        list_of(exactly(name=TEXT, odh_class=ODH_CLASS)),
        "Each space's class now. It does not set the area's.",
    ),
    conditions=said(list_of(TEXT), "The document's, the signers', and the limits that follow from it."),
    entry_conditions=said(list_of(TEXT), "Those of the `conditions` that the door and the sign show."),
    pending_class=or_null(ODH_CLASS, "A submission has this higher class, also if it went back to draft."),
    assessment=or_null(whole(1), "The approved revision's id."),
    revision=or_null(whole(1)),
    approved_at=or_null(TIME),
    review_due=or_null(DAY),
    mode_until=or_null(TIME),
    mode_then=or_null(TEXT, "The mode from `mode_until` on."),
    out_of_service=said(
        list_of(_OUT_OF_SERVICE),
        "With one out, the figures are those of its assessed outage. Otherwise, those without ventilation.",
    ),
    tests=said(
        list_of(_TEST_DUE), "Each safeguard with a `test_interval`. The times are null until it passes."
    ),
    corrected_rate_class=or_null(ODH_CLASS, "Newer failure rates would give this higher class."),
    recalculated_class=RECALCULATED_CLASS,
    recalculated_reasons=RECALCULATED_REASONS,
    recalculation=said(one_of(PROGRESS), "Unless it is `done`, the class may be higher than any given here."),
    content_hash=or_null(HASH),
    basis={
        "anyOf": [one_of(["calculated", "paper"]), {"type": "null"}],
        "description": "Where the class comes from. Null with no approval in force.",
    },
    paper=or_null(
        exactly(reference=TEXT, approved_on=DAY), "The analysis in force, if it was signed elsewhere."
    ),
    gases=said(list_of(TEXT), "By their plain names. A mixture is listed as its parts."),
    former_codes=said(list_of(TEXT), "Each still leads to this area."),
    demonstration=said(FLAG, "A demonstration record, not a real approval."),
    changed_at=TIME,
)

_RECORD = exactly(
    {"calculated_with": said(mapping_of(TEXT), "The numerical libraries' versions. Older records lack it.")}
    | {"alternatives": CONSIDERED},
    format=one_of(["odh-record/1"]),
    document=ref("Document"),
    library=mapping_of(TEXT),
    answers=mapping_of(TEXT),
    attachments=ATTACHMENTS,
    result=ref("Result"),
    program_version=TEXT,
)

_ERROR = exactly(
    path=TEXT | {"description": "Empty for the request as a whole.", "example": "components[3].leak"},
    message=TEXT,
    line=or_null(whole(1), "In the body, where that is known."),
)
_REFUSAL = exactly(detail=said(TEXT, "The first error, in a line."), errors=list_of(_ERROR) | {"minItems": 1})

_MESSAGE = exactly(
    type=one_of(["status.changed", "test"]),
    timestamp=TIME,
    sequence=said(whole(1), "Ignore a message if you have had a higher number for its area."),
    data={"anyOf": [ref("Status"), {"type": "null"}], "description": "Null in a test message."},
)
_WEBHOOK = {
    "operationId": "status_changed",
    "summary": "An area's status has changed",
    "description": "Set up by an administrator, and signed as Standard Webhooks 1.0.0 says.",
    "tags": ["Status"],
    "parameters": [
        {"name": f"webhook-{name}", "in": "header", "required": True, "schema": TEXT}
        for name in ("id", "timestamp", "signature")
    ],
    "requestBody": {"required": True, "content": {"application/json": {"schema": _MESSAGE}}},
    "responses": {"2XX": {"description": "Accepted. After any other answer it is tried again."}},
}
_TAGS = {
    "Status": "The class in force. It errs upward, and never comes from a draft.",
    "Alarms and conditions": "What closes an area, and what its approval rests on.",
    "Monitors": "Fixed and personal oxygen monitors, and their calibrations.",
    "Calculation": "A result, with nothing stored.",
    "Assessments": "Each is one revision of an area.",
    "Review": "From draft to approval.",
    "Areas": "Each has at most one approved and one open revision.",
    "Failure rates": "The library that documents refer to by key.",
}


def add_components(result: Schema, **unused: object) -> Schema:
    schemas = result["components"].setdefault("schemas", {})
    for made_by_a_serializer in schemas.values():
        made_by_a_serializer["additionalProperties"] = False
    ours = {"Document": _DOCUMENT, "Status": _STATUS, "Record": _RECORD, "Refusal": _REFUSAL}
    result["components"]["schemas"] = deepcopy(
        dict(sorted((schemas | ours | RESULT_SCHEMAS | VARIANT_SCHEMAS).items()))
    )
    # The note's route is declared ahead of the others, and reads better behind them.
    result["paths"] = dict(sorted(result["paths"].items(), key=lambda route: route[0].endswith(".pdf")))
    result["webhooks"] = {"status.changed": {"post": deepcopy(_WEBHOOK)}}
    result["tags"] = [{"name": name, "description": description} for name, description in _TAGS.items()]
    return result
