"""The quickest question: this much of this gas, all at once, in this closed room."""

from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, Context
from math import inf

from assessments.calculation.constants import DEFICIENT_OXYGEN, HAZARDOUS_OXYGEN, is_below
from assessments.calculation.inputs import Amount, Fluid
from assessments.calculation.limits import check_size
from assessments.calculation.releases.mixtures import co2_share, fire_hazard, is_heavier_than_air
from assessments.calculation.releases.vessels import amount_scf, holds_liquid
from assessments.calculation.standards.carbon_dioxide import SHORT_TERM_LIMIT, WORKING_LIMIT
from assessments.display.figures import co2_text, percent_text
from odhweb.reading.problems import Refused

AMBIENT_OXYGEN = 0.21
_NEEDED = "A full assessment is needed."


@dataclass(frozen=True, slots=True)
class Screening:
    """`largest_safe` keeps 19.5 % oxygen and 0.5 % CO₂, and says nothing of fire.

    It is in the unit that was given, rounded down to four figures. `co2` is None for a gas with none.
    """

    released_scf: float
    oxygen: float
    co2_share: float
    co2: float | None
    burns: bool
    needs_assessment: bool
    verdict: str
    largest_safe: Amount
    is_limited_by_co2: bool
    cautions: tuple[str, ...]


def screen(volume_ft3: float, gas: Fluid, amount: Amount) -> Screening:
    """C = 0.21 × (1 − released / V). Raises `Refused` for an amount that cannot exist.

    >>> round(screen(3531.47, "nitrogen", Amount("liquid_m3", 0.01)).largest_safe.value * 1000, 2)
    10.28
    """
    if volume_ft3 <= 0:
        raise Refused("The room needs a volume above zero.")
    scf_per_unit = amount_scf(replace(amount, value=1.0), gas)
    released, share = amount.value * scf_per_unit, co2_share(gas)
    check_size(volume_ft3, released, scf_per_unit)
    filled = min(1.0, released / volume_ft3)
    oxygen, co2 = AMBIENT_OXYGEN * (1 - filled), share * filled
    for_oxygen, for_co2 = 1 - DEFICIENT_OXYGEN / AMBIENT_OXYGEN, WORKING_LIMIT / share if share else inf
    most = volume_ft3 * min(for_oxygen, for_co2) / scf_per_unit
    # Twelve figures first, so that an amount that is exactly on the limit is not rounded below it.
    most = float(Context(prec=4, rounding=ROUND_DOWN).create_decimal(f"{most:.11e}"))
    harms = _harms(oxygen, co2)
    return Screening(
        released_scf=released,
        oxygen=oxygen,
        co2_share=share,
        co2=co2 if share else None,
        burns=fire_hazard(gas) is not None,
        needs_assessment=bool(harms),
        verdict=_verdict(oxygen, co2, harms, gas),
        largest_safe=replace(amount, value=most, vessels=1),
        is_limited_by_co2=for_co2 < for_oxygen,
        cautions=_cautions(gas, amount),
    )


def _harms(oxygen: float, co2: float) -> list[str]:
    harms = []
    if is_below(SHORT_TERM_LIMIT, co2):
        harms.append("CO₂ is dangerous to life above 4 %.")
    elif is_below(WORKING_LIMIT, co2):
        harms.append("That is over the 0.5 % CO₂ that people may breathe for a working day.")
    if is_below(oxygen, HAZARDOUS_OXYGEN):
        harms.append("People come to harm below 18 % oxygen.")
    elif is_below(oxygen, DEFICIENT_OXYGEN):
        harms.append("The room would be oxygen deficient (below 19.5 %).")
    return harms


def _verdict(oxygen: float, co2: float, harms: list[str], gas: Fluid) -> str:
    with_co2 = f"{co2_text(co2)} CO₂ and " if co2_share(gas) else ""
    level = f"Released at once, it leaves {with_co2}{percent_text(oxygen)} oxygen"
    if harms:
        return " ".join([f"{level}.", *harms, _NEEDED])
    if fire := fire_hazard(gas):
        return f"{level}. That needs no ODH assessment, but it does not make this gas safe. {fire}"
    within = "which are within the limits of 0.5 % and 19.5 %" if with_co2 else "which is not below 19.5 %"
    return f"{level}, {within}. This amount needs no full assessment."


def _cautions(gas: Fluid, amount: Amount) -> tuple[str, ...]:
    cautions = []
    if fire := fire_hazard(gas):
        cautions.append(f"{fire} The largest amount shown does not guard against fire: assess that apart.")
    if co2_share(gas):
        cautions.append("CO₂ is a poison. An oxygen monitor may not warn of it in time.")
    if is_heavier_than_air(gas):
        cautions.append("This gas is heavier than air. In a pit or near the floor, the air can be far worse.")
    elif holds_liquid(amount):
        cautions.append("Cold vapor does not mix at once. Near the spill, oxygen can be far lower.")
    cautions.append(
        "Count everything that one failure could release. A piped supply needs a full assessment."
    )
    cautions.append("The room is taken to be at sea level. At altitude the gas fills more of it.")
    return tuple(cautions)
