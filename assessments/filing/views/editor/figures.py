"""A result as the editor shows it. Every figure is written here, so the scripts do no arithmetic."""

from collections.abc import Mapping, Sequence
from typing import Any

from assessments.display.figures import NO_VALUE, percent_text, phi_text, share_text
from assessments.display.releases import releases_of
from assessments.display.scale import class_scale_svg
from assessments.display.summary import mode_summary, worst_place
from odhweb.reading.display import System, show
from odhweb.reading.metric import in_units

Json = Mapping[str, Any]
Figures = dict[str, tuple[str, float | None]]
_SIDES = ("with_ventilation", "without_ventilation")


def result_figures(result: Json, mode_index: int, units: System) -> dict[str, Any]:
    """Each mode's class, the findings, and the rows of the one mode that the table shows."""
    modes = result["modes"]
    shown = mode_index if 0 <= mode_index < len(modes) else 0
    return {
        "modes": [_mode(mode) for mode in modes],
        "highest": {side: _highest(modes, side) for side in _SIDES},
        "findings": [each | {"message": in_units(each["message"], units)} for each in result["findings"]],
        "mode": shown,
        "rows": _rows(modes[shown], units),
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


def _rows(mode: Json, units: System) -> dict[int, Figures]:
    rows = {}
    for release in releases_of(mode):
        whole = rows[release["row"]] = _row(release, units)
        # Planned flows have one φ between them. It stands at the largest, so that the column adds up.
        elsewhere: Figures = {"share": ("", None), "phi": (f"with row {release['row'] + 1}", None)}
        for part in release.get("parts", []):
            of_flow = (f"{share_text(part['flow_share'])} of flow", release["rate_per_hour"])
            own = {"rate": of_flow, "flow": _row(part, units)["flow"]}
            rows[part["row"]] = whole | own | ({} if part["row"] == release["row"] else elsewhere)
    return rows


def _row(event: Json, units: System) -> Figures:
    """Each figure as text, and as a number to sort by."""
    vented, flow = event["with_ventilation"], event["leak_scfm"]
    return {
        "rate": (phi_text(event["rate_per_hour"]), event["rate_per_hour"]),
        "flow": (NO_VALUE if flow is None else show(flow, "scfm", units), flow),
        "oxygen": (percent_text(vented["min_oxygen"]), vented["min_oxygen"]),
        "co2": (percent_text(vented.get("max_co2")), vented.get("max_co2")),
        "share": (share_text(vented["share"]), vented["share"]),
        "phi": (phi_text(vented["phi"]), vented["phi"]),
    }
