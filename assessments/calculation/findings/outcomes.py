"""Findings about one mode's φ and oxygen."""

from collections.abc import Iterator, Sequence

import numpy as np

from assessments.calculation.constants import (
    DEFICIENT_OXYGEN,
    OXYGEN_ROUNDING,
    Flags,
)
from assessments.calculation.findings.below_18 import below_18_findings
from assessments.calculation.findings.by_event import about, at_place, below, ranked, takes_below
from assessments.calculation.phrases import event_name, events_named, mode_name, per_hour
from assessments.calculation.result import Finding, ModeResult
from assessments.calculation.risk.classes import class_of, space_classes
from assessments.calculation.risk.outcomes import ALL_WORKING, BRANCHES, Exposure
from assessments.calculation.standards.carbon_dioxide import SHORT_TERM_LIMIT, WORKING_LIMIT
from assessments.display.figures import percent_text
from odhweb.reading.problems import KeyPath
from odhweb.reading.wording import quoted

_BACKGROUND_DROP = 0.005
_LOW_OXYGEN = 0.10


def outcome_findings(modes: Sequence[ModeResult]) -> Iterator[Finding]:
    for mode in modes:
        yield from _empty(mode)
        yield from _planned_deficiency(mode)
        yield from _planned_background(mode)
        yield from _planned_count(mode)
        yield from _co2(mode)
        yield from _class(mode)
        yield from _spaces(mode)
        yield from below_18_findings(mode)
        yield from _sensors(mode)


def _empty(mode: ModeResult) -> Iterator[Finding]:
    if not len(mode.risk.events):
        message = (
            f"No row applies in {mode_name(mode.risk.mode)}, so its class says nothing about the equipment "
            "here. Add its events, or say why it has none."
        )
        yield Finding("empty-mode", "warning", message, _mode_path(mode), mode.name)


def _mode_path(mode: ModeResult) -> KeyPath:
    """A document with one mode need not list it."""
    return ("modes", mode.index) if len(mode.inputs.modes) > 1 else ("components",)


def _entered_spaces(mode: ModeResult) -> Iterator[tuple[int, str, Exposure]]:
    for index, (space, exposure) in enumerate(zip(mode.inputs.spaces, mode.risk.spaces, strict=True)):
        if not space.no_entry:
            yield index, f"space {quoted(space.name)}", exposure


def _lowest_volume(mode: ModeResult, position: int) -> str:
    risk = mode.risk
    ways = [way for mixing, way in risk.ways.of_event(position) if mixing.volume.kind != "space"]
    volume = risk.ways.volume_of(ways[int(risk.by_way.oxygen[ALL_WORKING, ways].argmin())])
    if volume.kind == "zone":
        return f"zone {quoted(mode.inputs.zones[volume.index].name)}"
    return "the area" if volume.kind == "area" else "a stretch of the area"


def _planned_air(
    mode: ModeResult, which: Flags, exposure: Exposure, where: str = ""
) -> tuple[list[int], str]:
    oxygen = exposure.oxygen[ALL_WORKING]
    worst, rows = ranked(mode, which, oxygen)
    where = where or _lowest_volume(mode, worst)
    return rows, (
        f"the planned releases ({events_named(mode.inputs, rows)}) take {where} "
        f"to {percent_text(oxygen[worst])} oxygen with everything working."
    )


def _planned_deficiency(mode: ModeResult) -> Iterator[Finding]:
    for where, exposure in (("", mode.risk.exposure), *(each[1:] for each in _entered_spaces(mode))):
        which = mode.risk.events.planned & takes_below(mode, exposure.oxygen[ALL_WORKING], DEFICIENT_OXYGEN)
        if which.any():
            rows, said = _planned_air(mode, which, exposure, where)
            advice = (
                "Normal operation must stay at or above 19.5 %: vent them outdoors, reduce them, or add "
                f"ventilation that always runs.{' Or forbid entry to the space.' * bool(where)}"
            )
            yield about(mode, "planned-deficiency", "blocking", rows, f"{said} {advice}")


