"""A source of gas."""

from assessments.documents.schema.common import WAIT, WRITTEN_BY, entry_name, unavailability
from assessments.documents.values import amounts, fluids
from assessments.documents.values.scalars import Choice, Measured
from assessments.documents.values.shapes import Group, Key
from odhweb.reading.quantities import read_fluid_pressure

_STATE = "Pressure, temperature and greatest flow"

_ISOLATION = Group(
    unavailability("Valve fails when needed"),
    Key(
        "delay",
        WAIT,
        "From the signal until the flow ends, such as 5 s.",
        prompt="Time to close",
        example="5 s",
        empty="none",
    ),
    Key(
        "trigger",
        Choice({"alarm": "on alarm", "process": ""}),
        "A switch needs no oxygen detection.",
        prompt="Closed by",
        choices={"alarm": "The oxygen alarm", "process": "A flow or pressure switch"},
        empty="the oxygen alarm",
    ),
    asked_first=("unavailability", "trigger"),
)

SOURCE = Group(
    entry_name("LN2 dewar"),
    Key(
        "gas",
        fluids.GasOrMixture(),
        "Such as nitrogen, LN2 (a liquid), CO2, or a mixture: Ar/CO2 80/20.",
        example="nitrogen",
        required="Name the gas, such as nitrogen.",
        suggestions=tuple(fluids.GAS_NAMES),
    ),
    Key(
        "inventory",
        Measured(amounts.read_inventory, "160 L liquid"),
        "All that can escape: 160 L liquid, 20 kg, 250 scf as on a cylinder's label, "
        "or its water volume: 50 L at 200 bar.",
        empty="unlimited",
    ),
    Key(
        "pressure",
        Measured(read_fluid_pressure, "22 psig", "Pa"),
        "For an orifice or a flash. psig and barg are gauge; psia and bar are absolute.",
        prompt="Pressure of the source",
        fold=_STATE,
    ),
    Key(
        "temperature",
        Measured(fluids.read_temperature, "saturated liquid", "K", words=fluids.SATURATED),
        "For an orifice: saturated liquid, saturated vapor, or such as 4.8 K.",
        prompt="Temperature of the source",
        suggestions=("saturated liquid", "saturated vapor", "294 K"),
        fold=_STATE,
    ),
    Key(
        "max_flow",
        Measured(amounts.read_max_flow, "514 scfm"),
        "No leak exceeds it, such as the 514 scfm that a restrictor passes.",
        prompt="Greatest flow",
        empty="unlimited",
        fold=_STATE,
    ),
    Key(
        "isolation",
        _ISOLATION,
        "It stops only the rows that are marked Isolated: those downstream of it.",
        fold="Isolation valve",
    ),
    WRITTEN_BY,
)
