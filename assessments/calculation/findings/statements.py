"""Findings that follow from what the document says, before anything is solved."""

from collections.abc import Iterator

from assessments.calculation.atmosphere import pressure_mmhg
from assessments.calculation.constants import HAZARDOUS_OXYGEN, is_below
from assessments.calculation.inputs import Inputs, Source
from assessments.calculation.phrases import events_named, source_path
from assessments.calculation.releases.leaks import is_liquid, leaks_liquid
from assessments.calculation.releases.mixtures import co2_share, fire_hazard, gas_name, is_heavier_than_air
from assessments.calculation.releases.vessels import holds_liquid
from assessments.calculation.result import Finding
from assessments.calculation.risk.rows import Rows
from assessments.calculation.safeguards.event_tree import power_q
from assessments.calculation.standards.own import standard_of
from assessments.display.figures import percent_text
from odhweb.reading.problems import KeyPath
from odhweb.reading.wording import quoted

_ALTITUDE_MMHG = 700


def statement_findings(inputs: Inputs, rows: Rows) -> Iterator[Finding]:
    yield from _late_alarm(inputs)
    yield from _infallible(inputs)
    yield from _unused_sources(inputs, rows)
    yield from _pressure(inputs)
    yield from _stratification(inputs, rows)
    yield from _other_hazards(inputs)
    yield from _idle_valves(inputs)
    yield from _no_basis(inputs)


def _sources_as_used(inputs: Inputs) -> Iterator[tuple[int, int, Source]]:
    for mode_index, mode in enumerate(inputs.modes):
        for position, source in enumerate(mode.sources):
            if mode_index == 0 or source != inputs.modes[0].sources[position]:
                yield mode_index, position, source


def _late_alarm(inputs: Inputs) -> Iterator[Finding]:
    threshold = inputs.detection.threshold if inputs.detection else None
    if threshold and is_below(threshold, HAZARDOUS_OXYGEN):
        message = (
            f"The alarm sounds at {percent_text(threshold)} oxygen, when the air is already "
            "hazardous. Set the threshold to 18 % or higher; 19.5 % is usual."
        )
        yield Finding("late-alarm", "blocking", message, ("detection", "threshold"))


def _infallible(inputs: Inputs) -> Iterator[Finding]:
    perfect: dict[KeyPath, str] = {}
    if inputs.power and power_q(inputs.power) == 0:
        perfect["power",] = "The power supply"
    if inputs.detection and inputs.detection.unavailability.q == 0:
        perfect["detection",] = "The oxygen detection"
    for index, fan in enumerate(inputs.fans):
        if fan.unavailability.q == 0:
            perfect["fans", index] = f"Fan {quoted(fan.name)}"
    for mode_index, position, source in _sources_as_used(inputs):
        if source.isolation and source.isolation.unavailability.q == 0:
            perfect[source_path(inputs, mode_index, position, "isolation")] = (
                f"The valve of {quoted(source.name)}"
            )
    for index, barrier in enumerate(inputs.barriers):
        if barrier.unavailability.q == 0:
            perfect["barriers", index] = f"Barrier {quoted(barrier.name)}"
    for path, subject in perfect.items():
        message = (
            f"{subject} is taken never to fail (q = 0), so φ leaves out its failure. Give it an "
            "unavailability, or say where else that failure is counted."
        )
        yield Finding("infallible-safeguard", "warning", message, (*path, "unavailability"))
    if inputs.power is None and any(fan.count for mode in inputs.modes for fan in mode.fans):
        message = (
            "Fans are credited, but their power is taken never to fail. Give the power's unavailability "
            "(FESHM 5064 has 3 × 10⁻⁴ per demand), or say where else a power failure is counted."
        )
        yield Finding("infallible-safeguard", "warning", message, ("power",))


def _unused_sources(inputs: Inputs, rows: Rows) -> Iterator[Finding]:
    used = {position for position, _ in rows.kinds}.union(*rows.several_sources.values())
    for position, source in enumerate(inputs.sources):
        if position not in used:
            message = (
                f"No row releases anything from {quoted(source.name)}, so it adds nothing to φ. Add the ways "
                "in which it can leak, or remove it."
            )
            yield Finding("empty-mode", "warning", message, ("sources", position))


