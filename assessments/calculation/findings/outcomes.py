"""Findings about one mode's φ and oxygen."""

from collections.abc import Iterator, Sequence
from math import inf

from assessments.calculation.constants import (
    DEFICIENT_OXYGEN,
    OXYGEN_ROUNDING,
    Flags,
)
from assessments.calculation.findings.below_18 import below_18_findings
from assessments.calculation.findings.by_event import about, at_place, below, ranked
from assessments.calculation.inputs import Flow, Inputs
from assessments.calculation.phrases import event_name, events_named, mode_name, per_hour
from assessments.calculation.result import Finding, ModeResult, Severity
from assessments.calculation.risk.classes import class_of
from assessments.calculation.risk.fatality_rate import ALL_WORKING
from assessments.calculation.standards.carbon_dioxide import SHORT_TERM_LIMIT, WORKING_LIMIT
from assessments.display.figures import percent_text
from odhweb.reading.problems import KeyPath
from odhweb.reading.wording import quoted

_BACKGROUND_DROP = 0.005
_LOW_OXYGEN = 0.10


def outcome_findings(inputs: Inputs, modes: Sequence[ModeResult]) -> Iterator[Finding]:
    for mode, below_18 in zip(modes, below_18_findings(inputs, modes), strict=True):
        yield from _empty(mode)
        yield from _planned(mode)
        yield from _planned_count(mode)
        yield from _co2(mode)
        yield from _class(mode)
        yield from below_18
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


def _planned(mode: ModeResult) -> Iterator[Finding]:
    events, oxygen = mode.risk.events, mode.risk.oxygen[ALL_WORKING]
    checks: tuple[tuple[str, Severity, Flags, float, str], ...] = (
        (
            "planned-deficiency",
            "blocking",
            events.planned,
            DEFICIENT_OXYGEN,
            "Normal operation must stay at or above 19.5 %: vent them outdoors, reduce them, or add "
            "ventilation that always runs.",
        ),
        (
            "planned-background",
            "warning",
            events.planned_flow & (not mode.inputs.planned_background),
            mode.inputs.area.ambient_oxygen - _BACKGROUND_DROP,
            "The other events are calculated from ambient air, so they would end lower than is shown. "
            "Count the planned background, reduce the releases, or say why this does not change the class.",
        ),
    )
    for code, severity, planned, limit, advice in checks:
        if (which := planned & below(oxygen, limit)).any():
            worst, rows = ranked(mode, which, oxygen)
            zone = mode.inputs.components[rows[0]].zone
            place = f"zone {quoted(zone)}" if zone else "the area"
            message = (
                f"the planned releases ({events_named(mode.inputs, rows)}) take {place} to "
                f"{percent_text(oxygen[worst])} oxygen with everything working. {advice}"
            )
            yield about(mode, code, severity, rows, message)


def _planned_count(mode: ModeResult) -> Iterator[Finding]:
    events = mode.risk.events
    rows = []
    for position in events.planned.nonzero()[0].tolist():
        row = mode.inputs.components[events.row[position]]
        inventory = events.inventory_scf[position]
        if events.flows[position]:
            wanted = events.scfm[position] * (row.duration_minutes or inf) if events.scfm[position] else 0
            if isinstance(row.leak, Flow) and row.leak.lasts_minutes:
                wanted = min(wanted, events.scfm[position] * row.leak.lasts_minutes)
            supply = min(inventory, events.amount_scf[position]) if row.amount else inventory
        else:
            wanted, supply = events.amount_scf[position], inventory
        if row.count > 1 and wanted > supply:
            rows.append(int(events.row[position]))
    if rows:
        message = (
            f"the planned release of {events_named(mode.inputs, rows)} has a count above 1 and uses up its "
            "supply. The count multiplies the release, never the inventory. If each item has a vessel of "
            "its own, give all of them, as in “4 x 160 L liquid”."
        )
        yield about(mode, "planned-count", "warning", rows, message)


def _co2(mode: ModeResult) -> Iterator[Finding]:
    by_place = mode.risk.co2_by_place
    co2, planned_flow = by_place.max(axis=0), mode.risk.events.planned_flow
    for among, limit, meaning in (
        (planned_flow, WORKING_LIMIT, "the usual limit for a working day"),
        (~planned_flow, SHORT_TERM_LIMIT, "at which it is an immediate danger to life"),
    ):
        if (which := among & (co2 > limit + OXYGEN_ROUNDING / 10)).any():
            worst, rows = ranked(mode, which, -co2)
            where = at_place(mode, int(by_place[:, worst].argmax()))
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
    if outside is not None and external[outside].phi > phis.max(initial=0):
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
    lowest = mode.risk.lowest_in_any_branch
    if odh_class == 0 and (which := below(lowest, _LOW_OXYGEN)).any():
        worst, events = ranked(mode, which, lowest)
        message = (
            f"oxygen can fall below 10 % in {events_named(mode.inputs, events)}, to "
            f"{percent_text(lowest[worst])} in the worst branch. The mode is class 0 only because that is "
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