def _planned_background(mode: ModeResult) -> Iterator[Finding]:
    risk, held = mode.risk, np.zeros(len(mode.risk.events), bool)
    for mixing in (each for each in risk.ways.in_the_area() if each.as_planned_flows):
        oxygen = risk.by_way.oxygen[ALL_WORKING, mixing.ways]
        held[mixing.events] |= below(oxygen, mode.inputs.area.ambient_oxygen - _BACKGROUND_DROP)
    if held.any() and not mode.inputs.planned_background:
        rows, said = _planned_air(mode, held, risk.exposure)
        advice = (
            "The other events are calculated from ambient air, so they would end lower than is shown. "
            "Count the planned background, reduce the releases, or say why this does not change the class."
        )
        yield about(mode, "planned-background", "warning", rows, f"{said} {advice}")


def _planned_count(mode: ModeResult) -> Iterator[Finding]:
    events = mode.risk.events
    rows = []
    for position in events.planned.nonzero()[0].tolist():
        row = mode.inputs.components[events.row[position]]
        flow = events.scfm[position]
        wanted = np.fmin(events.amount_scf[position], flow * events.duration_minutes[position] if flow else 0)
        if row.count > 1 and wanted > events.inventory_scf[position]:
            rows.append(int(events.row[position]))
    if rows:
        message = (
            f"the planned release of {events_named(mode.inputs, rows)} has a count above 1 and uses up its "
            "supply. The count multiplies the release, never the inventory. If each item has a vessel of "
            "its own, give all of them, as in “4 x 160 L liquid”."
        )
        yield about(mode, "planned-count", "warning", rows, message)


def _co2(mode: ModeResult) -> Iterator[Finding]:
    highest, planned_flow = mode.risk.anywhere.co2[ALL_WORKING], mode.risk.events.planned_flow
    # A row that repeats daily is one of the planned flows only with its mean.
    lasting = np.zeros(len(highest))
    for mixing in (each for each in mode.risk.ways.in_the_area() if each.as_planned_flows):
        lasting[mixing.events] = np.fmax(
            lasting[mixing.events], mode.risk.by_way.co2[ALL_WORKING, mixing.ways]
        )
    for co2, limit, meaning in (
        (lasting, WORKING_LIMIT, "the usual limit for a working day"),
        (np.where(planned_flow, 0, highest), SHORT_TERM_LIMIT, "at which it is an immediate danger to life"),
    ):
        if (which := co2 > limit + OXYGEN_ROUNDING / 10).any():
            worst, rows = ranked(mode, which, -co2)
            where = at_place(
                mode, int(np.argmax([each.co2[ALL_WORKING, worst] for each in mode.risk.places]))
            )
            message = (
                f"CO₂ reaches {percent_text(co2[worst])}{where} with everything working in "
                f"{events_named(mode.inputs, rows)}. That is above {limit * 100:g} %, {meaning}. An oxygen "
                "monitor warns of it too late: fit a CO₂ alarm, add ventilation, or reduce the release."
            )
            yield about(mode, "co2-above-limit", "warning", rows, message)


def _largest_part(mode: ModeResult) -> tuple[KeyPath, tuple[int, ...], str]:
    phis, external = mode.risk.event_phi, mode.risk.mode.external
    outside = max(range(len(external)), key=lambda index: external[index].phi, default=None)
    path: KeyPath
    rows: tuple[int, ...] = ()
    if mode.risk.standing_phi > max([phis.max(initial=0), *(other.phi for other in external)]):
        path, name, phi = ("area", "ambient_oxygen"), "the area's own air", mode.risk.standing_phi
    elif outside is not None and external[outside].phi > phis.max(initial=0):
        path, name, phi = (
            ("modes", mode.index, "external", outside),
            quoted(external[outside].name),
            external[outside].phi,
        )
    else:
        rows = (int(mode.risk.events.row[phis.argmax()]),)
        path, name, phi = ("components", rows[0]), event_name(mode.inputs.components[rows[0]]), phis.max()
    return path, rows, f"The largest part, {phi / mode.phi * 100:.0f}\xa0%, comes from {name}."


