"""“D-Zero Assembly Hall ODH Analysis”: its two tables, and the figures of its text."""

from collections.abc import Callable

from assessments.calculation.result import Json
from assessments.display.summary import event_name
from reports.validation.figures import CLASS, Comparison, Figure, Table, Wider
from reports.validation.running import (
    Tree,
    case,
    modes_of,
    per_hour,
    percent,
    printed_rows,
    result_of,
    scf,
    scfm,
)

_COLUMNS = {"rate": ("rate", "/h"), "oxygen": ("oxygen", "%"), "factor": ("F", ""), "phi": ("φ", "/h")}
_FITTED = (
    "Fitted input: the pressure is printed as 741 mmHg, and 740.845 mmHg is used, which fits the printed "
    "fatality factors. At 741 mmHg they come out up to 0.8 % lower. The liquid helium dewar is entered as "
    "80,000 scf at once, as the text explains."
)
_ROUNDED = Wider(0.005, "The note rounds this figure to two or three significant digits.")
_DENSITIES = Wider(0.005, "The note does not print its densities. Ours are CoolProp's.")

Cell = tuple[int, str]
# What the printed inputs of these cells give by hand.
_FIRST_TABLE_MISPRINTS: dict[Cell, str] = {
    (row, "oxygen"): "16.82" for row in (18, 19, 20, 21, 22, 23, 24, 25, 27, 28, 29, 40, 44)
}
_SECOND_TABLE_MISPRINTS: dict[Cell, str] = {
    (14, "oxygen"): "20.58",
    (14, "phi"): "1.08e-18",
    (42, "phi"): "2.37e-18",
}
_MISPRINTED_ITEM_RATES = {
    8: ("3.00E-08", "3.00e-6"),
    9: ("4.30E-08", "4.30e-6"),
    14: ("3.00E-08", "3.00e-6"),
    15: ("3.00E-08", "3.00e-6"),
    43: ("6.80E-05", "6.90e-5"),
    46: ("1.00E-06", "1.00e-8"),
}


def compare() -> Comparison:
    (mode,) = modes_of(_hall())
    first, first_misprints = _rows("d0-hall-ventilated.csv", mode, _fan_runs, _FIRST_TABLE_MISPRINTS)
    second, second_misprints = _rows("d0-hall-fan-failed.csv", mode, _fan_fails, _SECOND_TABLE_MISPRINTS)
    vented = mode["with_ventilation"]
    totals = [
        Figure("φ with the ventilation working", "6.37E-09", vented["phi_all_working"], "/h"),
        Figure("φ from its failure", "3.14E-09", sum(_fan_fails(e)["phi"] for e in mode["events"]), "/h"),
        Figure("Class", "0", vented["class"], CLASS),
    ]
    return Comparison(
        tables=[
            Table("First table: 3,660 cfm of exhaust", first, _FITTED),
            Table(
                "Second table: the fan has failed, and 500 cfm is left",
                second,
                "Each row is the branch of our event tree in which the fan fails. No fan acts on the dewar "
                "that empties at once, so its rate is multiplied by the note's 1e-5 here. " + _FITTED,
            ),
            Table("Totals", totals, _FITTED),
            _text(),
        ],
        disagreements=[
            _fan_failure(),
            _helium_storage(),
            _liquid_nitrogen(),
            *_rates(),
            Table(
                "The scan of the first table shows 16.62 % oxygen on the 729 scfm rows",
                first_misprints,
                "21 % × (1 − 729/3,660) is 16.82 %, and the fatality factor beside it is that of 16.82 %.",
            ),
            Table(
                "The scan of the second table lacks a row and has misprints",
                [*second_misprints, *_more_misprints(mode["events"])],
                "The hand values follow from the same row of the first table and the neighbouring columns.",
            ),
            _pressure(),
        ],
        not_reproduced=[
            "The 65,982 scfm of the rupture disc, the 210 gpm from a calorimeter and the 500 cfm through the "
            "door are inputs. The note does not print what they were worked out from.",
            "The leak-to-exhaust ratios, the time constants and the class of each single row are working "
            "columns of the spreadsheet. They are not part of our result.",
        ],
    )


