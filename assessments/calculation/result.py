"""The result of a calculation, and its JSON form, `odh-result/1`."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from assessments.calculation import limits
from assessments.calculation.constants import Floats, Indices
from assessments.calculation.inputs import Inputs
from assessments.calculation.risk.blocks import pressure_mmhg
from assessments.calculation.risk.branches import Branch, branches_of
from assessments.calculation.risk.classes import air_of, class_of
from assessments.calculation.risk.fatality_rate import ALL_WORKING, IDLE, Risk
from assessments.calculation.risk.outages import Outage, outages_of
from assessments.calculation.risk.outcomes import MIXED
from assessments.calculation.risk.places.section import section_of
from assessments.calculation.risk.places.sensors import SensorAdvice, sensor_advice
from assessments.calculation.standards.definitions import Air, Standard
from assessments.calculation.standards.own import standard_of
from odhweb.collector import without_collecting_garbage
from odhweb.reading.problems import InvalidInput, KeyPath, Problem

FORMAT = "odh-result/1"

_SIDES = ("with_ventilation", "without_ventilation")
_NONE = np.array(None)

Json = dict[str, Any]
Severity = Literal["blocking", "warning", "note"]


@dataclass(frozen=True, slots=True)
class Finding:
    """`path` leads to the cause, or to the chief one; `rows` are all the components that it concerns."""

    code: str
    severity: Severity
    message: str
    path: KeyPath
    mode: str | None = None
    rows: tuple[int, ...] = ()

    def to_json(self) -> Json:
        return {
            "code": self.code,
            "severity": self.severity,
            "message": self.message,
            "path": Problem(self.path, self.message).place,
            "mode": self.mode,
            "rows": list(self.rows),
        }


def plain_numbers(values: Floats) -> list[float | None]:
    """As plain floats, with None for NaN and infinity."""
    finite = np.isfinite(values)
    numbers: list[float | None] = (values if finite.all() else np.where(finite, values, _NONE)).tolist()
    return numbers


def _highest(values: Floats) -> float | None:
    return None if np.isnan(values).all() else float(np.nanmax(values))


def _present(**values: float | None) -> Json:
    return {key: value for key, value in values.items() if value is not None}


def _add(entries: list[Json], key: str, values: Floats) -> None:
    """To the entries whose value is not NaN."""
    for position in (~np.isnan(values)).nonzero()[0].tolist():
        entries[position][key] = float(values[position])


@dataclass(frozen=True, eq=False)
class ModeResult:
    """An event is known by its `row`, which is its position among the document's components."""

    inputs: Inputs = field(repr=False)
    index: int
    risk: Risk = field(repr=False)
    times: Floats = field(repr=False)
    sensitivity: Json | None = field(default=None, repr=False)

    @property
    def name(self) -> str:
        return self.risk.mode.name

    @property
    def standard(self) -> Standard:
        return standard_of(self.inputs)

    @property
    def rows(self) -> list[int]:
        rows: list[int] = self.risk.events.row.tolist()
        return rows

    @cached_property
    def phi(self) -> float:
        return self.risk.phi

    @cached_property
    def phi_without_ventilation(self) -> float:
        return self.risk.phi_without_ventilation

    @cached_property
    def air(self) -> Air:
        return air_of(self.inputs, self.risk)

    @property
    def odh_class(self) -> int:
        return self.class_with(self.phi)

    def class_with(self, phi: float) -> int:
        """With ventilation, if the air stayed as it is and only how often it comes about changed."""
        return self.standard.odh_class(phi, self.air)

    @property
    def odh_class_without_ventilation(self) -> int:
        return class_of(self.inputs, self.risk, IDLE)

    @property
    def ventilation_credited(self) -> bool:
        return self.odh_class != self.odh_class_without_ventilation

    @property
    def min_oxygen(self) -> float:
        """With everything working."""
        return self.risk.lowest_oxygen(ALL_WORKING, self.inputs.area.ambient_oxygen)

    @property
    def lowest_oxygen_any_branch(self) -> float:
        return self._lowest(self.risk.lowest_in_any_branch)

    @property
    def max_co2(self) -> float | None:
        """With everything working. None where no event releases any."""
        return self.risk.highest_co2(ALL_WORKING)

    @property
    def highest_co2_any_branch(self) -> float | None:
        return _highest(self.risk.highest_co2_in_any_branch)

    def _lowest(self, oxygen: Floats) -> float:
        return float(np.fmin.reduce(oxygen, initial=self.inputs.area.ambient_oxygen))

    @cached_property
    def sensor_advice(self) -> SensorAdvice | None:
        return sensor_advice(self.inputs, self.risk)

    @cached_property
    def outages(self) -> list[Outage]:
        return outages_of(self.inputs, self.risk.mode, self.risk.mixed_events)

    def position(self, row: int) -> int:
        """A row's place among this mode's events. Raises `LookupError` if it is not one of them."""
        rows = self.risk.events.row
        position = int(np.searchsorted(rows, row))
        if position == len(rows) or rows[position] != row:
            raise LookupError(f"row {row} is not an event of mode {self.name!r}")
        return position

    def branches(self, row: int) -> list[Branch]:
        return branches_of(self.risk, self.position(row))

    def _sides_json(self, risk: Risk) -> Json:
        def side(phi: float, line: int) -> Json:
            air = air_of(self.inputs, risk, line)
            figures: Json = {
                "phi": phi,
                "class": self.standard.odh_class(phi, air),
                "min_oxygen": risk.lowest_oxygen(line, self.inputs.area.ambient_oxygen),
                "margin_to_next_class": self.standard.margin_to_next_class(phi, air),
            }
            if limit := self.standard.deciding_limit(phi, air):
                figures["oxygen_limit"] = {"below": limit.below, "branch": limit.branch}
            return figures | _present(max_co2=risk.highest_co2(line))

        return {
            "with_ventilation": side(risk.phi, ALL_WORKING) | {"phi_all_working": risk.phi_all_working},
            "without_ventilation": side(risk.phi_without_ventilation, IDLE),
        }

    def _with_phi(self, risk: Risk) -> Json:
        return {"phi": risk.phi, "class": class_of(self.inputs, risk)}

    def _places_json(self) -> Json:
        risk, places = self.risk, self.inputs.places
        if not places:
            return {}
        figures = {
            "places": [
                {"name": place.name, "height_m": place.height_m} | self._sides_json(risk.at(index))
                for index, place in enumerate(places)
            ],
            "worst_place": dict(
                zip(_SIDES, (places[index].name for index in risk.worst_places), strict=True)
            ),
            "section": section_of(self.inputs, risk),
        }
        if advice := self.sensor_advice:
            figures["sensor_advice"] = {
                "above_m": advice.above_m,
                "below_m": advice.below_m,
            } | self._with_phi(advice.risk)
        return figures

    def _outages_json(self) -> list[Json]:
        return [
            {"safeguard": outage.safeguard, "count": outage.count} | self._with_phi(outage.risk)
            for outage in self.outages
        ]

    def to_json(self, branches: bool = False, outages: bool = True) -> Json:
        events = self._events_json(np.arange(len(self.risk.events)))
        if branches:
            for position, event in enumerate(events):
                event["branches"] = [branch.to_json() for branch in branches_of(self.risk, position)]
        return self._json_with(events, outages)

    def outline_json(self) -> Json:
        """With no outages, and only the events that a summary may name: the planned and the largest other."""
        chosen = self.risk.events.planned.copy()
        if not chosen.all():
            chosen[np.where(chosen, -1, self.risk.event_phi).argmax()] = True
        return self._json_with(self._events_json(chosen.nonzero()[0]), outages=False)

    def _json_with(self, events: list[Json], outages: bool) -> Json:
        risk = self.risk
        return {
            "name": self.name,
            "ventilation_credited": self.ventilation_credited,
            **self._sides_json(risk),
            **({"class_limits": list(self.standard.class_limits)} if self.inputs.definition else {}),
            "lowest_oxygen_any_branch": self.lowest_oxygen_any_branch,
            **_present(highest_co2_any_branch=self.highest_co2_any_branch),
            "external": [
                {
                    "name": other.name,
                    "phi": other.phi,
                    "phi_without_ventilation": other.phi_without_ventilation,
                }
                for other in risk.mode.external
            ],
            **self._places_json(),
            **({"outages": self._outages_json()} if outages and self.inputs.assess_outages else {}),
            **({"sensitivity": self.sensitivity} if self.sensitivity else {}),
            "events": events,
        }

    def _events_json(self, which: Indices) -> list[Json]:
        """`which` holds all planned flows, or their shares would be wrong."""
        risk, events = self.risk, self.risk.events.take(which)
        with_ventilation = self._sides(which, risk.mean_factor[which], ALL_WORKING, self.phi)
        all_working = (events.rate_per_hour * risk.factor[ALL_WORKING, which]).tolist()
        for side, phi in zip(with_ventilation, all_working, strict=True):
            side["phi_all_working"] = phi
        columns = zip(
            events.row.tolist(),
            events.rate_per_hour.tolist(),
            plain_numbers(events.scfm),
            plain_numbers(events.inventory_scf),
            with_ventilation,
            self._sides(which, risk.factor[IDLE, which], IDLE, self.phi_without_ventilation),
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
        lowered = events.ambient_oxygen < self.inputs.area.ambient_oxygen
        _add(entries, "background_oxygen", np.where(lowered, events.ambient_oxygen, np.nan))
        for entry in entries:
            if sources := self.inputs.components[entry["row"]].sources:
                entry["sources"] = list(sources)
        return entries

    def _sides(self, which: Indices, factor: Floats, line: int, total: float) -> list[Json]:
        phis = self.risk.events.rate_per_hour[which] * factor
        columns = (
            phis,
            self.risk.oxygen[line, which],
            *self.times[:, line, which],
            factor,
            phis / (total or 1),
        )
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
        _add(sides, "max_co2", self.risk.co2[line, which])
        if strata := self.risk.strata:
            layers = self.risk.places[self.risk.worst_places[line]].layer[line, which].tolist()
            for side, index in zip(sides, layers, strict=True):
                side["layer"] = None if index == MIXED else strata.layers[index].layer.side
        return sides


@dataclass(frozen=True, eq=False)
class Result:
    inputs: Inputs = field(repr=False)
    modes: tuple[ModeResult, ...]
    findings: tuple[Finding, ...]

    @property
    def standard(self) -> Standard:
        return standard_of(self.inputs)

    @property
    def pressure_mmhg(self) -> float:
        return pressure_mmhg(self.inputs.area)

    @property
    def branch_count(self) -> int:
        blocks = (each.block for mode in self.modes for each in mode.risk.outcomes)
        return sum(len(block.leaves) * len(block.members) for block in blocks)

    @without_collecting_garbage()
    def to_json(self, branches: bool = False, outages: bool = True) -> Json:
        """Raises `InvalidInput` if the branches are asked for and are too many to list.

        The outages are solved only now, so a caller that will not show them can spare that.
        """
        if branches and self.branch_count > limits.MAX_LISTED_BRANCHES:
            raise InvalidInput.at(
                ("components",),
                f"The events have {self.branch_count:,} branches, and at most "
                f"{limits.MAX_LISTED_BRANCHES:,} can be listed. Ask for the result without them.",
            )
        return self._json_with([mode.to_json(branches, outages) for mode in self.modes])

    def outline_json(self) -> Json:
        """Each mode is an outline, whose size does not grow with the number of unplanned rows."""
        return self._json_with([mode.outline_json() for mode in self.modes])

    def _json_with(self, modes: list[Json]) -> Json:
        return {
            "format": FORMAT,
            "standard": self.inputs.standard,
            "pressure_mmhg": self.pressure_mmhg,
            "net_volume_ft3": self.inputs.area.net_volume_ft3,
            "modes": modes,
            "findings": [finding.to_json() for finding in self.findings],
        }
