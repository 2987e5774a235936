"""Writing one of the cases that test a class into the document."""

from assessments.calculation.inputs import Inputs
from assessments.calculation.sensitivity.cases import assumed_causes, assumed_place
from assessments.display.firmness import ALL, BACKGROUND, COMMON_CAUSE, STRATIFIED
from assessments.documents.schema import Document


def with_case(document: Document, inputs: Inputs, code: str) -> Document:
    """`inputs` are the document's own."""
    added: Document = {}
    if code in (COMMON_CAUSE, ALL) and (causes := assumed_causes(inputs)):
        entries = [{"name": cause.name, "fans": list(cause.fans), "beta": cause.beta} for cause in causes]
        added["common_causes"] = [*document.get("common_causes", []), *entries]
    if code in (BACKGROUND, ALL) and any(row.is_planned_flow for row in inputs.components):
        added["planned_background"] = True
    if code in (STRATIFIED, ALL) and (place := assumed_place(inputs)):
        added["places"] = [*document.get("places", []), {"name": place.name, "height": f"{place.height_m} m"}]
    return document | added
