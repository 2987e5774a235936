"""The events of a solved mode, as `odh-result/1` has them."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from assessments.calculation.atmosphere import pressure_mmhg
from assessments.calculation.constants import Floats, Indices
from assessments.calculation.inputs import Inputs, Orifice, Pipe
from assessments.calculation.releases.jet import reach_m
from assessments.calculation.risk.air import AirIn
from assessments.calculation.risk.events import source_of
from assessments.calculation.risk.outcomes import ALL_WORKING, BRANCHES, IDLE, Risk
from assessments.calculation.risk.ways import Mixing

Json = dict[str, Any]

_NONE = np.array(None)


def plain_numbers(values: Floats) -> list[float | None]:
    """As plain floats, with None for NaN and infinity."""
    finite = np.isfinite(values)
    numbers: list[float | None] = (values if finite.all() else np.where(finite, values, _NONE)).tolist()
    return numbers


def present(**values: float | None) -> Json:
    return {key: value for key, value in values.items() if value is not None}


def _add(entries: list[Json], key: str, values: Floats) -> None:
    """To the entries whose value is not NaN."""
    for position in (~np.isnan(values)).nonzero()[0].tolist():
        entries[position][key] = float(values[position])


@dataclass(frozen=True, slots=True)
class EventsJson:
    inputs: Inputs
    risk: Risk
    times: Floats

    def of(self, which: Indices) -> list[Json]:
        """`which` holds all planned flows, or their shares would be wrong."""
        risk, events = self.risk, self.risk.events.take(which)
        with_ventilation = self._sides(which, BRANCHES, ALL_WORKING, risk.phi)
        all_working = risk.exposure.phi[ALL_WORKING, which].tolist()
        for side, phi in zip(with_ventilation, all_working, strict=True):
            side["phi_all_working"] = phi
        columns = zip(
            events.row.tolist(),
            events.rate_per_hour.tolist(),
            plain_numbers(events.scfm),
            plain_numbers(events.inventory_scf),
            with_ventilation,
            self._sides(which, IDLE, IDLE, risk.phi_without_ventilation),
            strict=True,
        )
        entries = [
            {
                "name": (component := self.inputs.components[row]).name,
                "row": row,
                "failure_mode": component.failure_mode,
                "count": component.count,
                "source": component.source,
                "zone": component.zone,
                "planned": component.planned,
                "rate_per_hour": rate,
                "leak_scfm": scfm,
                "inventory_scf": inventory,
                "with_ventilation": ventilated,
                "without_ventilation": unventilated,
            }
            for row, rate, scfm, inventory, ventilated, unventilated in columns
        ]
        _add(entries, "flow_share", events.flow_shares)
        _add(entries, "amount_scf", np.where(np.isfinite(events.amount_scf), events.amount_scf, np.nan))
        _add(entries, "blowdown_minutes", np.where(events.blowdown, events.tau_minutes, np.nan))
        _add(entries, "background_oxygen", self._background_oxygen()[which])
        for position in (events.series_length > 1).nonzero()[0].tolist():
            entries[position]["repeats"] = int(events.series_length[position])
        area = self.inputs.area
        reach_of = partial(reach_m, ambient_oxygen=area.ambient_oxygen, pressure_mmhg=pressure_mmhg(area))
        for entry, source in zip(entries, events.source.tolist(), strict=True):
            row = self.inputs.components[entry["row"]]
            if row.sources:
                entry["sources"] = list(row.sources)
            if row.barrier or row.space:
                entry |= {key: name for key, name in (("barrier", row.barrier), ("space", row.space)) if name}
            if isinstance(row.leak, Orifice | Pipe):
                entry |= present(reach_m=reach_of(row.leak, source_of(risk.mode, source)))
        return entries

    def _background_oxygen(self) -> Floats:
        """By event, with everything working, in the way that gives its φ; NaN for ambient air."""
        risk, by_way = self.risk, np.full(len(self.risk.ways), np.nan)
        for each in risk.outcomes if self.inputs.planned_background else ():
            air = AirIn(self.inputs, risk.events, risk.ways, each.tree.with_all_or_nothing)
            if each.block.lasts and (start := air.start(each.block.ways)):
                by_way[each.block.ways] = start.oxygen[0]
        oxygen = by_way[risk.exposure.way[BRANCHES]]
        return np.where(oxygen < self.inputs.area.ambient_oxygen, oxygen, np.nan)

    def _sides(self, which: Indices, of_phi: int, line: int, total: float) -> list[Json]:
        risk, exposure = self.risk, self.risk.exposure
        phis, ways = exposure.phi[of_phi, which], exposure.way[of_phi, which]
        factor = risk.by_way.factor[of_phi, ways]
        columns = phis, exposure.oxygen[line, which], *self.times[:, line, which], factor, phis / (total or 1)
        sides = [
            {
                "phi": phi,
                "min_oxygen": oxygen,
                "minutes_to_18": to_18,
                "recovery_minutes": recovery,
                "fatality_factor": fatality_factor,
                "share": share,
            }
            for phi, oxygen, to_18, recovery, fatality_factor, share in zip(
                *map(plain_numbers, columns), strict=True
            )
        ]
        _add(sides, "max_co2", exposure.co2[line, which])
        if risk.ways.mixings[1:] or self.inputs.places:
            repeats = risk.events.repeats[which].tolist()
            for side, at, own in zip(sides, risk.ways.mixing[ways].tolist(), repeats, strict=True):
                side |= self._way_json(risk.ways.mixings[at], own)
        return sides

    def _way_json(self, mixing: Mixing, repeats: float) -> Json:
        """Which way gives an event its φ, where the document has several."""
        inputs, volume, said = self.inputs, mixing.volume, Json()
        if inputs.places:
            said["layer"] = volume.layer and volume.layer.side
        if inputs.zones or inputs.area.mixing_length_ft:
            said["mixed_in"] = volume.kind
        if repeats and mixing.as_planned_flows:
            said["as_planned_flow"] = True
        return said
