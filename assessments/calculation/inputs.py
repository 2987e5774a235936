"""An assessment as numbers: what a document becomes once its text is read.

Flows of air are in cfm, volumes of rooms in ft³ and times in minutes. Fluid states are in SI.
Names and order follow the document, so that a position here is a path there.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from assessments.calculation.constants import BREATHING_HEIGHT_M, COLD_BELOW_KELVIN
from odhweb.reading.problems import KeyPath

# Oxygen is only ever a small part of a mixture.
Gas = Literal[
    "helium", "nitrogen", "argon", "neon", "krypton", "xenon", "SF6", "CO2",
    "hydrogen", "deuterium", "methane", "ethane", "isobutane", "CF4", "R134a",
    "helium-3", "N2O", "HFC-227ea", "oxygen",
]  # fmt: skip
Phase = Literal["liquid", "gas"]
Saturated = Literal["saturated liquid", "saturated vapor"]
LimitBranch = Literal["any", "all-working"]


@dataclass(frozen=True, slots=True)
class Mixture:
    """Two or more gases, each with its share by volume."""

    parts: tuple[tuple[Gas, float], ...]


Fluid = Gas | Mixture


@dataclass(frozen=True, slots=True)
class Amount:
    """`value` is of all `vessels` together, and a `share` is of the source's inventory.

    `liquid_m3` boils at `pressure_pa` or at `temperature`, and else at 1 atm. `vessel_m3` is the real fluid
    at both; with no temperature it is gas at 70 °F, unless its source says otherwise. `gas_m3` is
    one that says “gas”, and takes nothing from its source. `air_scf` is as a meter's air scale shows it.
    `gas` is the one that its text names.
    """

    unit: Literal["scf", "air_scf", "kg", "liquid_m3", "vessel_m3", "gas_m3", "share"]
    value: float
    pressure_pa: float | None = None
    temperature: float | Saturated | None = None
    vessels: int = 1
    gas: Fluid | None = None


@dataclass(frozen=True, slots=True)
class Flow:
    """Its state is as that of an `Amount`. An amount “over” a time `lasts_minutes`."""

    unit: Literal[
        "scfm", "air_scfm", "kg_per_s", "liquid_m3_per_s", "vessel_m3_per_s", "gas_m3_per_s", "share_per_s"
    ]
    value: float
    pressure_pa: float | None = None
    temperature: float | Saturated | None = None
    lasts_minutes: float | None = None
    gas: Fluid | None = None


@dataclass(frozen=True, slots=True)
class Orifice:
    area_m2: float
    discharge_coefficient: float = 0.65
    model: Literal["equilibrium", "frozen"] = "equilibrium"


@dataclass(frozen=True, slots=True)
class BoilOff:
    heat_w: float


@dataclass(frozen=True, slots=True)
class FlangeGap:
    inner_diameter_m: float
    outer_diameter_m: float
    gap_m: float
    pressure_drop_pa: float
    friction_factor: float | None = None


@dataclass(frozen=True, slots=True)
class Pipe:
    """A line that is open at its far end. `fittings` is their loss coefficient."""

    diameter_m: float
    length_m: float
    roughness_m: float = 1.5e-6
    fittings: float = 0.0


Leak = Flow | Orifice | Pipe | BoilOff | FlangeGap | Literal["sudden", "flash"]


@dataclass(frozen=True, slots=True)
class Unavailability:
    """A probability, or a rate with its test interval (`probability` is then None).

    `key` is the library key of either, if it was not typed.
    """

    probability: float | None = None
    failure_rate_per_hour: float | None = None
    test_interval_hours: float | None = None
    key: str | None = None

    @property
    def q(self) -> float:
        if self.failure_rate_per_hour is not None and self.test_interval_hours is not None:
            return min(1.0, self.failure_rate_per_hour * self.test_interval_hours / 2)
        if self.probability is None:
            raise ValueError("an unavailability needs a probability, or a rate and its test interval")
        return self.probability


@dataclass(frozen=True, slots=True)
class Area:
    """`pressure_mmhg` and `elevation_m` are as given: at most one is set."""

    volume_ft3: float
    equipment_volume_ft3: float = 0.0
    pressure_mmhg: float | None = None
    elevation_m: float | None = None
    ambient_oxygen: float = 0.21
    expand_to_room_pressure: bool = False
    underground: bool = False
    height_m: float | None = None
    length_ft: float | None = None
    mixing_length_ft: float | None = None
    through_flow: bool = False

    @property
    def net_volume_ft3(self) -> float:
        return self.volume_ft3 - self.equipment_volume_ft3


@dataclass(frozen=True, slots=True)
class Zone:
    name: str
    volume_ft3: float
    ventilation_share: float = 0.0


@dataclass(frozen=True, slots=True)
class Place:
    """A height at which people breathe. By default a layer has as much of the ventilation as of the room."""

    name: str
    height_m: float
    ventilation_above: float | None = None
    ventilation_below: float | None = None


@dataclass(frozen=True, slots=True)
class Space:
    """A volume next to the area, which takes `share` of the area's gas."""

    name: str
    volume_ft3: float
    share: float = 1.0
    natural_ventilation_cfm: float = 0.0
    level: Literal["below", "same", "above"] = "same"
    no_entry: bool = False