def _pressure(inputs: Inputs) -> Iterator[Finding]:
    area, standard = inputs.area, standard_of(inputs)
    if area.pressure_mmhg is None and area.elevation_m is None:
        message = "The area is taken to be at sea level, 760 mmHg. Give its pressure or its elevation."
        yield Finding("sea-level-assumed", "warning", message, ("area", "pressure"))
    if (pressure := pressure_mmhg(area)) >= _ALTITUDE_MMHG:
        return
    if not standard.curve.uses_pressure:
        message = (
            f"At {pressure:.0f} mmHg the same percentage of oxygen is less to breathe, and the curve of "
            f"{standard.title} ignores that. Compare the class under a partial-pressure standard."
        )
        yield Finding("altitude", "warning", message, ("standard",))
    if not area.expand_to_room_pressure:
        message = (
            f"At {pressure:.0f} mmHg the released gas fills {(760 / pressure - 1) * 100:.0f} % more room "
            "than is counted. Let it expand to the room's pressure."
        )
        yield Finding("altitude", "warning", message, ("area", "expand_to_room_pressure"))


def _stratification(inputs: Inputs, rows: Rows) -> Iterator[Finding]:
    if inputs.zones or inputs.places or inputs.discusses_gas_dynamics:
        return
    by_leak = {position for position, leak in rows.kinds if leaks_liquid(leak)}
    kinds: dict[int, str] = {}
    for _, position, source in _sources_as_used(inputs):
        by_inventory = source.inventory is not None and holds_liquid(source.inventory)
        if is_heavier_than_air(source.gas):
            kinds[position] = f"{gas_name(source.gas)}, which is heavier than air"
        elif position in by_leak or by_inventory or leaks_liquid(source.max_flow) or is_liquid(source):
            kinds.setdefault(
                position, f"liquid {gas_name(source.gas)}, whose cold vapor does not mix at once"
            )
    for position, kind in kinds.items():
        message = (
            f"{quoted(inputs.sources[position].name)} holds {kind}, yet the calculation mixes it through the "
            "whole area. Add a zone where it can collect or the places where people breathe, or discuss "
            "the gas dynamics."
        )
        yield Finding("stratification", "warning", message, ("sources", position))


def _other_hazards(inputs: Inputs) -> Iterator[Finding]:
    for mode_index, position, source in _sources_as_used(inputs):
        hazards = []
        if burns := fire_hazard(source.gas):
            hazards.append(f"{burns} The ODH class does not cover fire; assess it apart.")
        if co2_share(source.gas):
            hazards.append(
                "CO₂ is a poison well before oxygen runs short. The class counts the deaths that it would "
                "cause, but not its limits for daily exposure; assess those apart."
            )
        if hazards:
            path = source_path(inputs, mode_index, position, "gas")
            yield Finding("other-hazard", "warning", f"{quoted(source.name)}: {' '.join(hazards)}", path)


def _idle_valves(inputs: Inputs) -> Iterator[Finding]:
    isolated = {row.source for row in inputs.components if row.isolated}
    for mode_index, position, source in _sources_as_used(inputs):
        if source.isolation and source.name not in isolated:
            message = (
                f"The valve of {quoted(source.name)} isolates no row, so it takes no credit. Mark the rows "
                "that lie downstream of it as isolated."
            )
            yield Finding(
                "idle-valve", "note", message, source_path(inputs, mode_index, position, "isolation")
            )


def _no_basis(inputs: Inputs) -> Iterator[Finding]:
    rows = tuple(
        index
        for index, row in enumerate(inputs.components)
        if not row.has_basis
        and (
            (row.failure_rate is not None and row.failure_rate.key is None)
            or row.conditional_probability != 1
            or row.fatality_factor is not None
        )
    )
    if rows:
        message = (
            f"A typed rate, conditional probability or fatality factor has no basis in "
            f"{events_named(inputs, rows)}. Say where each figure comes from."
        )
        yield Finding("no-basis", "note", message, ("components", rows[0], "basis"), rows=rows)
