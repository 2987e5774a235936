"""Findings about the room itself: its air, its length and its zones."""

from collections.abc import Iterator
from math import fsum

from assessments.calculation.atmosphere import pressure_mmhg
from assessments.calculation.constants import ORDINARY_OXYGEN
from assessments.calculation.inputs import Inputs
from assessments.calculation.phrases import per_hour
from assessments.calculation.result import Finding
from assessments.calculation.risk.fatality_rate import standing_factor
from assessments.calculation.risk.rows import Rows
from assessments.calculation.standards.own import standard_of
from assessments.display.figures import percent_text, phi_text, share_text
from odhweb.reading.wording import quoted


def room_findings(inputs: Inputs, rows: Rows) -> Iterator[Finding]:
    yield from _air(inputs)
    yield from _zones(inputs, rows)
    if inputs.area.underground and not inputs.area.length_ft:
        message = (
            "The area is underground and has no length, so gas is taken to mix through all of it. In a "
            "tunnel it does not. Give the length, or say why the area is not long."
        )
        yield Finding("long-area", "warning", message, ("area", "length"))


def _air(inputs: Inputs) -> Iterator[Finding]:
    area, standard = inputs.area, standard_of(inputs)
    if phi := standing_factor(inputs):
        message = (
            f"The area's own air has only {percent_text(area.ambient_oxygen)} oxygen. With no leak at "
            f"all, that gives φ = {per_hour(phi)}. Say who may enter, and with what protection."
        )
        yield Finding("standing-deficiency", "warning", message, ("area", "ambient_oxygen"))
    pressure = pressure_mmhg(area)
    # The curve of d0 is never 0, at any height.
    is_by_pressure = standard.curve.uses_pressure and inputs.standard != "d0"
    if is_by_pressure and (factor := standard.fatality_factor(ORDINARY_OXYGEN, pressure)):
        message = (
            f"At {pressure:.0f} mmHg, ordinary air has F = {phi_text(factor)} under {standard.title}. "
            "That is not added to φ by itself, but every event and planned flow starts from it. Say how "
            "people who are not used to the height are protected."
        )
        key = "pressure" if area.elevation_m is None else "elevation"
        yield Finding("thin-air", "warning", message, ("area", key))


def _zones(inputs: Inputs, rows: Rows) -> Iterator[Finding]:
    if (total := fsum(zone.ventilation_share for zone in inputs.zones)) > 1 + 1e-9:
        message = (
            f"The zones' shares of the ventilation add up to {share_text(total)}, so some air is counted "
            "twice. Give each zone its own part, or say why the same air passes through several."
        )
        yield Finding("zone-shares", "warning", message, ("zones", 0, "ventilation_share"))
    for index, zone in enumerate(inputs.zones):
        if index not in rows.zone:
            message = (
                f"No row is in zone {quoted(zone.name)}, so it changes nothing. If gas from the area can "
                "collect there, make it a space, which gets a class of its own."
            )
            yield Finding("unused-zone", "warning", message, ("zones", index))
