"""A row's leak: a flow, a word, or a model that gives the flow."""

from dataclasses import dataclass

from assessments.documents.schema.common import quantity
from assessments.documents.values import amounts, measures
from assessments.documents.values.bores import read_bore
from assessments.documents.values.scalars import Choice, Measured, Number
from assessments.documents.values.shapes import Group, Key, TextOrGroup
from odhweb.reading.quantities import AREA, LENGTH, POWER


@dataclass(frozen=True, kw_only=True)
class LeakModel(Key):
    """The leak calculator offers it as `title`. With `needs_state`, it asks for the source's state too."""

    title: str
    meaning: str = ""
    needs_state: bool = False


_SIZE = Measured(measures.in_unit(LENGTH, "m"), "0.25 in", "mm", scale=1000)
_BORE = Measured(read_bore, "0.25 in", "mm", scale=1000)

_ORIFICE = Group(
    Key("area", quantity(AREA, "m^2", "10 mm^2"), "Such as 10 mm^2.", prompt="Area of the hole"),
    Key("diameter", _BORE, "Such as 1/4 in, or the bore of DN25 or NPS 1.", prompt="Or its diameter"),
    Key(
        "discharge_coefficient",
        Number(above_least=True),
        "About 0.62 for a sharp edge, and up to 1 for a smooth nozzle or a clean break.",
        example=0.62,
        empty="0.65",
    ),
    Key(
        "model",
        Choice({"equilibrium": "HEM, homogeneous equilibrium", "frozen": ""}),
        "Frozen is a liquid that has no time to boil in a thin wall. It gives up to several times more.",
        empty="equilibrium",
    ),
)

_PIPE = Group(
    Key(
        "diameter",
        _BORE,
        "The bore, such as 4 mm, DN25 or NPS 1 sch 10.",
        prompt="Bore of the pipe",
        example="4 mm",
        required="Give the pipe's inner diameter.",
    ),
    Key(
        "length",
        quantity(LENGTH, "m", "30 m", may_be_zero=True),
        "From the source to the nearest point at which it can break into this area, such as 30 m.",
        prompt="Length up to the break",
        required="Give the length from the source to the break, such as 30 m.",
    ),
    Key(
        "roughness",
        _SIZE,
        "Such as 0.046 mm for steel pipe. The default is for drawn tube.",
        example="0.046 mm",
        empty="0.0015 mm",
    ),
    Key(
        "fittings",
        Number(most=1e6),
        "The sum of their loss coefficients, without the open end.",
        example=2.5,
        empty="0",
    ),
)

_FLANGE_GAP = Group(
    Key(
        "inner_diameter",
        _SIZE,
        "Of the flange face, such as 14 in.",
        example="14 in",
        required="Give the inner diameter of the flange face.",
    ),
    Key(
        "outer_diameter",
        _SIZE,
        "Of the flange face, such as 18 in.",
        example="18 in",
        required="Give the outer diameter of the flange face.",
    ),
    Key(
        "gap",
        _SIZE,
        "Between the faces, such as 0.010 in.",
        example="0.010 in",
        required="Give the width of the gap, such as 0.010 in.",
    ),
    Key(
        "pressure_drop",
        Measured(measures.read_drop, "5 psi", "Pa difference"),
        "The difference across the gap, such as 5 psi.",
        required="Give the difference across the gap, such as 5 psi.",
    ),
    Key(
        "friction_factor",
        Number(most=100),
        "Darcy's. If empty, it follows from the flow.",
        example=0.04,
        empty="calculated",
    ),
)

LEAK_MODELS = Group(
    LeakModel(
        "orifice",
        _ORIFICE,
        "The real fluid's flow from the source's pressure and temperature, choked where it chokes. "
        "Give the area or the diameter.",
        title="Orifice: a hole or a broken line",
        needs_state=True,
    ),
    LeakModel(
        "pipe",
        _PIPE,
        "The real fluid's flow along a line that is open at its far end, slowed by friction.",
        title="Severed pipe: the flow along it",
        needs_state=True,
    ),
    LeakModel(
        "boil_off",
        quantity(POWER, "W", "550 W", may_be_zero=True),
        "Such as 550 W.",
        label="boil-off",
        prompt="Heat load",
        title="Boil-off from a heat load",
        meaning="The heat divided by the liquid's latent heat at 1 atm.",
    ),
    LeakModel(
        "flange_gap",
        _FLANGE_GAP,
        "Cold vapor that escapes through the ring between two flange faces.",
        title="Gap between two flanges",
    ),
)

LEAK = TextOrGroup(Measured(amounts.read_leak, "729 scfm", words=amounts.AT_ONCE), LEAK_MODELS)
