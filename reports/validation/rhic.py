"""“ODH Analysis for Service and Auxiliary Buildings”: oxygen and class of each RHIC building."""

from dataclasses import dataclass
from math import exp

from assessments.calculation.result import Json
from reports.validation import rhic_leaks
from reports.validation.figures import CLASS, Comparison, Figure, Table
from reports.validation.running import Tree, case, modes_of, per_hour, percent, room

_VESSEL_FAILURES_PER_HOUR = 5.02e-5
_SCF_AT_45_K, _SCF_AT_270_K, _SCF_AT_285_K = 259_378, 24_394, 21_000


@dataclass(frozen=True, slots=True)
class _Building:
    """The printed inputs, then the printed minima in per cent."""

    name: str
    gross_ft3: int
    equipment_ft3: int
    fan_cfm: int
    failures_per_hour: float
    one_fan: str
    two_fans: str
    at_45_k: str
    at_270_k: str
    at_285_k: str


_BUILDINGS = [
    _Building("1004B", 86433, 13309, 12264, 6.34e-4, "18.0", "18.9", "1.5", "15.0", "15.0"),
    _Building("1006B", 71176, 2280, 13040, 8.81e-4, "18.2", "18.9", "1.2", "14.7", "15.3"),
    _Building("1008B", 57843, 3345, 12960, 5.75e-4, "18.1", "18.7", "0.6", "13.4", "14.1"),
    _Building("1010A", 85877, 4885, 8144, 6.57e-4, "16.4", "18.7", "1.9", "15.5", "16.1"),
    _Building("1012A", 86128, 2614, 7608, 6.47e-4, "16.1", "18.6", "2.0", "15.7", "16.2"),
    _Building("1002B", 74362, 3310, 10312, 5.75e-4, "17.4", "18.9", "1.4", "14.9", "15.5"),
]
# By small steps through the talk's own differential equation.
_TWO_FANS_BY_HAND = {"1008B": "18.80", "1002B": "18.82"}

# Net volume in ft³ and the printed failure rate per hour.
_AUXILIARY = {"1004E": (2980, "1.3E-8"), "1010 mezzanine": (9300, "2E-8"), "1002A": (22500, "3E-8")}


def compare() -> Comparison:
    modes = {building.name: modes_of(_document(building)) for building in _BUILDINGS}
    figures = [figure for each in _BUILDINGS for figure in _service_building(each, modes[each.name])]

    def plotted(name: str, mode: int, label: str, printed: str) -> Figure:
        return Figure(f"{name}, {label}: oxygen on the plot", printed, _lowest(modes[name][mode]), "%")

    vessel = per_hour("1e-9 /h", count=200) + per_hour("5e-5 /h")
    auxiliary = _auxiliary_buildings()
    return Comparison(
        tables=[
            Table(
                "Service buildings",
                [
                    *(figure for figure in figures if not figure.by_hand),
                    plotted("1004B", 1, "one fan", "17.97"),
                    Figure("Failures of the insulating vessel", "5.02E-05", vessel, "/h"),
                ],
                "Oxygen follows from printed inputs alone. Fitted inputs, which only the classes rest on: "
                "the fatality curve; 1.22e-6 as the chance that detection fails; and the building's printed "
                "φ with no fan, as the rate of all its leaks, those beyond the vessel's being valve stem "
                "leaks.",
            ),
            Table("Auxiliary buildings", [figure for figure in auxiliary if not figure.by_hand]),
            rhic_leaks.table(),
        ],
        disagreements=[
            Table(
                "Some minima with two fans differ by up to 0.1 point",
                [
                    *(figure for figure in figures if figure.by_hand),
                    plotted("1004B", 0, "two fans", "18.86").held_to("18.92"),
                    plotted("1002B", 0, "two fans", "18.78").held_to(_TWO_FANS_BY_HAND["1002B"]),
                ],
                "These minima lie inside the fans' ramp. The hand values are a fine integration of the "
                "talk's own equation, whose time step it does not print. For 1002B its table and its plot "
                "also differ.",
            ),
            Table(
                "The minima at 45 K and 285 K do not follow from the printed inventories",
                [figure for building in _BUILDINGS for figure in _other_temperatures(building)],
                "With no fan the minimum is 21 % × exp(−inventory/volume). The talk prints 259,378 scf at 45 "
                "K and 21,000 scf at 285 K.",
            ),
            Table(
                "Four minima of the auxiliary buildings do not follow from the printed inputs",
                [figure for figure in auxiliary if figure.by_hand],
                "With a fan, we take the service buildings' trigger at 19.5 % and ramp of 3 min. The talk "
                "prints none for these buildings.",
            ),
        ],
        not_reproduced=[
            "φ of the service buildings needs the number of components of each kind and the failure tree of "
            "the ODH system. The talk prints neither.",
            "The insulating vessel's leaks of 1,769 and 227.4 scfm, and the scrub's and the auxiliary "
            "buildings' largest leaks, have no printed pressure or temperature. They are inputs.",
        ],
    )


