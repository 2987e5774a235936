"""The finding for a mode that leaves out a source which other modes release."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from assessments.calculation.constants import Flags
from assessments.calculation.inputs import Inputs
from assessments.calculation.phrases import mode_name, per_hour
from assessments.calculation.result import Finding, ModeResult
from assessments.calculation.risk.classes import air_of
from assessments.calculation.risk.events import Events, events_of
from assessments.calculation.risk.fatality_rate import BRANCHES, solve
from assessments.calculation.risk.rows import Rows
from odhweb.reading.problems import Refused
from odhweb.reading.wording import counted, listed, quoted

_MOST_NAMED = 4


def omission_findings(inputs: Inputs, rows: Rows, modes: Sequence[ModeResult]) -> Iterator[Finding]:
    for mode in modes:
        own = mode.risk.events
        if len(own) == len(rows.source):
            continue
        lacking = (rows.source >= 0) & ~np.isin(rows.source, rows.source[own.row])
        most = np.maximum(rows.planned, rows.failures_per_hour)[lacking].sum()
        may_pass_a_limit = mode.standard.oxygen_limits and lacking.any()
        if mode.class_with(mode.phi + most) == mode.odh_class and not may_pass_a_limit:
            continue
        (risk,) = solve(inputs, [(mode.risk.mode, _added_events(inputs, rows, mode, lacking))])
        places = zip(mode.risk.places, risk.places, strict=True)
        phi = max(
            kept.phi[BRANCHES, ~own.in_planned_flows].sum() + risk.phi_at(added) for kept, added in places
        )
        air = mode.air.lower_of(air_of(inputs, risk.anywhere))
        if (odh_class := mode.standard.odh_class(phi, air)) > mode.odh_class:
            ranked = risk.events.row[np.argsort(-risk.event_phi, kind="stable")[: (risk.event_phi > 0).sum()]]
            blamed = ranked[lacking[ranked]].tolist() or lacking.nonzero()[0].tolist()
            names = list(dict.fromkeys(quoted(inputs.components[row].source) for row in blamed))
            message = (
                f"No row of {listed(names[:_MOST_NAMED] or ['a source'])} applies in {mode_name(risk.mode)}, "
                f"though other modes have {counted(int(lacking.sum()), 'such row')}. With them the class "
                f"would be {odh_class}, not {mode.odh_class}: φ would be {per_hour(phi)}. Add the mode to "
                "those rows, or say why that gas cannot be there."
            )
            path = ("modes", mode.index)
            yield Finding("mode-lacks-source", "warning", message, path, mode.name, tuple(blamed))


def _added_events(inputs: Inputs, rows: Rows, mode: ModeResult, lacking: Flags) -> Events:
    """The lacking rows, with the mode's planned flows, which they may join."""
    own, chosen = mode.risk.events, lacking.copy()
    chosen[own.row[own.in_planned_flows]] = True
    try:
        return events_of(
            inputs, replace(rows, by_mode=(chosen.nonzero()[0],) * len(inputs.modes)), mode.index
        )
    except Refused:
        # This mode does not give a source all that its rows need, so it is taken as their own mode has it.
        sources = list(mode.risk.mode.sources)
        for other, row in zip(inputs.modes, rows.by_mode, strict=True):
            for position in np.unique(rows.source[row[lacking[row]]]).tolist():
                sources[position] = other.sources[position]
                chosen[lacking & (rows.source == position)] = False
                chosen[row[rows.source[row] == position]] = True
        borrowed = replace(inputs, modes=(replace(mode.risk.mode, sources=tuple(sources)),))
        return events_of(borrowed, replace(rows, by_mode=(chosen.nonzero()[0],)), 0)
