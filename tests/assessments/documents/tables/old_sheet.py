"""A sheet in the shape of the D0 Assembly Hall's, worked from its published inputs by its own formulas."""

import csv

from tests.odhweb.reading.workbooks import DATA

CLEAN_TABLE = DATA / "d0-components.csv"
HEADINGS = [
    "ITEM",
    "TYPE",
    "N",
    "P FAIL RATE",
    "GROUP FAIL RATE",
    "L leak rate",
    "L/E",
    "FRACT O2",
    "F Fatal. Factor",
    "Ø Fatal. Rate",
]
EXHAUST_CFM, PRESSURE_MMHG = 3660, 740.84


def old_sheet_rows():
    """The dewar is entered as a flow, with its oxygen typed over as 18 %."""
    rows, name_above, total = [["HALL ODH"], [], ["Exhaust", "3,660"], HEADINGS], None, 0
    for name, kind, count, rate, leak, _ in list(csv.reader(CLEAN_TABLE.read_text().splitlines()))[1:]:
        scfm = 65982 if leak == "sudden" else int(leak)
        oxygen = 0.18 if leak == "sudden" else 0.21 * max(0, 1 - scfm / EXHAUST_CFM)
        factor = min(1, 10 ** (6.5 - PRESSURE_MMHG * oxygen / 10))
        group = int(count) * float(rate)
        total += group * factor
        computed = [f"{scfm / EXHAUST_CFM:.6f}", f"{oxygen:.2%}", f"{factor:.2E}", f"{group * factor:.2E}"]
        rows.append(
            ["" if name == name_above else name, kind, count, rate, f"{group:.2E}", str(scfm), *computed]
        )
        name_above = name
    return [*rows, ["TOTAL", *[""] * 8, f"{total:.2E}"]]


def old_sheet():
    return "\n".join(map("\t".join, old_sheet_rows()))