def _hall() -> Tree:
    """The shipped case has 740.84 mmHg, which is 0.02 % off in F and so misses some last digits."""
    tree = case("d0-assembly-hall")
    tree["area"]["pressure"] = "740.845 mmHg"
    return tree


def _fan_runs(event: Json) -> Json:
    side, rate = event["with_ventilation"], event["rate_per_hour"]
    phi = side["phi_all_working"]
    return {"rate": rate, "oxygen": percent(side), "factor": phi / rate, "phi": phi}


def _fan_fails(event: Json) -> Json:
    failed = [branch for branch in event["branches"] if branch["failed"]]
    # No fan acts on a release at once, so its tree does not fork.
    (branch,) = failed or event["branches"]
    rate = event["rate_per_hour"] * (branch["probability"] if failed else 1e-5)
    factor = branch["fatality_factor"]
    return {"rate": rate, "oxygen": percent(branch), "factor": factor, "phi": rate * factor}


def _label(row: int, event: Json, what: str) -> str:
    return f"Row {row}, {event_name(event)}: {what}"


def _rows(
    file: str, mode: Json, side: Callable[[Json], Json], misprints: dict[Cell, str]
) -> tuple[list[Figure], list[Figure]]:
    """The cells that follow from the printed inputs, and those that do not."""
    figures = []
    for printed in printed_rows(file):
        row = int(printed["row"])
        event = mode["events"][row - 1]
        ours = side(event)
        figures += [
            Figure(_label(row, event, name), printed[key], ours[key], unit, by_hand=misprints.get((row, key)))
            for key, (name, unit) in _COLUMNS.items()
        ]
    return [each for each in figures if not each.by_hand], [each for each in figures if each.by_hand]


def _more_misprints(events: list[Json]) -> list[Figure]:
    figures = []
    for row, (printed, by_hand) in _MISPRINTED_ITEM_RATES.items():
        event = events[row - 1]
        each = event["rate_per_hour"] / event["count"]
        figures.append(Figure(_label(row, event, "rate of one item"), printed, each, "/h").held_to(by_hand))
    joints, solenoid = events[11], events[44]
    return [
        *figures,
        Figure(_label(12, joints, "group rate"), "5.12E-08", joints["rate_per_hour"], "/h").held_to(
            "5.12e-6"
        ),
        Figure(_label(45, solenoid, "φ"), "missing", _fan_fails(solenoid)["phi"], "/h").held_to("2.0e-18"),
    ]


def _text() -> Table:
    helium = {"57": "729", "40": "512", "11.4": "146", "10": "128", "3": "38"}
    figures = [Figure(f"{g} g/s of helium", q, scfm(f"{g} g/s", "helium"), "scfm") for g, q in helium.items()]
    figures += [
        Figure("90 g/s of helium", "1150", scfm("90 g/s", "helium"), "scfm", _ROUNDED),
        Figure("3,000 L of liquid helium", "80,000", scf("3000 L liquid", "helium"), "scf", _ROUNDED),
        Figure("2 gal/h of liquid nitrogen", "3", scfm("2 gal/h liquid", "nitrogen"), "scfm"),
        Figure("210 gpm of liquid argon", "23,558", scfm("210 gpm liquid", "argon"), "scfm", _DENSITIES),
        Figure("One engine failure a year", "1.1e-4", per_hour("1 /yr"), "/h"),
    ]
    for label, size, demands, printed in (
        ("5 U-tube changes in 4 years", "small", "1.25 /yr", "4.3e-6"),
        ("5 U-tube changes in 4 years", "large", "1.25 /yr", "1.4e-7"),
        ("2.3e-3 U-tube changes an hour", "small", "2.3e-3 /h", "6.9e-5"),
        ("2.3e-3 U-tube changes an hour", "large", "2.3e-3 /h", "2.3e-6"),
    ):
        rate = per_hour(f"feshm-5064/u-tube-change/{size}", demands=demands)
        figures.append(Figure(f"{label}, {size} event", printed, rate, "/h"))
    return Table("Conversions and rates in the text", figures)


