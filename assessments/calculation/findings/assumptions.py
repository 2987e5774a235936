"""Findings about assumptions that a class rests on. Each is dropped in turn, and φ is found again."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from math import inf, nan

import numpy as np

from assessments.calculation.atmosphere import ft3_per_scf
from assessments.calculation.constants import Flags
from assessments.calculation.inputs import Inputs, Orifice
from assessments.calculation.phrases import events_named, mode_name, per_hour
from assessments.calculation.releases.leaks import is_liquid
from assessments.calculation.result import Finding, ModeResult
from assessments.calculation.risk.classes import air_of, oxygen_by_event
from assessments.calculation.risk.events import Events, events_of
from assessments.calculation.risk.exposure import worse_of
from assessments.calculation.risk.fatality_rate import reweighed, solve
from assessments.calculation.risk.outcomes import BRANCHES, Exposure
from assessments.calculation.risk.rows import Rows
from assessments.calculation.safeguards.event_tree import power_q
from assessments.calculation.workload import too_much_work
from odhweb.reading.problems import KeyPath

# A mode without an assumption, at each of its places.
Exposures = Sequence[Exposure]


@dataclass(frozen=True, slots=True)
class _Assumption:
    """`key` is a key of the rows, unless `path` is given. In `without`, {rows} stands for them."""

    without: str
    advice: str
    key: str = ""
    path: KeyPath = ()
    code: str = "class-rests-on-assumption"


_DURATION = _Assumption(
    "without the duration of {rows}",
    "Say what ends the release in that time; a person's response to an alarm does not count.",
    "duration",
)
_CONDITIONAL = _Assumption(
    "without the conditional probability of {rows}", "Give the grounds for it.", "conditional_probability"
)
_FIXED_FACTOR = _Assumption(
    "without the fixed fatality factor of {rows}",
    "Say why it is a better estimate than the standard's curve.",
    "fatality_factor",
)
_FLASH = _Assumption(
    "with a sudden release in place of the flash of {rows}",
    "Say why the liquid stays in its vessel, and give what stays behind a row of its own.",
    "leak",
)
_OUTAGE = _Assumption(
    "without the outage duration, that is, if power did not return",
    "Give the grounds for that duration.",
    path=("power", "outage_duration"),
)
_NATURAL = _Assumption(
    "without natural ventilation",
    "Show that it is there with the doors shut and no wind.",
    path=("natural_ventilation",),
)
_COMMON_CAUSES = _Assumption(
    "if each fan failed by itself",
    "Every fan is needed here, so to let them fail together makes any failure rarer. Give the grounds for β.",
    path=("common_causes",),
)
_KEPT_BACK = _Assumption(
    "if all that its source holds were released in {rows}",
    "No row releases more than half of it. Add a row that loses all of it, or say why none can.",
    "leak",
    code="inventory-not-released",
)
_EQUILIBRIUM = _Assumption(
    "with the frozen model for the liquid leak of {rows}",
    "Liquid has no time to boil in a thin wall: use model: frozen, or say why the leak path is long.",
    "leak",
    code="flashing-orifice",
)


def assumption_findings(inputs: Inputs, rows: Rows, modes: Sequence[ModeResult]) -> Iterator[Finding]:
    variants: tuple[tuple[_Assumption, Callable[[ModeResult], Exposures | None]], ...] = (
        (_DURATION, _endless),
        (_CONDITIONAL, partial(_certain, rows)),
        (_FIXED_FACTOR, _on_the_curve),
        (_FLASH, _sudden),
        (_OUTAGE, _power_stays_off),
        (_NATURAL, _without_natural_ventilation),
        (_COMMON_CAUSES, _failing_alone),
        (_EQUILIBRIUM, partial(_frozen, rows)),
        (_KEPT_BACK, partial(_all_released, rows)),
    )
    for assumption, variant in variants:
        for mode in modes:
            if (places := variant(mode)) and (finding := _if_raised(assumption, mode, places)):
                yield finding


def phi_without_natural_ventilation(mode: ModeResult) -> float | None:
    """None unless the mode's class rests on it."""
    places = _without_natural_ventilation(mode)
    return max(map(mode.risk.phi_at, places)) if places and _if_raised(_NATURAL, mode, places) else None


def _if_raised(assumption: _Assumption, mode: ModeResult, places: Exposures) -> Finding | None:
    worst, anywhere = max(places, key=mode.risk.phi_at), reduce(worse_of, places)
    phi, air = mode.risk.phi_at(worst), air_of(mode.inputs, anywhere)
    if (odh_class := mode.standard.odh_class(phi, air)) <= mode.odh_class:
        return None
    rise = worst.phi[BRANCHES] - mode.risk.event_phi
    if mode.standard.deciding_limit(phi, air):
        rise = np.nan_to_num(oxygen_by_event(mode.risk.anywhere) - oxygen_by_event(anywhere)).max(axis=0)
    rising = (rise > 1e-9 * rise.max()).nonzero()[0]
    rows = mode.risk.events.row[rising[np.argsort(-rise[rising], kind="stable")]].tolist()
    without = assumption.without.format(rows=events_named(mode.inputs, rows)) if rows else ""
    message = (
        f"The class of {mode_name(mode.risk.mode)} would be {odh_class}, not "
        f"{mode.odh_class}, {without}: φ would be {per_hour(phi)}. {assumption.advice}"
    )
    path = assumption.path or ("components", *rows[:1], assumption.key)
    return Finding(assumption.code, "warning", message, path, mode.name, tuple(rows))