def _lowest(mode: Json) -> float:
    return percent(mode["with_ventilation"])


def _document(building: _Building) -> Tree:
    tree = case("rhic-1004b")
    tree["area"] |= {
        "volume": f"{building.gross_ft3} ft^3",
        "equipment_volume": f"{building.equipment_ft3} ft^3",
    }
    tree["fans"][0] |= {"flow": f"{building.fan_cfm} cfm", "derating": 1}
    tree["components"][1]["failure_rate"] = f"{building.failures_per_hour - _VESSEL_FAILURES_PER_HOUR} /h"
    return tree


def _service_building(building: _Building, modes: list[Json]) -> list[Figure]:
    two_fans, one_fan, scrub = modes
    figures = []
    for label, side, oxygen, odh_class, by_hand in (
        ("no fan", two_fans["without_ventilation"], "0", "2", None),
        ("one fan", one_fan["with_ventilation"], building.one_fan, "0", None),
        (
            "two fans",
            two_fans["with_ventilation"],
            building.two_fans,
            "0",
            _TWO_FANS_BY_HAND.get(building.name),
        ),
        ("270 K scrub", scrub["with_ventilation"], building.at_270_k, "0", None),
    ):
        figures += [
            Figure(f"{building.name}, {label}: oxygen", oxygen, percent(side), "%", by_hand=by_hand),
            Figure(f"{building.name}, {label}: class", odh_class, side["class"], CLASS),
        ]
    return figures


def _helium_into(net_ft3: int, inventory_scf: int, scfm: float, rate: str = "1e-6", **keys: object) -> Json:
    row = {"leak": f"{scfm} scfm", "failure_rate": f"{rate} /h"}
    source = {"gas": "helium", "inventory": f"{inventory_scf} scf"}
    side: Json = modes_of(room(f"{net_ft3} ft^3", row, source, standard="bnl", **keys))[0]["with_ventilation"]
    return side


def _other_temperatures(building: _Building) -> list[Figure]:
    net_ft3 = building.gross_ft3 - building.equipment_ft3
    return [
        Figure(
            f"{building.name}, {label}: oxygen", printed, percent(_helium_into(net_ft3, scf, scfm)), "%"
        ).held_to(f"{21 * exp(-scf / net_ft3):.2f}")
        for label, printed, scf, scfm in (
            ("45 K", building.at_45_k, _SCF_AT_45_K, 1769),
            ("285 K scrub", building.at_285_k, _SCF_AT_285_K, 23.7),
        )
    ]


def _auxiliary_buildings() -> list[Figure]:
    template = case("rhic-1004b")
    fan = template["fans"][0] | {"flow": "3000 cfm", "derating": 1, "count": 1}
    ventilated = {"detection": template["detection"], "fans": [fan]}
    figures = []
    for name, mode, scf, scfm, keys, printed, by_hand in (
        ("1004E", "no fan", 4_584_969, 128, {}, "0", None),
        ("1010 mezzanine", "no fan", 4_584_969, 128, {}, "0", None),
        ("1002A", "no fan", 4_584_969, 230, {}, "0", None),
        ("1004E", "45 K", _SCF_AT_45_K, 128, {}, "0", None),
        ("1010 mezzanine", "45 K", _SCF_AT_45_K, 128, {}, "0", None),
        ("1004E", "270 K scrub", _SCF_AT_270_K, 25.6, {}, "0.0", None),
        ("1010 mezzanine", "270 K scrub", _SCF_AT_270_K, 25.6, {}, "1.6", "1.52"),
        ("1004E", "285 K scrub", _SCF_AT_285_K, 25.6, {}, "0.02", None),
        ("1010 mezzanine", "285 K scrub", _SCF_AT_285_K, 25.6, {}, "1.86", "2.20"),
        ("1004E", "one fan", 4_584_969, 128, ventilated, "9.0", "18.90"),
        ("1002A", "one fan", 4_584_969, 230, ventilated, "16.9", "19.2"),
    ):
        net_ft3, rate = _AUXILIARY[name]
        side = _helium_into(net_ft3, scf, scfm, rate, **keys)
        figures.append(Figure(f"{name}, {mode}: oxygen", printed, percent(side), "%", by_hand=by_hand))
        if not keys and name != "1002A":
            figures.append(Figure(f"{name}, {mode}: φ", rate, side["phi"], "/h"))
        figures.append(Figure(f"{name}, {mode}: class", "0", side["class"], CLASS))
    return figures