def _fan_failure() -> Table:
    tree = _hall()
    tree["fans"][0]["unavailability"] = 3e-4
    vented = modes_of(tree)[0]["with_ventilation"]
    return Table(
        "The fan's failure is a rate per hour, used as a probability",
        [
            Figure("φ, the sum of both tables", "9.51e-9", vented["phi"], "/h").held_to("1.01e-7"),
            Figure("Class", "0", vented["class"], CLASS).held_to("1"),
        ],
        "The note multiplies each rate by 1e-5 per hour, with no time between the two. With FESHM's 3e-4 per "
        "demand for a motor, φ is 6.37e-9 + 3e-4 × 3.14e-4, just inside class 1.",
    )


def _helium_storage() -> Table:
    tree, rows = _hall(), {27: ("6.59E-12", "4.06e-10"), 28: ("3.30E-14", "2.03e-12")}
    rows[29] = ("1.65E-13", "1.02e-11")
    for row in rows:
        tree["components"][row - 1]["leak"] = "1150 scfm"
    events = modes_of(tree)[0]["events"]
    return Table(
        "Three helium storage rows have 729 scfm, where the text has 1,150",
        [
            Figure(
                _label(row, events[row - 1], "φ"),
                printed,
                _fan_runs(events[row - 1])["phi"],
                "/h",
                None,
                hand,
            )
            for row, (printed, hand) in rows.items()
        ],
        "At 1,150 scfm, F is the 6.77e-5 of row 26. The class stays 0.",
    )


def _liquid_nitrogen() -> Table:
    flows = (("357 gal/h", "514", "553"), ("30 gal/h", "43", "46.4"), ("18 gal/h", "26", "27.9"))
    return Table(
        "Liquid nitrogen flows are converted with two different factors",
        [
            Figure(flow, printed, scfm(f"{flow} liquid", "nitrogen"), "scfm").held_to(by_hand)
            for flow, printed, by_hand in (*flows, ("100 gpm", "11,000", "9,286"))
        ],
        "A US gallon of liquid nitrogen is 92.86 scf. The note's figures are 86 and 110 scf a gallon.",
    )


def _rates() -> list[Table]:
    containment = per_hour("3e-7 /h", count=18)
    both = per_hour("3e-6 /h", conditional_probability=containment)
    changes = {9: ("small", "1.25 /yr", "2.15E-05", "4.3e-6"), 43: ("small", "20 /yr", "1.52E-03", "6.85e-5")}
    changes[44] = ("large", "20 /yr", "5.06E-05", "2.28e-6")
    u_tubes = [
        Figure(
            f"Row {row}, {size} event",
            printed,
            per_hour(f"feshm-5064/u-tube-change/{size}", demands=demands),
            "/h",
        ).held_to(by_hand)
        for row, (size, demands, printed, by_hand) in changes.items()
    ]
    return [
        Table(
            "The calorimeter's containment rate is ten times its sum",
            [
                Figure("12 flanges and 6 flexible sections", "5.4e-5", containment, "/h").held_to("5.4e-6"),
                Figure("Calorimeter and containment", "1.62e-10", both, "/h").held_to("1.62e-11"),
            ],
            "18 × 3e-7 is 5.4e-6. The note then multiplies two rates per hour; we take both within one hour.",
        ),
        Table(
            "U-tube rates that are already totals are multiplied by the number of tubes",
            u_tubes,
            "The text's demands count the changes of all tubes together. The same factor of 5 is in row 10.",
        ),
    ]


def _pressure() -> Table:
    tree = _hall()
    tree["area"] |= {"pressure": None, "elevation": "737 ft"}
    return Table(
        "The note's pressure is not that of the 1976 standard atmosphere",
        [Figure("At 737 ft", "741", result_of(tree)["pressure_mmhg"], "mmHg").held_to("740.0")],
        "Its spreadsheet has a polynomial of its own. Ours is 760 mmHg × (1 − 6.8756e-6 × 737)^5.2559.",
    )