def _class(mode: ModeResult) -> Iterator[Finding]:
    odh_class, name = mode.odh_class, mode_name(mode.risk.mode)
    if mode.standard.needs_exception(odh_class):
        path, rows, largest = _largest_part(mode) if mode.phi else (_mode_path(mode), (), "Oxygen sets it.")
        allowed = f"{mode.standard.exception_above}{' or lower' * bool(mode.standard.exception_above)}"
        message = (
            f"With φ = {per_hour(mode.phi)}, {name} is class {odh_class}. {largest} An area that people "
            f"enter must be class {allowed}: reduce the risk, or give grounds for the director's exception."
        )
        yield Finding("above-class-2", "warning", message, path, mode.name, rows)
    if mode.class_with(2 * mode.phi) != odh_class:
        path, rows, largest = _largest_part(mode)
        message = (
            f"In {name}, φ = {per_hour(mode.phi)} is within a factor of 2 of class {odh_class + 1}, which "
            f"starts at {per_hour(mode.standard.class_limits[odh_class])}. {largest} Failure rates are "
            "rarely known that well: check its figures, or add margin."
        )
        yield Finding("near-class-limit", "warning", message, path, mode.name, rows)
    if odh_class == 0:
        yield from _low_oxygen(mode, mode.risk.anywhere, "The mode")


def _spaces(mode: ModeResult) -> Iterator[Finding]:
    classes = space_classes(mode.inputs, mode.risk)
    for index, name, exposure in _entered_spaces(mode):
        if mode.standard.needs_exception(classes[index]):
            message = (
                f"With φ = {per_hour(mode.risk.phi_in(exposure))}, {name} is class {classes[index]} in "
                f"{mode_name(mode.risk.mode)}. Reduce the risk, forbid entry to the space, or give grounds "
                "for the director's exception."
            )
            yield Finding("above-class-2", "warning", message, ("spaces", index), mode.name)
        if classes[index] == 0:
            yield from _low_oxygen(mode, exposure, f"S{name[1:]}")


def _low_oxygen(mode: ModeResult, exposure: Exposure, subject: str) -> Iterator[Finding]:
    lowest = exposure.oxygen[BRANCHES]
    if (which := takes_below(mode, lowest, _LOW_OXYGEN)).any():
        worst, events = ranked(mode, which, lowest)
        message = (
            f"oxygen can fall below 10 % in {events_named(mode.inputs, events)}, to "
            f"{percent_text(lowest[worst])} in the worst branch. {subject} is class 0 only because that is "
            "rare. Consider an oxygen alarm that can be seen before entering."
        )
        yield about(mode, "class-0-low-oxygen", "warning", events, message)


def _sensors(mode: ModeResult) -> Iterator[Finding]:
    if advice := mode.sensor_advice:
        sides = (("rises", advice.above_m, "higher"), ("sinks", advice.below_m, "lower"))
        needed = [(verb, f"at {height:g} m or {way}") for verb, height, way in sides if height is not None]
        odh_class = class_of(mode.inputs, advice.risk)
        then = f"be {odh_class}, not {mode.odh_class}" if odh_class != mode.odh_class else f"stay {odh_class}"
        message = (
            f"In {mode_name(mode.risk.mode)}, gas that {' or '.join(verb for verb, _ in needed)} can fill a "
            "layer that has no sensor, so nothing that waits for the alarm acts on it. With a sensor "
            f"{' and one '.join(where for _, where in needed)}, φ would be {per_hour(advice.risk.phi)} and "
            f"the class would {then}."
        )
        yield Finding("sensor-misses-layer", "warning", message, ("detection", "heights"), mode.name)