def _solved_again(
    mode: ModeResult, touched: Flags, events: Events | None = None, inputs: Inputs | None = None
) -> Exposures | None:
    """Only the events that a change touches, and only if they could raise the class by always being fatal."""
    risk, inputs = mode.risk, inputs or mode.inputs
    events = risk.events if events is None else events
    if not touched.any():
        return None
    if (touched & events.in_planned_flows).any():
        # The planned flows are one release, and may be the background of every event.
        touched = touched | events.in_planned_flows | inputs.planned_background
    most = np.maximum(events.rate_per_hour, events.planned_rate * events.in_planned_flows)[touched].sum()
    if not mode.standard.oxygen_limits and mode.class_with(mode.phi + most) == mode.odh_class:
        return None
    which = (touched | events.in_planned_flows).nonzero()[0]
    (solved,) = solve(replace(inputs, spaces=()), [(risk.mode, events.take(which))], like=risk)
    places = [Exposure._make(each.copy() for each in place) for place in risk.places]
    for place, again in zip(places, solved.places, strict=True):
        for whole, part in zip(place, again, strict=True):
            whole[:, which] = part
    return places


def _endless(mode: ModeResult) -> Exposures | None:
    events = mode.risk.events
    endless = replace(events, duration_minutes=np.full(len(events), inf))
    return _solved_again(mode, endless.minutes > events.minutes, endless)


def _sudden(mode: ModeResult) -> Exposures | None:
    events = mode.risk.events
    sudden = replace(events, at_once_fraction=np.maximum(events.at_once_fraction, 1))
    return _solved_again(mode, events.at_once_fraction < 1, sudden)


def _without_natural_ventilation(mode: ModeResult) -> Exposures | None:
    """Q = max(E, S + R), so natural ventilation does nothing against one steady spill that is larger."""
    events, inputs = mode.risk.events, mode.inputs
    if not (natural := inputs.natural_ventilation_cfm):
        return None
    touched = (events.scfm * ft3_per_scf(inputs.area) < natural) | events.blowdown | events.planned
    return _solved_again(mode, touched, inputs=replace(inputs, natural_ventilation_cfm=0.0))


def _frozen(rows: Rows, mode: ModeResult) -> Exposures | None:
    events, sources = mode.risk.events, mode.risk.mode.sources
    kinds = list(rows.kinds)
    for kind in np.bincount(rows.kind[events.row]).nonzero()[0].tolist():
        position, leak = kinds[kind]
        if isinstance(leak, Orifice) and is_liquid(sources[position]):
            kinds[kind] = position, replace(leak, model="frozen")
    if tuple(kinds) == rows.kinds:
        return None
    frozen = events_of(mode.inputs, replace(rows, kinds=tuple(kinds)), mode.index)
    return _solved_again(mode, frozen.scfm > events.scfm, frozen)


def _all_released(rows: Rows, mode: ModeResult) -> Exposures | None:
    """For the sources of which no row releases more than half."""
    events = mode.risk.events
    with np.errstate(invalid="ignore"):
        is_small = events.series_length * events.released_scf <= events.inventory_scf / 2
    is_small &= (events.inventory_scf < inf) & (events.source >= 0)
    emptied = np.zeros(len(mode.inputs.sources) + 1, bool)
    emptied[events.source[~is_small & events.has_leak]] = True
    for row in rows.several_sources.keys() & set(mode.rows):
        emptied[list(rows.several_sources[row])] = True
    touched = is_small & (events.released_scf > 0) & ~emptied[events.source]
    if not touched.any():
        return None
    whole = replace(
        events,
        amount_scf=np.where(touched, inf, events.amount_scf),
        duration_minutes=np.where(touched, inf, events.duration_minutes),
        at_once_fraction=np.where(touched & events.at_once, 1, events.at_once_fraction),
    )
    return _solved_again(mode, touched, whole)


def _certain(rows: Rows, mode: ModeResult) -> Exposures | None:
    events = mode.risk.events
    if not (conditional := rows.conditional_probability[events.row] < 1).any():
        return None
    rate = np.where(conditional, rows.failures_per_hour[events.row], events.rate_per_hour)
    return reweighed(mode.inputs, mode.risk, events=replace(events, rate_per_hour=rate)).places


def _on_the_curve(mode: ModeResult) -> Exposures | None:
    """Without its fixed F, a row with no leak is fatal."""
    events = mode.risk.events
    if not (events.fixed_factor < 1).any():
        return None
    unfixed = replace(events, fixed_factor=np.where(events.has_leak, nan, 1))
    return reweighed(mode.inputs, mode.risk, events=unfixed).places


def _power_stays_off(mode: ModeResult) -> Exposures | None:
    if (power := mode.inputs.power) is None or power.outage_minutes is None:
        return None
    most = power_q(power) * mode.phi_without_ventilation
    if not mode.standard.oxygen_limits and mode.class_with(mode.phi + most) == mode.odh_class:
        return None
    return reweighed(replace(mode.inputs, power=replace(power, outage_minutes=None)), mode.risk).places


def _failing_alone(mode: ModeResult) -> Exposures | None:
    """A key that is meant to raise φ can, in a few cases, lower it."""
    inputs = mode.inputs
    alone = replace(inputs, common_causes=())
    if not inputs.common_causes or any(too_much_work(alone, ((mode.risk.mode, mode.risk.events),))):
        return None
    return reweighed(alone, mode.risk).places