@dataclass(frozen=True, slots=True)
class Barrier:
    name: str
    unavailability: Unavailability


@dataclass(frozen=True, slots=True)
class CommonCause:
    name: str
    fans: tuple[str, ...]
    beta: float


@dataclass(frozen=True, slots=True)
class Power:
    unavailability: Unavailability
    backup_unavailability: Unavailability | None = None
    outage_minutes: float | None = None


@dataclass(frozen=True, slots=True)
class Detection:
    """With no `threshold` it sees only CO₂."""

    threshold: float | None
    unavailability: Unavailability
    co2_threshold: float | None = None
    heights_m: tuple[float, ...] = (BREATHING_HEIGHT_M,)
    spacing_ft: float | None = None


@dataclass(frozen=True, slots=True)
class Fan:
    """A group of `count` equal fans. `flow_cfm` is that of one, before `derating`."""

    name: str
    direction: Literal["exhaust", "supply"]
    flow_cfm: float
    unavailability: Unavailability
    count: int = 1
    derating: float = 1.0
    start: Literal["always", "on-alarm"] = "always"
    delay_minutes: float = 0.0
    ramp_minutes: float = 0.0


@dataclass(frozen=True, slots=True)
class Isolation:
    unavailability: Unavailability
    delay_minutes: float = 0.0
    trigger: Literal["alarm", "process"] = "alarm"


@dataclass(frozen=True, slots=True)
class Source:
    """`pressure_pa` is absolute. `temperature` is in kelvin unless the fluid is saturated.

    `named_phase` is what the gas's name says, as LN2 and GAr do. One that `is_implied` is not in the
    document: it stands for the gas that a row with no source names.
    """

    name: str
    gas: Fluid
    inventory: Amount | None = None
    pressure_pa: float | None = None
    temperature: float | Saturated | None = None
    max_flow: Flow | None = None
    isolation: Isolation | None = None
    named_phase: Phase | None = None
    is_implied: bool = False

    @property
    def is_cold(self) -> bool:
        states = [self.temperature, self.inventory.temperature if self.inventory else None]
        return (
            self.named_phase == "liquid"
            or (self.inventory is not None and self.inventory.unit == "liquid_m3")
            or any(isinstance(state, str) or state < COLD_BELOW_KELVIN for state in states if state)
        )


@dataclass(frozen=True, slots=True)
class External:
    name: str
    phi: float
    phi_without_ventilation: float | None = None

    @property
    def unventilated_phi(self) -> float:
        """Without ventilation is the worst case, whatever was typed."""
        return max(self.phi, self.phi_without_ventilation or 0)


@dataclass(frozen=True, slots=True)
class Mode:
    """`fans` and `sources` hold all of the assessment's, in its order, with this mode's changes applied."""

    name: str
    fans: tuple[Fan, ...] = ()
    sources: tuple[Source, ...] = ()
    external: tuple[External, ...] = ()


@dataclass(frozen=True, slots=True)
class FailureRate:
    """The rate of one item. `key` is its library key, or None where it was typed."""

    value: float
    unit: Literal["per_hour", "per_demand", "per_metre_hour", "per_hour_d_over_t"]
    key: str | None = None


