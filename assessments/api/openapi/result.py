"""The schema of `odh-result/1`."""

from typing import get_args

from assessments.api.openapi.sensitivity import SENSITIVITY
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
    "margin_to_next_class": or_null(
        AMOUNT, "The class's limit over φ; null in the highest class, or with φ = 0."
    ),
}
_EVENT_SIDE = {
    "phi": PHI,
    "min_oxygen": _EVENT_OXYGEN,
    "minutes_to_18": or_null(AMOUNT, "From the start of the release to 18 %; null if never."),
    "recovery_minutes": or_null(AMOUNT, "From the end of the release to 19.5 %; null if never."),
    "fatality_factor": said(AMOUNT, "The mean F of its branches: φ over its rate."),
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
_WITHOUT = "With no fan, valve or barrier credited."

_OXYGEN_LIMIT = {
    "oxygen_limit": said(
        exactly(below=_OXYGEN, branch=one_of(["any", "all-working"])),
        "Only where this limit of the site's standard puts the class above that of φ.",
    )
}
_BOTH_SIDES = {
    "with_ventilation": said(
        exactly(_CO2 | _OXYGEN_LIMIT, **_MODE_SIDE, phi_all_working=_ALL_WORKING), _WITH
    ),
    "without_ventilation": said(exactly(_CO2 | _OXYGEN_LIMIT, **_MODE_SIDE), _WITHOUT),
}
_SIDE_OF_A_PLACE = one_of(["above", "below"])
_ITS_WAY = _CO2 | {
    "layer": or_null(TEXT, "With places: `above` or `below` the worst one; null if mixed."),
    "mixed_in": said(
        one_of(["area", "zone", "stretch"]), "With zones or a mixing length: the volume that gives its φ."
    ),
    "as_planned_flow": said(
        FLAG, "Only where a row that repeats has its φ from its mean flow, at the rate 1/n."
    ),
}
_OUTCOME = {"phi": PHI, "class": ODH_CLASS}
_AIR = {"min_oxygen": _OXYGEN, "min_oxygen_without_ventilation": _OXYGEN}
_LAYER = exactly(
    _CO2, place=TEXT, side=_SIDE_OF_A_PLACE, bottom_m=AMOUNT, top_m=AMOUNT, has_sensor=FLAG, **_AIR
)
_SECTION = exactly(
    height_m=AMOUNT,
    sensors_m=list_of(AMOUNT),
    row=or_null(whole(), "The worst event that forms layers, if there is any."),
    mixed=or_null(exactly(_CO2, **_AIR), "That event, mixed through the whole area."),
    layers=list_of(_LAYER),
)
_ONLY_WITH_THEIR_KEYS = {
    "places": said(
        list_of(exactly(name=TEXT, height_m=AMOUNT, **_BOTH_SIDES)),
        "On each side the mode has the φ, class and events of the worst place, and the lowest oxygen of any.",
    ),
    "worst_place": exactly(with_ventilation=TEXT, without_ventilation=TEXT),
    "section": said(_SECTION, "With places: what a section through the room shows."),
    "sensor_advice": said(
        exactly(above_m=or_null(AMOUNT), below_m=or_null(AMOUNT), **_OUTCOME),
        "A sensor is missing at or above one height, or at or below the other. φ and class are with it.",
    ),
    "stretch": said(
        exactly(
            length_m=AMOUNT,
            mixing_length_m=AMOUNT,
            through_flow=FLAG,
            sensor_spacing_m=or_null(AMOUNT, "Null with no detection."),
            has_sensor=said(FLAG, "Every stretch has a sensor."),
        ),
        "With a `mixing_length`: what a plan of the area shows.",
    ),
    "spaces": said(
        list_of(
            exactly(
                name=TEXT,
                level=one_of(["below", "same", "above"]),
                no_entry=FLAG,
                lowest_oxygen_any_branch=_OXYGEN,
                **_BOTH_SIDES,
            )
        ),
        "Each has a φ and a class of its own, and does not set the area's.",
    ),
    "outages": said(
        list_of(
            exactly(
                {"spaces": list_of(exactly(name=TEXT, **_OUTCOME))},
                safeguard=TEXT,
                count=whole(1),
                **_OUTCOME,
            )
        ),
        "With `assess_outages`: the mode with `count` units of one safeguard out of service.",
    ),
}

RESULT_SCHEMAS: dict[str, Schema] = {
    "Result": exactly(
        format=one_of([FORMAT]),
        standard=said(TEXT, f"One of {', '.join(STANDARDS)}, or the key of a site's own."),
        pressure_mmhg=AMOUNT,
        net_volume_ft3=AMOUNT,
        modes=list_of(ref("ModeResult")),
        findings=list_of(ref("Finding")),
    ),
    "ModeResult": exactly(
        {
            "highest_co2_any_branch": _CO2["max_co2"],
            "standing_phi": said(PHI, "What the area's own air adds, where that is deficient."),
            "natural_ventilation_credited": said(
                FLAG, "The class would be higher without natural ventilation."
            ),
            "sensitivity": SENSITIVITY,
            "class_limits": said(
                list_of(PHI), "Only under a site's own standard: where each class above 0 begins."
            ),
        }
        | _ONLY_WITH_THEIR_KEYS,
        name=TEXT,
        ventilation_credited=said(FLAG, "The class differs without ventilation."),
        **_BOTH_SIDES,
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
            "blowdown_minutes": said(
                AMOUNT, "Only for a vessel that empties: the time constant of its flow."
            ),
            "repeats": said(whole(2), "Only for a planned series: how many releases start within 24 h."),
            "barrier": said(TEXT, "Only on a row that has one."),
            "space": said(TEXT, "Only on a row that stands in one."),
            "reach_m": said(AMOUNT, "For an orifice or a pipe: how far along its jet the air is unfit."),
            "background_oxygen": said(_OXYGEN, "What it starts from; only where planned flows lower that."),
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
        with_ventilation=said(exactly(_ITS_WAY, **_EVENT_SIDE, phi_all_working=_ALL_WORKING), _WITH),
        without_ventilation=said(exactly(_ITS_WAY, **_EVENT_SIDE), _WITHOUT),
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
