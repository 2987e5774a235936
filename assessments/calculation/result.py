"""The result of a calculation, and its JSON form, `odh-result/1`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, Literal

import numpy as np

from assessments.calculation import limits
from assessments.calculation.atmosphere import pressure_mmhg
from assessments.calculation.constants import Floats, Indices
from assessments.calculation.inputs import Inputs, Orifice, Pipe
from assessments.calculation.releases.jet import reach_m
from assessments.calculation.risk.air import AirIn
from assessments.calculation.risk.branches import BranchOutcome, EventBranches
from assessments.calculation.risk.classes import air_of, class_of, space_classes
from assessments.calculation.risk.events import source_of
from assessments.calculation.risk.outages import outages_of
from assessments.calculation.risk.outcomes import ALL_WORKING, BRANCHES, IDLE, Exposure, Risk
from assessments.calculation.risk.places.section import section_of
from assessments.calculation.risk.places.sensors import SensorAdvice, sensor_advice
from assessments.calculation.risk.times import event_times, way_times
from assessments.calculation.risk.ways import Mixing
from assessments.calculation.safeguards.branches import branch_count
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
        return air_of(self.inputs, self.risk.anywhere)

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
        return self.risk.anywhere.lowest_oxygen(ALL_WORKING, self.inputs.area.ambient_oxygen)

    @property
    def lowest_oxygen_any_branch(self) -> float:
        return self.risk.anywhere.lowest_oxygen(BRANCHES, self.inputs.area.ambient_oxygen)

    @property
    def max_co2(self) -> float | None:
        """With everything working. None where no event releases any."""
        return self.risk.anywhere.highest_co2(ALL_WORKING)

    @property
    def highest_co2_any_branch(self) -> float | None:
        return self.risk.anywhere.highest_co2(BRANCHES)

    @cached_property
    def way_times(self) -> Floats:
        return way_times(self.inputs, self.risk)

    @cached_property
    def times(self) -> Floats:
        """(minutes to 18 %, recovery minutes) by (ALL_WORKING, IDLE) by event; NaN for never."""
        return event_times(self.inputs, self.risk, self.way_times)

    @cached_property
    def sensor_advice(self) -> SensorAdvice | None:
        return sensor_advice(self.inputs, self.risk)

    @cached_property
    def event_branches(self) -> EventBranches:
        return EventBranches(self.inputs, self.risk)

    @property
    def branch_count(self) -> int:
        by_way = np.zeros(len(self.risk.ways), np.intp)
        for each in self.risk.outcomes:
            by_way[each.block.ways] = branch_count(each.tree)
        return int(by_way[self.risk.exposure.way[BRANCHES]].sum() + (self.risk.events.barrier >= 0).sum())

    def position(self, row: int) -> int:
        """A row's place among this mode's events. Raises `LookupError` if it is not one of them."""
        rows = self.risk.events.row
        position = int(np.searchsorted(rows, row))
        if position == len(rows) or rows[position] != row:
            raise LookupError(f"row {row} is not an event of mode {self.name!r}")
        return position

    def branches(self, row: int) -> list[BranchOutcome]:
        return self.event_branches.of(self.position(row))

    def _sides_json(self, phi: Callable[[int], float], exposure: Exposure) -> Json:
        """`phi` gives that of a line."""

        def side(of_phi: int, line: int) -> Json:
            own, air = phi(of_phi), air_of(self.inputs, exposure, line)
            figures: Json = {
                "phi": own,
                "class": self.standard.odh_class(own, air),
                "min_oxygen": exposure.lowest_oxygen(line, self.inputs.area.ambient_oxygen),
                "margin_to_next_class": self.standard.margin_to_next_class(own, air),
            }
            if limit := self.standard.deciding_limit(own, air):
                figures["oxygen_limit"] = {"below": limit.below, "branch": limit.branch}
            return figures | _present(max_co2=exposure.highest_co2(line))

        return {
            "with_ventilation": side(BRANCHES, ALL_WORKING) | {"phi_all_working": phi(ALL_WORKING)},
            "without_ventilation": side(IDLE, IDLE),
        }

    def _with_phi(self, risk: Risk) -> Json:
        return {"phi": risk.phi, "class": class_of(self.inputs, risk)}

    def _spaces_json(self) -> list[Json]:
        return [
            {"name": space.name, "level": space.level, "no_entry": space.no_entry}
            | self._sides_json(partial(self.risk.phi_in, exposure), exposure)
            | {"lowest_oxygen_any_branch": exposure.lowest_oxygen(BRANCHES, self.inputs.area.ambient_oxygen)}
            for space, exposure in zip(self.inputs.spaces, self.risk.spaces, strict=True)
        ]

    def _places_json(self) -> Json:
        risk, places = self.risk, self.inputs.places
        if not places:
            return {}
        figures = {
            "places": [
                {"name": place.name, "height_m": place.height_m}
                | self._sides_json(partial(risk.phi_at, at), at)
                for place, at in zip(places, risk.places, strict=True)
            ],
            "worst_place": dict(
                zip(_SIDES, (places[index].name for index in risk.worst_places[ALL_WORKING:]), strict=True)
            ),
            "section": section_of(self.inputs, risk),
        }
        if advice := self.sensor_advice:
            figures["sensor_advice"] = {
                "above_m": advice.above_m,
                "below_m": advice.below_m,
            } | self._with_phi(advice.risk)
        return figures

    def _outages_json(self) -> Iterator[Json]:
        for outage in outages_of(self.inputs, self.risk):
            risk = outage.risk
            spaces = zip(self.inputs.spaces, risk.spaces, space_classes(self.inputs, risk), strict=True)
            in_spaces = [
                {"name": space.name, "phi": risk.phi_in(own), "class": each} for space, own, each in spaces
            ]
            lost = {"safeguard": outage.safeguard.label, "count": outage.count}
            yield lost | self._with_phi(risk) | ({"spaces": in_spaces} if in_spaces else {})

    def to_json(self, branches: bool = False, outages: bool = True) -> Json:
        events = self._events_json(np.arange(len(self.risk.events)))
        if branches:
            for position, event in enumerate(events):
                event["branches"] = [branch.to_json() for branch in self.event_branches.of(position)]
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
            **self._sides_json(partial(risk.phi_at, risk.exposure), risk.anywhere),
            "standing_phi": risk.standing_phi,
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
            **({"spaces": self._spaces_json()} if risk.spaces else {}),
            **({"outages": list(self._outages_json())} if outages and self.inputs.assess_outages else {}),
            **({"sensitivity": self.sensitivity} if self.sensitivity else {}),
            "events": events,
        }

    def _events_json(self, which: Indices) -> list[Json]:
        """`which` holds all planned flows, or their shares would be wrong."""
        risk, events = self.risk, self.risk.events.take(which)
        with_ventilation = self._sides(which, BRANCHES, ALL_WORKING, self.phi)
        all_working = risk.exposure.phi[ALL_WORKING, which].tolist()
        for side, phi in zip(with_ventilation, all_working, strict=True):
            side["phi_all_working"] = phi
        columns = zip(
            events.row.tolist(),
            events.rate_per_hour.tolist(),
            plain_numbers(events.scfm),
            plain_numbers(events.inventory_scf),
            with_ventilation,
            self._sides(which, IDLE, IDLE, self.phi_without_ventilation),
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
                entry |= _present(reach_m=reach_of(row.leak, source_of(risk.mode, source)))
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
        return sum(mode.branch_count for mode in self.modes)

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
        resting = {each.mode for each in self.findings if each.path == ("natural_ventilation",)}
        for mode in modes:
            mode["natural_ventilation_credited"] = mode["name"] in resting
        return {
            "format": FORMAT,
            "standard": self.inputs.standard,
            "pressure_mmhg": self.pressure_mmhg,
            "net_volume_ft3": self.inputs.area.net_volume_ft3,
            "modes": modes,
            "findings": [finding.to_json() for finding in self.findings],
        }
