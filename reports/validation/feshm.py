"""FESHM 5064: the rates that its Attachment 2 derives, and the ends of its fatality curve."""

from math import nan

from failurerates.derivation import estimate
from reports.validation.figures import Comparison, Figure, Table
from reports.validation.running import modes_of, per_hour, room

# Events, hours in service, number of items, and the printed rate.
_EXPERIENCE = {
    "Compressor leak": (15, 125_000, 25, "5e-6"),
    "Compressor rupture": (0, 125_000, 25, "3e-7"),
    "Dewar, over 5.5 years": (1, 48_000, 20, "1e-6"),
    "Dewar, over 30 years": (5, 30 * 8760, 20, "1e-6"),
    "Fluid line leak": (30, 105_000, 24 * 25, "5e-7"),
    "Fluid line rupture": (0, 105_000, 24 * 25, "2e-8"),
    "Magnet, powered": (11, 63_000, 1000, "2e-7"),
    "Magnet, not powered": (2, 89_000, 1000, "2e-8"),
    "Header piping assembly": (3, 125_000, 70 * 24, "1e-8"),
}


def compare() -> Comparison:
    rates = []
    for name, (events, hours, items, printed) in _EXPERIENCE.items():
        found = estimate(events, hours * items)
        label = f"{name}: {events} in {hours:,} h of {items:,} items"
        rates.append(Figure(label, printed, found.rate if found else nan, "/h"))
    rates.append(Figure("Power failure: about one a year", "1e-4", per_hour("1 /yr"), "/h"))
    curve = [
        Figure(f"F at {oxygen:g} % oxygen", printed, _factor_at(oxygen))
        for oxygen, printed in ((18.01, "0"), (18, "1.000e-7"), (8.8, "1.000"))
    ]
    return Comparison(
        tables=[
            Table("Rates from operating experience", rates, "With no event, one is assumed, as it is there."),
            Table(
                "Fatality factor", curve, "The chapter defines these values, so we hold them to four digits."
            ),
        ],
        disagreements=[],
        not_reproduced=[
            "The rates of its Tables 2 and 3 and of U-tube changes are quoted there, not derived."
        ],
    )


def _factor_at(percent: float) -> float:
    source = {"gas": "nitrogen", "inventory": f"{1000 * (21 - percent):.0f} scf"}
    (event,) = modes_of(room("21000 ft^3", {"leak": "sudden"}, source))[0]["events"]
    return float(event["with_ventilation"]["fatality_factor"])
