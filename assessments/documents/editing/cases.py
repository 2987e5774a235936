"""Writing one of the cases that test a class into the document."""

from math import floor

from assessments.calculation.constants import M_PER_FT
from assessments.calculation.inputs import Inputs
from assessments.calculation.sensitivity.cases import assumed_causes, assumed_mixing_length_ft, assumed_place
from assessments.display.firmness import ALL, BACKGROUND, COMMON_CAUSE, LONG, STRATIFIED
from assessments.documents.schema import Document


def with_case(document: Document, inputs: Inputs, code: str) -> Document:
    """`inputs` are the document's own."""
    added: Document = {}
    if code in (COMMON_CAUSE, ALL) and (causes := assumed_causes(inputs)):
        entries = [{"name": cause.name, "fans": list(cause.fans), "beta": cause.beta} for cause in causes]
        added["common_causes"] = [*document.get("common_causes", []), *entries]
    if code in (BACKGROUND, ALL) and any(
        row.is_planned_flow or row.repeats_daily for row in inputs.components
    ):
        added["planned_background"] = True
    if code in (STRATIFIED, ALL) and (place := assumed_place(inputs)):
        added["places"] = [*document.get("places", []), {"name": place.name, "height": f"{place.height_m} m"}]
    if code in (LONG, ALL) and (length_ft := assumed_mixing_length_ft(inputs)):
        added["area"] = document["area"] | {"mixing_length": f"{floor(length_ft * M_PER_FT * 10) / 10:g} m"}
    return document | added
