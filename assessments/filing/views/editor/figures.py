"""A result as the editor shows it. Every figure is written here, so the scripts do no arithmetic."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from assessments.calculation.constants import Floats
from assessments.calculation.events_json import plain_numbers
from assessments.calculation.result import ModeResult, Result
from assessments.calculation.risk.outcomes import ALL_WORKING
from assessments.display.amounts.releases import releases_of
from assessments.display.figures import NO_VALUE, percent_text, phi_text, share_text
from assessments.display.scale import class_scale_svg
from assessments.display.summary import mode_summary, worst_place
from odhweb.reading.display import System, show
from odhweb.reading.metric import in_units

Json = Mapping[str, Any]
# By row: each figure as text, None if the row is not in the mode; and as a number to sort by.
Column = tuple[list[str | None], list[float | None]]
_SIDES = ("with_ventilation", "without_ventilation")


def _flow_text(units: System, scfm: float | None) -> str:
    return NO_VALUE if scfm is None else show(scfm, "scfm", units)


def live_figures(result: Result, mode_index: int, units: System) -> dict[str, Any]:
    """With the rows of the one mode that the table shows."""
    shown, outline = mode_index if 0 <= mode_index < len(result.modes) else 0, result.outline_json()
    columns = _columns(result.modes[shown], units)
    _join_planned_flows(columns, outline["modes"][shown])
    return result_figures(outline, units) | {"mode": shown, "columns": columns}


def result_figures(result: Json, units: System) -> dict[str, Any]:
    """Each mode's class, and the findings."""
    modes = result["modes"]
    return {
        "modes": [_mode(mode) for mode in modes],
        "highest": {side: _highest(modes, side) for side in _SIDES},
        "findings": [each | {"message": in_units(each["message"], units)} for each in result["findings"]],
    }


def _highest(modes: Sequence[Json], side: str) -> int:
    ranks = [(mode[side]["class"], mode[side]["phi"], bool(mode["events"])) for mode in modes]
    return ranks.index(max(ranks))


def _side(side: Json) -> dict[str, Any]:
    co2 = {"max_co2": percent_text(side["max_co2"])} if side.get("max_co2") else {}
    return {"class": side["class"], "phi": phi_text(side["phi"]), **co2}


def _mode(mode: Json) -> dict[str, Any]:
    sides = {side: _side(mode[side]) for side in _SIDES}
    return sides | {
        "name": mode["name"],
        "worst_place": worst_place(mode),
        "is_empty": not mode["events"] and not mode["external"],
        "summary": mode_summary(mode),
        "scale": class_scale_svg(mode),
    }


def _columns(mode: ModeResult, units: System) -> dict[str, Column]:
    risk, rows = mode.risk, mode.risk.events.row
    row_count = len(mode.inputs.components)
    elsewhere = np.delete(np.arange(row_count), rows).tolist()

    def column(values: Floats, as_text: Callable[[float | None], str]) -> Column:
        by_row = np.full(row_count, np.nan)
        by_row[rows] = values
        numbers = plain_numbers(by_row)
        texts: list[str | None] = list(map(as_text, numbers))
        for row in elsewhere:
            texts[row] = None
        return texts, numbers

    return {
        "rate": column(risk.events.rate_per_hour, phi_text),
        "flow": column(risk.events.scfm, partial(_flow_text, units)),
        "oxygen": column(risk.exposure.oxygen[ALL_WORKING], percent_text),
        "co2": column(risk.exposure.co2[ALL_WORKING], percent_text),
        "share": column(risk.event_phi / (mode.phi or 1), share_text),
        "phi": column(risk.event_phi, phi_text),
    }


def _join_planned_flows(columns: dict[str, Column], mode: Json) -> None:
    """They have one φ between them. It stands at the largest, so that the column adds up."""
    for release in releases_of(mode):
        vented = release["with_ventilation"]
        for part in release.get("parts", []):
            figures = {"rate": (f"{share_text(part['flow_share'])} of flow", release["rate_per_hour"])}
            if part["row"] == release["row"]:
                figures["share"] = share_text(vented["share"]), vented["share"]
                figures["phi"] = phi_text(vented["phi"]), vented["phi"]
            else:
                figures |= {"share": ("", None), "phi": (f"with row {release['row'] + 1}", None)}
            for key, (text, number) in figures.items():
                columns[key][0][part["row"]], columns[key][1][part["row"]] = text, number
