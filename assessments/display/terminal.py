"""A result as plain text, for a terminal."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from assessments.display.figures import NO_VALUE, co2_text, percent_text, share_text
from assessments.display.firmness import (
    assumptions_sentence,
    case_title,
    firmness_sentence,
    input_title,
    range_sentence,
    spread_of,
)
from assessments.display.outages import OUTAGES_NOTE, outage_rows, outages_sentence
from assessments.display.places.jets import jets_table
from assessments.display.places.spaces import spaces_advice, where_it_is
from assessments.display.places.stretch import spacing_advice, stretch_sentences
from assessments.display.places.words import height_text, section_sentences, sensor_sentence
from assessments.display.summary import event_name, mode_summary, ranked_events
from assessments.documents.rules.standard import standard_in
from odhweb.reading.display import System, figure, show, shown
from odhweb.reading.metric import in_units

_WIDTH = 110
_LONGEST_NAME = 40
_SIDE_HEADINGS = (
    ["Class", "φ", "O2, all", "Class, no", "φ, no", "O2, no"],
    ["", "/h", "working", "ventilation", "ventilation", "ventilation"],
)


def result_text(document: Mapping[str, Any], result: Mapping[str, Any], units: System = "us") -> str:
    area = document["area"]
    lines = [
        f"{area['code']}: {document.get('title', area['name'])}",
        f"{standard_in(document).title}; net volume {show(result['net_volume_ft3'], 'ft^3', units)}; "
        f"pressure {show(result['pressure_mmhg'], 'mmHg', units)}",
    ]
    for mode in result["modes"]:
        lines += ["", f"Mode: {mode['name']}", *_wrapped(mode_summary(mode)), "", *_mode_lines(mode, units)]
        lines += _place_lines(mode, units) if "places" in mode else []
        lines += _space_lines(mode) if "spaces" in mode else []
        lines += _stretch_lines(mode, units) if "stretch" in mode else []
        lines += _outage_lines(mode) if mode.get("outages") else []
        lines += _firmness_lines(mode) if "sensitivity" in mode else []
    lines += _jet_lines(result, units)
    lines += ["", "Findings" if result["findings"] else "No findings."]
    for finding in result["findings"]:
        place = f" ({finding['path']})" if finding.get("path") else ""
        message = _wrapped(in_units(finding["message"], units), "    ")
        lines += [f"  {finding['severity']}: {finding['code']}{place}", *message]
    return _printable(lines)


def reference_text(document: Mapping[str, Any], result: Mapping[str, Any]) -> str:
    """Of the reference's result, which has figures and no findings."""
    area = document["area"]
    lines = [
        f"{area['code']}: {document.get('title', area['name'])}",
        f"{standard_in(document).title}; by the reference, which makes no findings",
    ]
    for mode in result["modes"]:
        rows = [["", *_SIDE_HEADINGS[0]], ["", *_SIDE_HEADINGS[1]], ["Whole mode", *_side_cells(mode)]]
        for kind in ("place", "space", "event"):
            rows += [
                [f"{kind.title()}: {each['name']}", *_side_cells(each)] for each in mode.get(f"{kind}s", [])
            ]
        for outage in mode.get("outages", []):
            name = f"{outage['count']} out of {outage['safeguard']}"
            rows.append([name, str(outage["class"]), _rate(outage["phi"]), *[""] * 4])
        lines += ["", f"Mode: {mode['name']}", *_aligned(rows)]
    return _printable(lines)


def _side_cells(figures: Mapping[str, Any]) -> list[str]:
    sides = (figures["with_ventilation"], figures["without_ventilation"])
    cells = (
        (str(side.get("class", "")), _rate(side["phi"]), percent_text(side["min_oxygen"])) for side in sides
    )
    return [cell for side in cells for cell in side]


def _printable(lines: Sequence[str]) -> str:
    # A name may hold a line break, or a character that a terminal would act on.
    return "\n".join("".join(c if c.isprintable() else " " for c in line).rstrip() for line in lines)


def _wrapped(text: str, indent: str = "  ") -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent=indent, subsequent_indent=indent)


def _rate(value: float) -> str:
    return f"{value:.2e}" if value else "0"


def _mode_lines(mode: Mapping[str, Any], units: System) -> Iterator[str]:
    vented, unvented = mode["with_ventilation"], mode["without_ventilation"]
    per_scfm, flow_unit = shown(1, "scfm", units)
    rows = [
        ["Event", "Rate", "Leak", "O2, all", "φ", "Share", "O2, no", "φ, no"],
        ["", "/h", flow_unit, "working", "/h", "", "ventilation", "ventilation"],
    ]
    for event in ranked_events(mode):
        rows += [_event_row(event, per_scfm), *_co2_rows(event)]
        rows += [_part_row(part, per_scfm) for part in event.get("parts", [])]
    for other in mode["external"]:
        without = (
            other["phi"] if other["phi_without_ventilation"] is None else other["phi_without_ventilation"]
        )
        share = share_text(other["phi"] / vented["phi"] if vented["phi"] else None)
        rows.append(
            [f"External: {other['name']}", "", "", "", _rate(other["phi"]), share, "", _rate(without)]
        )
    if standing := mode.get("standing_phi"):
        share = share_text(standing / vented["phi"])
        rows.append(["The area's own air", "", "", "", _rate(standing), share, "", _rate(standing)])
    lowest = [percent_text(side["min_oxygen"]) for side in (vented, unvented)]
    totals_at = len(rows)
    rows.append(
        ["Whole mode", "", "", lowest[0], _rate(vented["phi"]), "", lowest[1], _rate(unvented["phi"])]
    )
    rows += _co2_rows(mode)
    rows.append(["ODH class", "", "", "", f"class {vented['class']}", "", "", f"class {unvented['class']}"])
    lines = list(_aligned(rows))
    rule = "  " + "-" * (len(lines[0]) - 2)
    yield from [*lines[:2], rule, *lines[2:totals_at], rule, *lines[totals_at:]]
    yield f"  With every safeguard working, φ is {_rate(vented['phi_all_working'])} /h."


