"""“DØ Clean Room ODH Analysis”: tables A and B, and the dewars that empty at once."""

from reports.validation.figures import CLASS, Comparison, Figure, Table, Wider
from reports.validation.running import case, modes_of, per_hour, percent, result_of, room, scf

_CASE = "d0-clean-room"
_ROUNDED = Wider(0.0002, "The hand values rest on densities of four or five digits.")


def compare() -> Comparison:
    endless, argon, nitrogen = modes_of(case(_CASE))
    (purge,) = endless["events"]
    powered, unpowered = purge["branches"]
    fan_never_stops = case(_CASE)
    del fan_never_stops["power"]
    steady = modes_of(fan_never_stops)[0]["with_ventilation"]
    tables = [
        Figure("Table A: oxygen", "20.2", percent(steady), "%"),
        Figure("Table A: F", "3.35E-09", powered["fatality_factor"]),
        Figure("Table A: φ", "3.35E-09", steady["phi"], "/h"),
        Figure("Table A: class", "0", steady["class"], CLASS),
        Figure("Table B: oxygen", "0.0", percent(unpowered), "%"),
        Figure("Table B: F", "1.00E+00", unpowered["fatality_factor"]),
        Figure("Table B: φ", "2.29E-04", unpowered["phi"], "/h"),
        Figure("Table B: class", "2", endless["with_ventilation"]["class"], CLASS),
    ]
    dewars = [
        Figure("One argon dewar", "19.2", percent(argon["events"][1]["with_ventilation"]), "%"),
        Figure("Two argon dewars", "17.5", _at_once("9584 scf", "argon"), "%"),
        Figure("One nitrogen dewar", "19.55", percent(nitrogen["events"][1]["with_ventilation"]), "%"),
        Figure("Two nitrogen dewars", "18.1", _at_once("7890 scf", "nitrogen"), "%"),
        Figure("Class, with one argon dewar as the supply", "0", argon["with_ventilation"]["class"], CLASS),
        Figure("Class, with one nitrogen dewar", "0", nitrogen["with_ventilation"]["class"], CLASS),
    ]
    return Comparison(
        tables=[
            Table(
                "The welding purge",
                tables,
                "Fitted input: the pressure is printed as 742 mmHg, and 741.6 mmHg is used, which fits the "
                "printed fatality factor. The power failure's 2.29e-4 per hour is taken as outages of one "
                "hour.",
            ),
            Table("Oxygen after dewars empty", dewars, "The note's 4,792 and 3,945 scf a dewar are used."),
        ],
        disagreements=_disagreements(),
        not_reproduced=[
            "The time constants, 5,717 min in the text and 2,858.5 min in table B, are not results."
        ],
    )


def _at_once(inventory: str, gas: str) -> float:
    tree = room("57170 ft^3", {"leak": "sudden"}, {"gas": gas, "inventory": inventory})
    return percent(modes_of(tree)[0]["with_ventilation"])


def _disagreements() -> list[Table]:
    tree = case(_CASE)
    tree["area"] |= {"pressure": None, "elevation": "707.5 ft"}
    return [
        Table(
            "The gas in a 160 L dewar",
            [
                Figure("Argon", "4792", scf("160 L liquid", "argon"), "scf").held_to("4,763", _ROUNDED),
                Figure("Nitrogen", "3945", scf("160 L liquid", "nitrogen"), "scf").held_to("3,925", _ROUNDED),
            ],
            "The note's own argon densities give 4,889 scf. The hand values are from 1,395.4 and 1.6555 "
            "kg/m³ for argon, and 806.1 and 1.1604 kg/m³ for nitrogen.",
        ),
        Table(
            "Two inputs are a little off their stated basis",
            [
                Figure("Two power failures a year", "2.29e-4", per_hour("2 /yr"), "/h").held_to("2.283e-4"),
                Figure("Pressure at 707.5 ft", "742", result_of(tree)["pressure_mmhg"], "mmHg").held_to(
                    "740.8"
                ),
            ],
            "Our year has 8,760 h, and our pressure is that of the 1976 standard atmosphere.",
        ),
    ]
