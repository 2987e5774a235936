"""The result of a calculation, and its JSON form, `odh-result/1`."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Literal

import numpy as np

from assessments.calculation import limits
from assessments.calculation.atmosphere import pressure_mmhg
from assessments.calculation.constants import Floats
from assessments.calculation.events_json import EventsJson, Json, present
from assessments.calculation.inputs import Inputs
from assessments.calculation.risk.branches import BranchOutcome, EventBranches
from assessments.calculation.risk.classes import air_of, class_of, space_classes
from assessments.calculation.risk.outages import outages_of
from assessments.calculation.risk.outcomes import ALL_WORKING, BRANCHES, IDLE, Exposure, Risk
from assessments.calculation.risk.places.section import plan_of, section_of
from assessments.calculation.risk.places.sensors import SensorAdvice, sensor_advice
from assessments.calculation.risk.times import event_times, way_times
from assessments.calculation.safeguards.branches import branch_count
from assessments.calculation.standards.definitions import Air, Standard
from assessments.calculation.standards.own import standard_of
from odhweb.collector import without_collecting_garbage
from odhweb.reading.problems import InvalidInput, KeyPath, Problem

__all__ = ["FORMAT", "Finding", "Json", "ModeResult", "Result", "Severity"]

FORMAT = "odh-result/1"

_SIDES = ("with_ventilation", "without_ventilation")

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
            return figures | present(max_co2=exposure.highest_co2(line))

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
        events = EventsJson(self.inputs, self.risk, self.times).of(np.arange(len(self.risk.events)))
        if branches:
            for position, event in enumerate(events):
                event["branches"] = [branch.to_json() for branch in self.event_branches.of(position)]
        return self._json_with(events, outages)

    def outline_json(self) -> Json:
        """With no outages, and only the events that a summary may name: the planned and the largest other."""
        chosen = self.risk.events.planned.copy()
        if not chosen.all():
            chosen[np.where(chosen, -1, self.risk.event_phi).argmax()] = True
        return self._json_with(
            EventsJson(self.inputs, self.risk, self.times).of(chosen.nonzero()[0]), outages=False
        )

    def _json_with(self, events: list[Json], outages: bool) -> Json:
        risk = self.risk
        return {
            "name": self.name,
            "ventilation_credited": self.ventilation_credited,
            **self._sides_json(partial(risk.phi_at, risk.exposure), risk.anywhere),
            "standing_phi": risk.standing_phi,
            **({"class_limits": list(self.standard.class_limits)} if self.inputs.definition else {}),
            "lowest_oxygen_any_branch": self.lowest_oxygen_any_branch,
            **present(highest_co2_any_branch=self.highest_co2_any_branch),
            "external": [
                {
                    "name": other.name,
                    "phi": other.phi,
                    "phi_without_ventilation": other.phi_without_ventilation,
                }
                for other in risk.mode.external
            ],
            **self._places_json(),
            **({"stretch": plan} if (plan := plan_of(self.inputs)) else {}),
            **({"spaces": self._spaces_json()} if risk.spaces else {}),
            **({"outages": list(self._outages_json())} if outages and self.inputs.assess_outages else {}),
            **({"sensitivity": self.sensitivity} if self.sensitivity else {}),
            "events": events,
        }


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
        return self.json_with(list(self.modes_json(branches, outages)))

    def json_parts(self, write: Callable[[Json], str], branches: bool = False) -> Iterator[str]:
        """`to_json` as text, a mode at a time. All modes of a large document would fill the memory."""
        modes = self.modes_json(branches)
        # Only these brackets have this key and no quote before them: in users' text a quote is escaped.
        head, tail = re.split(r'(?<="modes":) ?\[\]', write(self.json_with([])))
        for position, mode in enumerate(modes):
            yield "," if position else f"{head}["
            with without_collecting_garbage():
                yield write(mode)
        yield f"]{tail}"

    def modes_json(self, branches: bool = False, outages: bool = True) -> Iterator[Json]:
        if branches and self.branch_count > limits.MAX_LISTED_BRANCHES:
            raise InvalidInput.at(
                ("components",),
                f"The events have {self.branch_count:,} branches, and at most "
                f"{limits.MAX_LISTED_BRANCHES:,} can be listed. Ask for the result without them.",
            )
        return (self._with_credit(mode.to_json(branches, outages)) for mode in self.modes)

    def outline_json(self) -> Json:
        """Each mode is an outline, whose size does not grow with the number of unplanned rows."""
        return self.json_with([self._with_credit(mode.outline_json()) for mode in self.modes])

    def _with_credit(self, mode: Json) -> Json:
        resting = (each.mode for each in self.findings if each.path == ("natural_ventilation",))
        return mode | {"natural_ventilation_credited": mode["name"] in resting}

    def json_with(self, modes: Iterable[Json]) -> Json:
        return {
            "format": FORMAT,
            "standard": self.inputs.standard,
            "pressure_mmhg": self.pressure_mmhg,
            "net_volume_ft3": self.inputs.area.net_volume_ft3,
            "modes": modes,
            "findings": [finding.to_json() for finding in self.findings],
        }