def _firmness_lines(mode: Mapping[str, Any]) -> list[str]:
    details = [
        f"{case_title(case['code'])}: class {case['class']}, φ = {_rate(case['phi'])} /h."
        for case in mode["sensitivity"]["cases"]
    ]
    if spread := spread_of(mode):
        ranked = (
            f"{share_text(each['share'])} of the spread: {input_title(each)}" for each in spread["inputs"]
        )
        details += [range_sentence(spread), *ranked, assumptions_sentence(spread)]
    return [
        "",
        *_wrapped(firmness_sentence(mode)),
        *(line for each in details for line in _wrapped(each, "    ")),
    ]


def _place_lines(mode: Mapping[str, Any], units: System) -> list[str]:
    rows = [["Place", "Height", *_SIDE_HEADINGS[0]], ["", "", *_SIDE_HEADINGS[1]]]
    rows += [
        [each["name"], height_text(each["height_m"], units), *_side_cells(each)] for each in mode["places"]
    ]
    sentences = [*section_sentences(mode, units), sensor_sentence(mode, units)]
    return ["", *_aligned(rows), "", *(line for sentence in sentences for line in _wrapped(sentence))]


def _space_lines(mode: Mapping[str, Any]) -> list[str]:
    rows = [["Space", "Where", *_SIDE_HEADINGS[0]], ["", "", *_SIDE_HEADINGS[1]]]
    rows += [[space["name"], where_it_is(space), *_side_cells(space)] for space in mode["spaces"]]
    return ["", *_aligned(rows), "", *_wrapped(" ".join(spaces_advice(mode)))]


def _stretch_lines(mode: Mapping[str, Any], units: System) -> list[str]:
    return [
        "",
        *_wrapped(" ".join([*stretch_sentences(mode, units), spacing_advice(mode["stretch"], units)])),
    ]


def _jet_lines(result: Mapping[str, Any], units: System) -> list[str]:
    jets = jets_table(result, units)
    rows = [["Jet", "Reach"], *([jet["name"], jet["reach"]] for jet in jets["rows"])]
    return ["", "Next to a leak", *_aligned(rows), *_wrapped(jets["advice"])] if jets["rows"] else []


def _outage_lines(mode: Mapping[str, Any]) -> list[str]:
    rows = [["Out of service", "Units", "φ /h", "Class"]]
    rows += [[row.safeguard, row.units, _rate(row.phi), str(row.odh_class)] for row in outage_rows(mode)]
    return ["", *_aligned(rows), "", *_wrapped(f"{outages_sentence(mode)} {OUTAGES_NOTE}")]


def _event_row(event: Mapping[str, Any], per_scfm: float) -> list[str]:
    vented, unvented = event["with_ventilation"], event["without_ventilation"]
    no_flow = NO_VALUE if vented["min_oxygen"] is None else "at once"
    return [
        event_name(event),
        "planned" if event["planned"] and event["rate_per_hour"] == 1 else _rate(event["rate_per_hour"]),
        no_flow if event["leak_scfm"] is None else figure(event["leak_scfm"] * per_scfm),
        percent_text(vented["min_oxygen"]),
        _rate(vented["phi"]),
        share_text(vented["share"]),
        percent_text(unvented["min_oxygen"]),
        _rate(unvented["phi"]),
    ]


def _co2_rows(outcome: Mapping[str, Any]) -> list[list[str]]:
    """Under the oxygen of an event or a mode that releases any."""
    vented, unvented = (outcome[side].get("max_co2") for side in ("with_ventilation", "without_ventilation"))
    return (
        []
        if vented is None
        else [["  highest CO2", "", "", co2_text(vented), "", "", co2_text(unvented), ""]]
    )


def _part_row(part: Mapping[str, Any], per_scfm: float) -> list[str]:
    name = f"  {share_text(part['flow_share'])} of flow: {event_name(part)}"
    return [name, "", figure(part["leak_scfm"] * per_scfm), *[""] * 5]


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    first = min(first, _LONGEST_NAME)
    for name, *cells in rows:
        shown = name if len(name) <= first else f"{name[: first - 1]}…"
        yield "  ".join(["", shown.ljust(first), *map(str.rjust, cells, widths)])
