"""The quickest question: this much of this gas, all at once, in this closed room."""

from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, Context

from assessments.calculation.constants import DEFICIENT_OXYGEN, HAZARDOUS_OXYGEN, is_below
from assessments.calculation.inputs import Amount, Fluid
from assessments.calculation.limits import check_size
from assessments.calculation.mixtures import co2_share, fire_hazard, is_heavier_than_air
from assessments.calculation.vessels import amount_scf
from assessments.display.figures import percent_text
from odhweb.reading.problems import Refused

AMBIENT_OXYGEN = 0.21


@dataclass(frozen=True, slots=True)
class Screening:
    """`largest_safe` keeps 19.5 %. It is in the unit that was given, rounded down to four figures."""

    released_scf: float
    oxygen: float
    needs_assessment: bool
    verdict: str
    largest_safe: Amount
    cautions: tuple[str, ...]


def screen(volume_ft3: float, gas: Fluid, amount: Amount) -> Screening:
    """C = 0.21 × (1 − released / V). Raises `Refused` for an amount that cannot exist.

    >>> round(screen(3531.47, "nitrogen", Amount("liquid_m3", 0.01)).largest_safe.value * 1000, 2)
    10.28
    """
    if volume_ft3 <= 0:
        raise Refused("The room needs a volume above zero.")
    scf_per_unit = amount_scf(replace(amount, value=1.0), gas)
    released = amount.value * scf_per_unit
    check_size(volume_ft3, released, scf_per_unit)
    oxygen = max(0.0, AMBIENT_OXYGEN * (1 - released / volume_ft3))
    most = volume_ft3 * (1 - DEFICIENT_OXYGEN / AMBIENT_OXYGEN) / scf_per_unit
    # Twelve figures first, so that an amount that is exactly on the limit is not rounded below it.
    most = float(Context(prec=4, rounding=ROUND_DOWN).create_decimal(f"{most:.11e}"))
    return Screening(
        released_scf=released,
        oxygen=oxygen,
        needs_assessment=is_below(oxygen, DEFICIENT_OXYGEN),
        verdict=_verdict(oxygen, gas),
        largest_safe=replace(amount, value=most),
        cautions=_cautions(gas, amount),
    )


def _verdict(oxygen: float, gas: Fluid) -> str:
    level = f"Released at once, it leaves {percent_text(oxygen)} oxygen"
    if is_below(oxygen, HAZARDOUS_OXYGEN):
        return f"{level}, below the 18 % at which people come to harm. A full assessment is needed."
    if is_below(oxygen, DEFICIENT_OXYGEN):
        return f"{level}, so the room would be oxygen deficient (below 19.5 %). A full assessment is needed."
    if fire_hazard(gas) or co2_share(gas):
        return f"{level}. That needs no ODH assessment, but it does not make this gas safe: see the cautions."
    return f"{level}, which is not below 19.5 %. This amount needs no full assessment."


def _cautions(gas: Fluid, amount: Amount) -> tuple[str, ...]:
    cautions = []
    if hazard := "CO₂ is dangerous to life at 4 % by volume." if co2_share(gas) else fire_hazard(gas):
        cautions.append(f"{hazard} The largest amount shown guards against lack of oxygen only.")
    if is_heavier_than_air(gas):
        cautions.append("This gas is heavier than air. In a pit or near the floor, oxygen can be far lower.")
    elif amount.unit == "liquid_m3":
        cautions.append("Cold vapor does not mix at once. Near the spill, oxygen can be far lower.")
    cautions.append(
        "Count everything that one failure could release. A piped supply needs a full assessment."
    )
    cautions.append("The room is taken to be at sea level. At altitude the gas fills more of it.")
    return tuple(cautions)
