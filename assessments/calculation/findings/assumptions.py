"""Findings about assumptions that a class rests on. Each is dropped in turn, and φ is found again."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from assessments.calculation.constants import Flags, Floats, Indices
from assessments.calculation.inputs import Inputs, Orifice
from assessments.calculation.phrases import events_named, mode_name, per_hour
from assessments.calculation.releases.leaks import is_liquid
from assessments.calculation.result import Finding, ModeResult
from assessments.calculation.risk.blocks import ft3_per_scf
from assessments.calculation.risk.classes import air_of, oxygen_by_event
from assessments.calculation.risk.events import Events, events_of
from assessments.calculation.risk.fatality_rate import IDLE, Risk, changed, phi_ceilings, reweighed, solve
from assessments.calculation.risk.mixing import mean_over_branches
from assessments.calculation.risk.rows import Rows
from odhweb.reading.problems import KeyPath

# For a mode: which events a change can touch, and all events with the change made.
Change = Callable[[ModeResult], tuple[Flags, Events]]
# A mode without the assumption: its events' φ at each place, and its risk if the air changes too.
Variant = tuple[ModeResult, Floats, Risk | None]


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
_BACKGROUND = _Assumption(
    "without the planned background",
    "It brings the oxygen alarm forward, and so lowers the CO₂. Show that the planned releases always flow.",
    path=("planned_background",),
)
_EQUILIBRIUM = _Assumption(
    "with the frozen model for the liquid leak of {rows}",
    "Liquid has no time to boil in a thin wall: use model: frozen, or say why the leak path is long.",
    "leak",
    code="flashing-orifice",
)


def assumption_findings(inputs: Inputs, rows: Rows, modes: Sequence[ModeResult]) -> Iterator[Finding]:
    unventilated = replace(inputs, natural_ventilation_cfm=0.0)
    variants = (
        (_DURATION, _solved_again(inputs, modes, _endless)),
        (_CONDITIONAL, _certain(rows, modes)),
        (_FIXED_FACTOR, _on_the_curve(modes)),
        (_FLASH, _solved_again(inputs, modes, _sudden)),
        (_OUTAGE, _power_stays_off(inputs, modes)),
        (_NATURAL, _solved_again(unventilated, modes, _diluted_naturally)),
        (_COMMON_CAUSES, _without(inputs, replace(inputs, common_causes=()), modes)),
        (_BACKGROUND, _without(inputs, replace(inputs, planned_background=False), _with_co2(modes))),
        (_EQUILIBRIUM, _solved_again(inputs, modes, lambda mode: _frozen(rows, mode))),
    )
    for assumption, of_modes in variants:
        for mode, by_place, risk in of_modes:
            event_phi = by_place[by_place.sum(axis=1).argmax()]
            phi = float(event_phi.sum()) + mode.risk.external_phi
            air = air_of(inputs, risk) if risk else mode.air
            if (odh_class := mode.standard.odh_class(phi, air)) > mode.odh_class:
                rise = event_phi - mode.risk.event_phi
                if risk and mode.standard.deciding_limit(phi, air):
                    rise = np.nan_to_num(oxygen_by_event(mode.risk) - oxygen_by_event(risk)).max(axis=0)
                yield _finding(assumption, mode, phi, odh_class, rise)


def _finding(assumption: _Assumption, mode: ModeResult, phi: float, odh_class: int, rise: Floats) -> Finding:
    rising = (rise > 1e-9 * rise.max()).nonzero()[0]
    rows = mode.risk.events.row[rising[np.argsort(-rise[rising], kind="stable")]].tolist()
    without = assumption.without.format(rows=events_named(mode.inputs, rows)) if rows else ""
    message = (
        f"The class of {mode_name(mode.risk.mode)} would be {odh_class}, not "
        f"{mode.odh_class}, {without}: φ would be {per_hour(phi)}. {assumption.advice}"
    )
    path = assumption.path or ("components", *rows[:1], assumption.key)
    return Finding(assumption.code, "warning", message, path, mode.name, tuple(rows))


def _solved_again(inputs: Inputs, modes: Sequence[ModeResult], change: Change) -> Iterator[Variant]:
    """Solves only the events that change, and only in modes where two upper bounds leave room for doubt."""
    doubtful = []
    for mode in modes:
        touched, events = change(mode)
        if mode.standard.oxygen_limits:
            # No bound on φ says what the air does.
            for risk in solve(inputs, [(mode.risk.mode, events)]) if touched.any() else ():
                yield mode, _by_place(risk), risk
            continue
        touched &= np.isnan(events.fixed_factor) & (mode.risk.mean_factor_by_place.min(axis=0) < 1)
        if touched.any():
            # A change to one planned flow moves the background of every event.
            which = events.with_planned_groups(touched | inputs.planned_background)
            if _raises_class(mode, which, events.rate_per_hour[which].sum()):
                doubtful.append((mode, which, events.take(which)))
    slack = [(mode.standard.class_limits[mode.odh_class] - mode.phi) / 4 for mode, _, _ in doubtful]
    ceilings = phi_ceilings(inputs, [(mode.risk.mode, events) for mode, _, events in doubtful], slack)
    wanted = [each for each, phi in zip(doubtful, ceilings, strict=True) if _raises_class(*each[:2], phi)]
    risks = solve(inputs, [(mode.risk.mode, events) for mode, _, events in wanted])
    for (mode, which, _), risk in zip(wanted, risks, strict=True):
        by_place = _by_place(mode.risk)
        by_place[:, which] = _by_place(risk)
        yield mode, by_place, None


def _by_place(risk: Risk) -> Floats:
    return risk.events.rate_per_hour * risk.mean_factor_by_place


def _without(inputs: Inputs, simpler: Inputs, modes: Sequence[ModeResult]) -> Iterator[Variant]:
    """A key that is meant to raise φ can, in a few cases, lower it."""
    if simpler != inputs:
        ambient = inputs.area.ambient_oxygen
        events = (mode.risk.mixed_events for mode in modes)
        fresh = (
            replace(each, ambient_oxygen=np.full(len(each), ambient), ambient_co2=np.zeros(len(each)))
            for each in events
        )
        risks = solve(simpler, [(mode.risk.mode, each) for mode, each in zip(modes, fresh, strict=True)])
        yield from zip(modes, map(_by_place, risks), risks, strict=True)


def _with_co2(modes: Sequence[ModeResult]) -> list[ModeResult]:
    return [mode for mode in modes if mode.risk.events.co2_share.any()]


def _raises_class(mode: ModeResult, which: Indices, phi: float) -> bool:
    """Whether the class is higher with this φ in place of that of some events."""
    others = np.delete(_by_place(mode.risk), which, axis=1).sum(axis=1).max() + mode.risk.external_phi
    return mode.class_with(others + phi) > mode.odh_class


def _endless(mode: ModeResult) -> tuple[Flags, Events]:
    events = mode.risk.mixed_events
    endless = replace(events, duration_minutes=np.full(len(events), inf))
    return endless.minutes > events.minutes, endless


def _sudden(mode: ModeResult) -> tuple[Flags, Events]:
    events = mode.risk.mixed_events
    return events.at_once_fraction < 1, replace(
        events, at_once_fraction=np.maximum(events.at_once_fraction, 1)
    )


def _diluted_naturally(mode: ModeResult) -> tuple[Flags, Events]:
    """Q = max(E, S + R), so natural ventilation does nothing against a spill that is larger."""
    events = mode.risk.mixed_events
    natural = mode.inputs.natural_ventilation_cfm * events.ventilation_share
    # The CO₂ of planned flows is a smaller spill of its own.
    part = np.where(events.planned_flow & (events.co2_share > 0), events.co2_share, 1)
    return events.scfm * part * ~events.blowdown * ft3_per_scf(mode.inputs.area) < natural, events


def _frozen(rows: Rows, mode: ModeResult) -> tuple[Flags, Events]:
    events, sources = mode.risk.mixed_events, mode.risk.mode.sources
    kinds = list(rows.kinds)
    for kind in np.bincount(rows.kind[events.row]).nonzero()[0].tolist():
        position, leak = kinds[kind]
        if isinstance(leak, Orifice) and is_liquid(sources[position]):
            kinds[kind] = position, replace(leak, model="frozen")
    if tuple(kinds) == rows.kinds:
        return np.zeros(len(events), bool), events
    frozen = events_of(mode.inputs, replace(rows, kinds=tuple(kinds)), mode.index)
    return frozen.scfm > events.scfm, frozen


def _certain(rows: Rows, modes: Sequence[ModeResult]) -> Iterator[Variant]:
    for mode in modes:
        events = mode.risk.events
        if (conditional := rows.conditional_probability[events.row] < 1).any():
            rate = np.where(conditional, rows.failures_per_hour[events.row], events.rate_per_hour)
            yield mode, rate * mode.risk.mean_factor_by_place, None


def _on_the_curve(modes: Sequence[ModeResult]) -> Iterator[Variant]:
    for mode in modes:
        if (mode.risk.events.fixed_factor < 1).any():
            yield mode, _by_place(reweighed(mode.inputs, mode.risk, fixed_factors=False)), None


def _power_stays_off(inputs: Inputs, modes: Sequence[ModeResult]) -> Iterator[Variant]:
    """An outage that never ends has the outcome "without ventilation", which is already known."""
    if inputs.power is None or inputs.power.outage_minutes is None:
        return
    for mode in modes:
        risk = changed(mode.risk, _with_power_lost_for_good)
        yield mode, _by_place(risk), risk


def _with_power_lost_for_good(risk: Risk) -> Risk:
    mean_factor, lowest = risk.mean_factor.copy(), risk.lowest_in_any_branch.copy()
    for outcomes in risk.outcomes:
        block, factor = outcomes.block, outcomes.factor.copy()
        if unpowered := [line for line, leaf in enumerate(block.leaves) if leaf.lost("power")]:
            factor[unpowered] = factor[IDLE]
            lowest[block.members] = np.minimum(lowest[block.members], outcomes.oxygen[IDLE])
        mean_factor[block.members] = mean_over_branches(block, factor)
    return replace(risk, mean_factor=mean_factor, lowest_in_any_branch=lowest)
