"""The schema of a mode's `sensitivity`."""

from assessments.api.openapi.shapes import (
    AMOUNT,
    ODH_CLASS,
    PHI,
    TEXT,
    exactly,
    list_of,
    one_of,
    or_null,
    said,
    whole,
)
from assessments.display.firmness import CASE_CODES

_CODE = one_of(CASE_CODES)
_SHARE = AMOUNT | {"maximum": 1}
_INPUT = exactly(
    name=TEXT,
    path=said(TEXT, "Its first place in the document."),
    key=or_null(TEXT, "Its library key; null if it was typed."),
    uses=said(whole(1), "How many rows and safeguards share its draw."),
    error_factor=said(AMOUNT, "The largest among them."),
    share=said(_SHARE, "Of the variance of log φ, by this input alone."),
)
_UNCERTAINTY = exactly(
    mean=PHI,
    p05=PHI,
    p50=PHI,
    p95=PHI,
    class_probabilities=said(list_of(_SHARE), "From class 0 to the standard's highest."),
    samples=whole(1),
    error_factors=said(exactly(rates=AMOUNT, safeguards=AMOUNT), "Assumed wherever a row has none."),
    inputs=said(list_of(_INPUT), "Those that cause most of the spread, largest first."),
)
SENSITIVITY = said(
    exactly(
        {"unsolved_cases": said(list_of(_CODE), "Cases that apply, but are too large to solve.")},
        cases=list_of(exactly(code=_CODE, **{"phi": PHI, "class": ODH_CLASS})),
        uncertainty=or_null(_UNCERTAINTY, "Null if it is more than is calculated at once."),
    ),
    "How firm the class is, with ventilation. In records, and with `?sensitivity=true`.",
)