@dataclass(frozen=True, slots=True)
class Component:
    """One row. `modes` is None for every mode. It has one `source`, or `sources` that all go at once."""

    name: str
    failure_mode: str = ""
    source: str | None = None
    count: int = 1
    failure_rate: FailureRate | None = None
    demands_per_hour: float | None = None
    length_m: float | None = None
    diameter_to_wall: float | None = None
    conditional_probability: float = 1.0
    isolated: bool = False
    planned: bool = False
    leak: Leak | None = None
    duration_minutes: float | None = None
    zone: str | None = None
    modes: tuple[str, ...] | None = None
    fatality_factor: float | None = None
    has_basis: bool = False
    amount: Amount | None = None
    sources: tuple[str, ...] = ()
    blowdown: bool = False
    error_factor: float | None = None
    barrier: str | None = None
    space: str | None = None
    times: int | None = None

    @property
    def is_planned_flow(self) -> bool:
        """Any other planned row is an event of its own."""
        return self.planned and self.demands_per_hour is None and self.leak != "sudden"

    @property
    def repeats_daily(self) -> bool:
        """Or oftener. Its mean is then one of the planned flows."""
        return self.planned and round(24 * (self.demands_per_hour or 0), 9) >= 1


@dataclass(frozen=True, slots=True)
class ErrorFactors:
    """Each is a 95th percentile over its median."""

    rates: float = 10.0
    safeguards: float = 3.0


@dataclass(frozen=True, slots=True)
class Guess:
    """An assumed or proxy figure: the rate of `rows`, or one that `worse` makes so many times as bad.

    `words` says what that comes to, for the row that matters most.
    """

    path: KeyPath
    words: Callable[[float, int], str]
    rows: tuple[int, ...] = ()
    worse: Callable[[float], "Inputs"] | None = None


@dataclass(frozen=True, slots=True)
class EquipmentDoubts:
    """`differing` are the entries whose rows are not those of today's catalogue, which `renewed` has."""

    guesses: tuple[Guess, ...] = ()
    unused: tuple[tuple[KeyPath, str], ...] = ()
    differing: tuple[tuple[int, str], ...] = ()
    renewed: Callable[[], "Inputs"] | None = None


@dataclass(frozen=True, slots=True)
class OxygenLimit:
    below: float
    odh_class: int
    branch: LimitBranch


@dataclass(frozen=True, slots=True)
class ClassRules:
    """A list of measures is None where it is not given."""

    name: str = ""
    signal_word: str = ""
    controls: tuple[str, ...] | None = None
    escorted: tuple[str, ...] | None = None
    area: tuple[str, ...] | None = None


@dataclass(frozen=True, slots=True)
class Sign:
    """What a standard changes on the door sign. `gases` and `wording` pair a key with its text."""

    language: str = "en"
    call: str = ""
    pictogram: bool = False
    alarm_steps: tuple[str, ...] = ()
    gases: tuple[tuple[str, str], ...] = ()
    wording: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True, slots=True)
class Definition:
    """A site's own standard. A point is oxygen, as a fraction or in mmHg, and its F."""

    title: str
    citation: str
    by_pressure: bool
    points: tuple[tuple[float, float], ...]
    class_limits: tuple[float, ...]
    oxygen_limits: tuple[OxygenLimit, ...] = ()
    exception_above: int = 2
    classes: tuple[ClassRules, ...] = ()
    sign: Sign = Sign()


@dataclass(frozen=True, slots=True)
class OtherReading:
    """The assessment as it would be if some of its text were read the other way.

    `inputs` may raise `InvalidInput`. It is not tried once a code in `unless_raised` has been found.
    """

    code: str
    path: KeyPath
    rows: tuple[int, ...]
    wording: str
    advice: str
    inputs: Callable[[], "Inputs"]
    unless_raised: frozenset[str] = frozenset()


@dataclass(frozen=True, slots=True)
class Inputs:
    """`fans` and `sources` are as the document lists them; the calculation reads each mode's own.

    `examples` are the places, each with its name, that still hold a starter's text or figures.
    """

    area: Area
    modes: tuple[Mode, ...]
    components: tuple[Component, ...]
    standard: str = "feshm-5064"
    definition: Definition | None = None  # of a site's own standard
    zones: tuple[Zone, ...] = ()
    natural_ventilation_cfm: float = 0.0
    power: Power | None = None
    detection: Detection | None = None
    fans: tuple[Fan, ...] = ()
    sources: tuple[Source, ...] = ()
    discusses_gas_dynamics: bool = False
    places: tuple[Place, ...] = ()
    common_causes: tuple[CommonCause, ...] = ()
    planned_background: bool = False
    assess_outages: bool = False
    equipment_doubts: Callable[[], EquipmentDoubts] = field(default=EquipmentDoubts, compare=False)
    error_factors: ErrorFactors = ErrorFactors()
    other_readings: tuple[OtherReading, ...] = field(default=(), compare=False)
    examples: tuple[tuple[KeyPath, str], ...] = ()
    barriers: tuple[Barrier, ...] = ()
    spaces: tuple[Space, ...] = ()
