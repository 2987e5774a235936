"""Helium measured by height in a closed box, beside perfect mixing and the bound that places give."""

from dataclasses import dataclass
from statistics import median

from reports.validation.running import modes_of, printed_rows, room

CITATION = (
    "NIST's quarter-scale garage tests of 2009, "
    "as the validation data of the Fire Dynamics Simulator give them"
)
METHOD = (
    "Helium flowed into a box of 1.5 × 1.5 × 0.75 m with small passive vents, and was measured at seven "
    "heights. Each test is entered as an assessment with no ventilation and a place at each height. Nothing "
    "is fitted. A reading above the bound of its place is a miss."
)
_HEIGHT_COLUMN = "percent_at_"
_AMBIENT_OXYGEN = 0.21


@dataclass(frozen=True, slots=True)
class Reading:
    """Each is helium, in per cent by volume."""

    measured: float
    mixed: float
    bound: float


@dataclass(frozen=True, slots=True)
class Measurements:
    readings: list[Reading]
    fault: str = ""

    @property
    def misses(self) -> int:
        return sum(not each.bound >= each.measured for each in self.readings) + bool(self.fault)

    @property
    def conclusion(self) -> str:
        if self.fault:
            return self.fault
        mixed_too_low = sum(each.mixed < each.measured for each in self.readings)
        margins = [each.bound / each.measured for each in self.readings]
        return (
            f"Of {len(self.readings)} readings, perfect mixing is too low for {mixed_too_low} and our bound "
            f"for {self.misses or 'none'}. The bound is {median(margins):.2f} times the reading at the "
            f"median, and {min(margins):.2f} times at the least."
        )


def compare() -> Measurements:
    return Measurements(
        [reading for test in printed_rows("measured-helium.csv") for reading in _readings(test)]
    )


def _helium_percent(oxygen: float) -> float:
    return 100 * (1 - oxygen / _AMBIENT_OXYGEN)


def _readings(test: dict[str, str]) -> list[Reading]:
    columns = [key for key in test if key.startswith(_HEIGHT_COLUMN)]
    places = [{"name": key, "height": key.removeprefix(_HEIGHT_COLUMN).replace("_", " ")} for key in columns]
    leak = {"leak": f"{test['helium_L_per_min']} L/min gas", "duration": f"{test['seconds']} s"}
    tree = room("1.5 x 1.5 x 0.75 m", leak, {"gas": "helium"}, places=places)
    tree["area"]["height"] = "0.75 m"
    (mode,) = modes_of(tree)
    mixed = _helium_percent(mode["section"]["mixed"]["min_oxygen"])
    return [
        Reading(float(test[place["name"]]), mixed, _helium_percent(place["with_ventilation"]["min_oxygen"]))
        for place in mode["places"]
    ]
