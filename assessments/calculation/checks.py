"""What physics and the limits refuse, each with its place in the document."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from assessments.calculation import limits
from assessments.calculation.constants import Flags, Floats
from assessments.calculation.inputs import Amount, Flow, Inputs, Leak, Mode, Source
from assessments.calculation.releases import gases, vessels
from assessments.calculation.releases.blowdown import check_can_blow_down
from assessments.calculation.releases.mixtures import largest_part
from assessments.calculation.risk.events import Events, events_of, source_of, unit_release
from assessments.calculation.risk.rows import Rows, tabulate
from assessments.calculation.workload import too_many_states, too_much_work
from odhweb.reading.problems import InvalidInput, KeyPath, Problem, Refused
from odhweb.reading.wording import quoted


@dataclass(frozen=True, slots=True)
class Prepared:
    rows: Rows
    modes: tuple[tuple[Mode, Events], ...]


def physical_problems(inputs: Inputs) -> list[Problem]:
    """Never raises, even for the inputs of a document that was only partly read."""
    try:
        _prepare(inputs)
    except InvalidInput as invalid:
        return list(invalid.problems)
    return []


def prepare(inputs: Inputs) -> Prepared:
    """The events of every mode, or `InvalidInput`."""
    prepared = _prepare(inputs)
    _refuse(list(_incomplete(inputs, prepared)))
    return prepared


def _refuse(problems: list[Problem]) -> None:
    if problems:
        raise InvalidInput(dict.fromkeys(problems))


def _prepare(inputs: Inputs) -> Prepared:
    rows = tabulate(inputs)
    _refuse(list(too_many_states(inputs, rows)))
    _refuse(
        [
            *_sizes(inputs, rows),
            *_sources(inputs),
            *_leaks(inputs, rows),
            *_amounts(inputs, rows),
            *_blowdowns(inputs, rows),
        ]
    )
    modes = tuple((mode, events_of(inputs, rows, index)) for index, mode in enumerate(inputs.modes))
    problems = list(too_much_work(inputs, modes))
    for _, events in modes:
        problems += _at_rows(events.row[_out_of_range(events.scfm)].tolist(), "leak", limits.OUT_OF_RANGE)
    _refuse(problems)
    return Prepared(rows, modes)


def _at_rows(rows: list[int], key: str, message: str) -> list[Problem]:
    return [Problem(("components", row, key), message) for row in rows]


def _out_of_range(values: Floats) -> Flags:
    outside: Flags = (values > limits.LARGEST) | ((values < limits.SMALLEST) & (values != 0))
    return outside


def _sizes(inputs: Inputs, rows: Rows) -> Iterator[Problem]:
    sizes: dict[KeyPath, float | None] = {
        ("area", "volume"): inputs.area.net_volume_ft3,
        ("area", "length"): inputs.area.length_ft,
        ("area", "mixing_length"): inputs.area.mixing_length_ft,
        ("natural_ventilation",): inputs.natural_ventilation_cfm,
        ("power", "outage_duration"): inputs.power.outage_minutes if inputs.power else None,
    }
    for index, zone in enumerate(inputs.zones):
        sizes["zones", index, "volume"] = zone.volume_ft3
        sizes["zones", index, "ventilation_share"] = zone.ventilation_share
    for index, space in enumerate(inputs.spaces):
        sizes["spaces", index, "volume"], sizes["spaces", index, "share"] = space.volume_ft3, space.share
        sizes["spaces", index, "natural_ventilation"] = space.natural_ventilation_cfm
    for index, fan in enumerate(inputs.fans):
        sizes["fans", index, "flow"] = fan.flow_cfm * fan.derating
        sizes["fans", index, "delay"], sizes["fans", index, "ramp"] = fan.delay_minutes, fan.ramp_minutes
    for index, mode in enumerate(inputs.modes):
        for position, other in enumerate(mode.external):
            sizes["modes", index, "external", position] = max(
                1, other.phi, other.phi_without_ventilation or 0
            )
    for path, size in sizes.items():
        # An equipment volume that fills the room is the document's to refuse.
        if size and size > 0 and not limits.SMALLEST <= size <= limits.LARGEST:
            yield Problem(path, limits.OUT_OF_RANGE)
    for key, refused in (
        ("failure_rate", rows.failures_per_hour > limits.LARGEST),
        ("duration", _out_of_range(rows.duration_minutes) & np.isfinite(rows.duration_minutes)),
        ("leak", rows.size > limits.LARGEST),
    ):
        yield from _at_rows(refused.nonzero()[0].tolist(), key, limits.OUT_OF_RANGE)


def _check_state(source: Source) -> None:
    gas = gases.pure(source.gas) if isinstance(source.temperature, str) else largest_part(source.gas)
    if source.temperature is not None and source.pressure_pa:
        gases.state_at(gas, source.pressure_pa, source.temperature)
    elif isinstance(source.temperature, float):
        gases.check_temperature(gas, source.temperature)


@lru_cache(maxsize=gases.CACHED_STATES)
def _source_faults(source: Source) -> tuple[tuple[str, str], ...]:
    inventory, most, valve = source.inventory, source.max_flow, source.isolation
    checks: dict[str, Callable[[], None]] = {
        "inventory": lambda: limits.check_size(vessels.inventory_scf(source) if inventory else 0),
        "max_flow": lambda: limits.check_size(vessels.drawn_scfm(most, source) if most else 0),
        "temperature": lambda: _check_state(source),
        "isolation": lambda: limits.check_size(valve.delay_minutes if valve else 0),
    }
    faults = []
    for key, check in checks.items():
        try:
            check()
        except Refused as refused:
            faults.append((key, str(refused)))
    return tuple(faults)


def _sources(inputs: Inputs) -> Iterator[Problem]:
    for position, source in enumerate(inputs.sources):
        faults = _source_faults(source)
        yield from (Problem(("sources", position, key), message) for key, message in faults)
        for index, mode in enumerate(inputs.modes):
            for key, message in _source_faults(mode.sources[position]):
                if (key, message) not in faults:
                    yield Problem(("modes", index, "sources", source.name, key), message)


def _kinds_in_use(inputs: Inputs, rows: Rows) -> dict[tuple[int, Source | None], Mode]:
    """Each kind of leak with each state of its source, and the first mode that has it."""
    used: dict[tuple[int, Source | None], Mode] = {}
    for mode, row in zip(inputs.modes, rows.by_mode, strict=True):
        for kind in np.bincount(rows.kind[row]).nonzero()[0].tolist():
            used.setdefault((kind, source_of(mode, rows.kinds[kind][0])), mode)
    return used


def _rests_on_a_fault(given: Leak | Amount | None, source: Source | None) -> bool:
    """Whether a row would only repeat what its source is refused for."""
    faults = dict(_source_faults(source)) if source else {}
    is_share = isinstance(given, Flow | Amount) and given.unit.startswith("share")
    return "temperature" in faults or (is_share and "inventory" in faults)


def _leaks(inputs: Inputs, rows: Rows) -> Iterator[Problem]:
    for (kind, source), mode in _kinds_in_use(inputs, rows).items():
        position, leak = rows.kinds[kind]
        if _rests_on_a_fault(leak, source):
            continue
        try:
            unit_release(leak, source)
        except Refused as refused:
            changed = source is not None and source != inputs.sources[position]
            message = f"In mode {quoted(mode.name)}: {refused}" if changed else str(refused)
            row = rows.by_mode[inputs.modes.index(mode)]
            yield from _at_rows(row[rows.kind[row] == kind].tolist(), "leak", message)


def _sources_of_row(inputs: Inputs, rows: Rows, index: int) -> Iterable[Source | None]:
    """Its source, as each of its modes has it."""
    names = inputs.components[index].modes
    modes = (mode for mode in inputs.modes if names is None or mode.name in names)
    return dict.fromkeys(source_of(mode, rows.source[index]) for mode in modes)


def _blowdowns(inputs: Inputs, rows: Rows) -> Iterator[Problem]:
    for index in rows.blowdown.nonzero()[0].tolist():
        try:
            for source in _sources_of_row(inputs, rows, index):
                check_can_blow_down(source)
        except Refused as refused:
            yield Problem(("components", index, "blowdown"), str(refused))


def _amounts(inputs: Inputs, rows: Rows) -> Iterator[Problem]:
    for index, amount in rows.amounts.items():
        for source in _sources_of_row(inputs, rows, index):
            try:
                if not _rests_on_a_fault(amount, source):
                    limits.check_size(vessels.drawn_scf(amount, source))
            except Refused as refused:
                yield Problem(("components", index, "amount"), str(refused))


def _incomplete(inputs: Inputs, prepared: Prepared) -> Iterator[Problem]:
    """A checked document never has these faults. They are refused here so that no gap can lower φ."""
    if inputs.area.net_volume_ft3 <= 0:
        yield Problem(("area", "volume"), "The equipment leaves no room for air.")
    if inputs.places and not inputs.area.height_m:
        yield Problem(("area", "height"), "Places need the area's height.")
    if inputs.area.mixing_length_ft and not inputs.area.length_ft:
        yield Problem(("area", "length"), "A mixing length needs the area's length.")
    for _, events in prepared.modes:
        no_leak = ~events.has_leak
        for key, faulty, message in (
            (
                "failure_rate",
                np.isnan(events.rate_per_hour),
                "The rate, or what it is multiplied by, is missing.",
            ),
            ("leak", no_leak & np.isnan(events.fixed_factor), "Give a leak or a fixed fatality factor."),
            ("leak", events.planned_flow & ~events.flows, "A planned release must be a flow, or sudden."),
            ("leak", np.isinf(events.at_once_scf), "A release at once needs an inventory or an amount."),
            (
                "isolated",
                prepared.rows.isolated[events.row] & (events.valve == 0),
                "The source has no valve.",
            ),
            ("isolated", events.planned & (events.valve > 0), "A planned release takes no isolation."),
        ):
            yield from _at_rows(events.row[faulty].tolist(), key, message)
