"""The inputs in the units that the calculation works in."""

from dataclasses import dataclass

from assessments.calculation import gases, leaks
from assessments.calculation.blocks import ft3_per_scf, pressure_mmhg
from assessments.calculation.inputs import Fan, Inputs, Source
from assessments.calculation.tree import power_q


@dataclass(frozen=True, slots=True)
class ConvertedFan:
    name: str
    direction: str
    count: int
    flow_cfm: float  # of one fan, derated
    total_cfm: float
    q: float
    start: str
    delay_minutes: float
    ramp_minutes: float


@dataclass(frozen=True, slots=True)
class ConvertedSource:
    """None is unlimited, or not given."""

    name: str
    gas: str
    inventory_scf: float | None
    max_flow_scfm: float | None
    pressure_pa: float | None
    kelvin: float | None
    valve_q: float | None


@dataclass(frozen=True, slots=True)
class Converted:
    pressure_mmhg: float
    net_volume_ft3: float
    ft3_per_scf: float
    natural_ventilation_cfm: float
    power_q: float | None
    detection_q: float | None
    fans: tuple[ConvertedFan, ...]
    sources: tuple[ConvertedSource, ...]


def converted_inputs(inputs: Inputs, mode_index: int | None = None) -> Converted:
    """With the fans and sources of one mode, or else as the document lists them."""
    owner = inputs if mode_index is None else inputs.modes[mode_index]
    return Converted(
        pressure_mmhg=pressure_mmhg(inputs.area),
        net_volume_ft3=inputs.area.net_volume_ft3,
        ft3_per_scf=ft3_per_scf(inputs.area),
        natural_ventilation_cfm=inputs.natural_ventilation_cfm,
        power_q=power_q(inputs.power) if inputs.power else None,
        detection_q=inputs.detection.unavailability.q if inputs.detection else None,
        fans=tuple(map(_fan, owner.fans)),
        sources=tuple(map(_source, owner.sources)),
    )


def _fan(fan: Fan) -> ConvertedFan:
    flow = fan.flow_cfm * fan.derating
    timing = fan.start, fan.delay_minutes, fan.ramp_minutes
    return ConvertedFan(
        fan.name, fan.direction, fan.count, flow, flow * fan.count, fan.unavailability.q, *timing
    )


def _source(source: Source) -> ConvertedSource:
    kelvin = source.temperature
    if isinstance(kelvin, str):
        kelvin = gases.boiling(source.gas, source.pressure_pa).kelvin if source.pressure_pa else None
    return ConvertedSource(
        name=source.name,
        gas=source.gas,
        inventory_scf=leaks.amount_scf(source.inventory, source.gas) if source.inventory else None,
        max_flow_scfm=leaks.flow_scfm(source.max_flow, source.gas) if source.max_flow else None,
        pressure_pa=source.pressure_pa,
        kelvin=kelvin,
        valve_q=source.isolation.unavailability.q if source.isolation else None,
    )
