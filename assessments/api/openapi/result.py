"""The schema of `odh-result/1`."""

from typing import get_args

from assessments.api.openapi.shapes import (
    AMOUNT,
    FLAG,
    ODH_CLASS,
    PHI,
    TEXT,
    Schema,
    exactly,
    list_of,
    one_of,
    or_null,
    ref,
    said,
    whole,
)
from assessments.calculation.result import FORMAT, Severity
from assessments.calculation.standards.definitions import STANDARDS

_OXYGEN = AMOUNT | {"maximum": 1, "description": "A fraction by volume.", "example": 0.187}
_EVENT_OXYGEN = or_null(_OXYGEN, "A fraction by volume; null for a row with a fixed F and no leak.")

_MODE_SIDE = {
    "phi": PHI,
    "class": ODH_CLASS,
    "min_oxygen": _OXYGEN,
    "margin_to_next_class": or_null(AMOUNT, "The class's limit over φ; null in class 4, or with φ = 0."),
}
_EVENT_SIDE = {
    "phi": PHI,
    "min_oxygen": _EVENT_OXYGEN,
    "minutes_to_18": or_null(AMOUNT, "From the start of the release to 18 %; null if never."),
    "recovery_minutes": or_null(AMOUNT, "From the end of the release to 19.5 %; null if never."),
    "fatality_factor": said(AMOUNT, "φ over the event's rate."),
    "share": said(AMOUNT, "Of the mode's φ."),
}
_CO2 = {
    "max_co2": _OXYGEN
    | {"description": "The highest CO₂, a fraction; only where any is released.", "example": 0.02}
}
_FLOW_SHARE = (
    "Only on a planned flow: its share of the flow of the one release that those of a mode and zone form. "
    "They share that release's φ equally."
)
_ALL_WORKING = said(PHI, "φ if no safeguard ever failed.")
_WITH = "φ is the sum over all branches. Oxygen, CO₂ and times are those with everything working."
_WITHOUT = "With no fan or valve credited."

RESULT_SCHEMAS: dict[str, Schema] = {
    "Result": exactly(
        format=one_of([FORMAT]),
        standard=one_of(STANDARDS),
        pressure_mmhg=AMOUNT,
        net_volume_ft3=AMOUNT,
        modes=list_of(ref("ModeResult")),
        findings=list_of(ref("Finding")),
    ),
    "ModeResult": exactly(
        {"highest_co2_any_branch": _CO2["max_co2"]},
        name=TEXT,
        ventilation_credited=said(FLAG, "The class differs without ventilation."),
        with_ventilation=said(exactly(_CO2, **_MODE_SIDE, phi_all_working=_ALL_WORKING), _WITH),
        without_ventilation=said(exactly(_CO2, **_MODE_SIDE), _WITHOUT),
        lowest_oxygen_any_branch=_OXYGEN,
        external=list_of(exactly(name=TEXT, phi=PHI, phi_without_ventilation=or_null(PHI))),
        events=list_of(ref("Event")),
    ),
    "Event": exactly(
        {
            "branches": said(list_of(ref("Branch")), "Only with `?branches=true`."),
            "flow_share": said(AMOUNT, _FLOW_SHARE),
            "amount_scf": said(
                AMOUNT, "The most that the row itself can release; only where it sets a limit."
            ),
            "sources": said(list_of(TEXT), "Only on a row that releases several at once."),
        },
        name=TEXT,
        row=said(whole(), "Its index in the document's `components`."),
        failure_mode=TEXT,
        count=whole(),
        source=or_null(TEXT),
        zone=or_null(TEXT),
        planned=FLAG,
        rate_per_hour=AMOUNT,
        leak_scfm=or_null(AMOUNT, "After `max_flow`; null for a release at once."),
        inventory_scf=or_null(AMOUNT, "Of the whole source, or all `sources`; null when unlimited."),
        with_ventilation=said(exactly(_CO2, **_EVENT_SIDE, phi_all_working=_ALL_WORKING), _WITH),
        without_ventilation=said(exactly(_CO2, **_EVENT_SIDE), _WITHOUT),
    ),
    "Branch": exactly(
        _CO2,
        label=TEXT,
        working=list_of(TEXT),
        failed=list_of(TEXT),
        probability=AMOUNT,
        min_oxygen=_EVENT_OXYGEN,
        fatality_factor=AMOUNT,
        phi=PHI,
        share=said(AMOUNT, "Of the event's φ."),
    ),
    "Finding": exactly(
        code=TEXT | {"example": "near-class-limit"},
        severity=said(
            one_of(get_args(Severity)), "A blocking one stops a submission; a warning needs an answer."
        ),
        message=TEXT,
        path=said(TEXT, "The place of its cause in the document."),
        mode=or_null(TEXT),
        rows=said(list_of(whole()), "The components that it concerns."),
    ),
}
