"""An assessment as the sheets of a workbook. Numbers are numbers, in the units that their headings give."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from assessments.calculation.explanation import release_branches
from assessments.display.amounts.everyday import how_it_is_read
from assessments.display.inputs import input_groups, lines_of
from assessments.display.prose import DISCUSSION_HEADINGS
from assessments.display.summary import event_name, ranked_events
from assessments.documents.program import calculated_by
from assessments.documents.recalculation import agreeing_mode, recalculated
from assessments.documents.rules.standard import DEFINITION_KEY, standard_in
from assessments.documents.tables import component_rows
from assessments.models import Assessment
from odhweb.reading.display import System, shown
from odhweb.reading.metric import in_units
from odhweb.reading.writing import Cell, Rows

Row = Sequence[Cell]
Json = Mapping[str, Any]

# A workbook is written while the user waits. Events come largest first, so a cut loses the least.
MOST_EVENTS = 20_000
MOST_BRANCHES = 20_000
_CELL_CHARACTERS = 30_000
_SIDES = {"with_ventilation": "with ventilation", "without_ventilation": "without ventilation"}
_EVENT_FIGURES = {
    "phi": "φ {} (1/h)",
    "fatality_factor": "F {}",
    "min_oxygen": "Lowest oxygen {}{} (fraction)",
    "minutes_to_18": "Time to 18 % {}{} (min)",
    "recovery_minutes": "Recovery {}{} (min)",
}
_SIZES = {"leak_scfm": ("Leak", "scfm"), "inventory_scf": ("Inventory", "scf")}
_CONDITIONS = {
    "background_oxygen": "Background oxygen (fraction)",
    "blowdown_minutes": "Time constant of the vessel (min)",
    "reach_m": "Reach of the jet (m)",
}
_LEVELS = {"min_oxygen": _EVENT_FIGURES["min_oxygen"], "max_co2": "Highest CO₂ {}{} (fraction)"}


def _side_headings(figures: Mapping[str, str]) -> list[str]:
    return [
        heading.format(words, ", all working" if side == "with_ventilation" else "")
        for side, words in _SIDES.items()
        for heading in figures.values()
    ]


def _has_co2(result: Json) -> bool:
    return any("max_co2" in mode["with_ventilation"] for mode in result["modes"])


def sheets_of(assessment: Assessment, units: System = "us") -> dict[str, Rows]:
    content = assessment.record.content
    document, library, result = content["document"], content["library"], content["result"]
    return {
        "Summary": _summary(assessment, content, units),
        "Inputs": _inputs(document, library, units),
        "Components": component_rows(document, library),
        **{
            f"{kind.title()}s": _classes_in(result, kind, detail, heading)
            for kind, detail, heading in (("place", "height_m", "Height (m)"), ("space", "level", "Level"))
            if f"{kind}s" in result["modes"][0]
        },
        "Events": _at_most(_events(result, units), MOST_EVENTS),
        "Branches": _at_most(_branches(content), MOST_BRANCHES),
    }


def _at_most(rows: Iterator[Row], most: int) -> Iterator[Row]:
    yield from islice(rows, most + 1)
    if next(rows, None) is not None:
        yield [f"The list stops here, at {most:,} rows. The totals in Summary count every event."]


def _summary(assessment: Assessment, content: Json, units: System) -> Iterator[Row]:
    document, result = content["document"], content["result"]
    yield ["Assessment", document.get("title", document["area"]["name"])]
    yield ["Area", assessment.area.code]
    yield ["Revision", str(assessment.revision)]
    yield ["State", assessment.state]
    if assessment.area.is_demonstration:
        yield ["Note", "This is a demonstration record."]
    if assessment.unfinished_json:
        yield ["Note", "The draft has later, unfinished edits. This is its last valid form."]
    yield ["Standard", standard_in(document).title]
    for line in lines_of(document.get(DEFINITION_KEY, {}), (DEFINITION_KEY,), {}):
        yield [f"Standard: {line.label}", line.typed]
    yield ["Content hash", assessment.record.content_hash]
    yield ["Calculated by", calculated_by(content)]
    yield []
    yield [
        "Mode",
        *(heading for words in _SIDES.values() for heading in (f"Class {words}", f"φ {words} (1/h)")),
        "φ, all working (1/h)",
        "Of φ, external (1/h)",
        *(_side_headings(_LEVELS) if _has_co2(result) else ()),
    ]
    for mode in result["modes"]:
        yield [
            mode["name"],
            *(mode[side][key] for side in _SIDES for key in ("class", "phi")),
            mode["with_ventilation"]["phi_all_working"],
            sum(other["phi"] for other in mode["external"]),
            *(mode[side].get(key) for side in _SIDES for key in _LEVELS if _has_co2(result)),
        ]
    if result["findings"]:
        yield []
        yield ["Finding", "Severity", "Message", "Answer"]
    for finding in result["findings"]:
        yield [
            finding["code"],
            finding["severity"],
            in_units(finding["message"], units),
            content["answers"].get(finding["code"]),
        ]


def _inputs(document: Json, library: Mapping[str, str], units: System) -> Iterator[Row]:
    yield ["Part", "Input", "As typed", "Read as"]
    for group in input_groups(document, how_it_is_read({**document, "components": []}, library, units)):
        for line in group.lines:
            yield [group.title, line.label, line.typed, line.read_as.removeprefix("= ")]
    for key, rate in library.items():
        yield ["Library", key, rate]
    for key, text in document.get("discussion", {}).items():
        for start in range(0, len(text), _CELL_CHARACTERS):
            yield ["Discussion", DISCUSSION_HEADINGS[key], text[start : start + _CELL_CHARACTERS]]


def _classes_in(result: Json, kind: str, detail: str, heading: str) -> Iterator[Row]:
    """Of each place or each space."""
    figures = {"class": "Class {}", "phi": _EVENT_FIGURES["phi"]} | _LEVELS
    if not _has_co2(result):
        del figures["max_co2"]
    yield ["Mode", kind.title(), heading, *_side_headings(figures)]
    for mode in result["modes"]:
        for each in mode[f"{kind}s"]:
            sides = (each[side].get(key) for side in _SIDES for key in figures)
            yield [mode["name"], each["name"], each[detail], *sides]


def _events(result: Json, units: System) -> Iterator[Row]:
    """The rows of a planned release follow it with no φ of their own, so that each φ column adds up."""
    figures = {key: _EVENT_FIGURES[key] for key in ("phi", "fatality_factor")} | _LEVELS | _EVENT_FIGURES
    if not _has_co2(result):
        del figures["max_co2"]
    modes = [(mode["name"], ranked_events(mode)) for mode in result["modes"]]
    if any("places" in mode for mode in result["modes"]):
        figures["layer"] = "Layer at the worst place, {}"
    given = {key for _, events in modes for event in events for key in event}
    conditions = {key: heading for key, heading in _CONDITIONS.items() if key in given}
    has_parts = any("parts" in event for _, events in modes for event in events)
    yield [
        *("Mode", "Row", "Event", "Count", "Event rate (1/h)"),
        *(f"{title} ({shown(1, unit, units)[1]})" for title, unit in _SIZES.values()),
        *_side_headings(figures),
        *conditions.values(),
        *["Share of the planned flow"] * has_parts,
    ]
    for name, events in modes:
        for event in events:
            yield [
                *_place(name, event),
                *(event["count"], event["rate_per_hour"], *_sizes(event, units)),
                *(event[side].get(key) for side in _SIDES for key in figures),
                *map(event.get, conditions),
            ]
            for part in event.get("parts", []):
                release = part["count"], None, *_sizes(part, units)
                blank = [None] * (2 * len(figures) + len(conditions))
                yield [*_place(name, part), *release, *blank, part["flow_share"]]


def _sizes(event: Json, units: System) -> Row:
    return [event[key] and shown(event[key], unit, units)[0] for key, (_, unit) in _SIZES.items()]


def _place(mode_name: str, event: Json) -> Row:
    if "parts" in event:
        return [mode_name, None, event["name"] + (f" in {event['zone']}" if event["zone"] else "")]
    return [mode_name, event["row"] + 1, event_name(event)]


def _branches(content: Json) -> Iterator[Row]:
    """A record keeps no branches, so they are worked out again, and shown if they give its figures."""
    recorded = content["result"]["modes"]
    levels = ["Lowest oxygen (fraction)", *["Highest CO₂ (fraction)"] * _has_co2(content["result"])]
    yield ["Mode", "Row", "Event", "Branch", "Branch probability", *levels, "F", "φ (1/h)"]
    result = recalculated(content)
    modes = list(filter(None, (agreeing_mode(content, result, index) for index in range(len(recorded)))))
    if len(modes) != len(recorded):
        yield ["This version of the program does not reproduce the recorded result, so it lists no branches."]
        return
    for mode, recorded_mode in zip(modes, recorded, strict=True):
        for event in ranked_events(recorded_mode):
            for branch in release_branches(mode, event["row"]):
                air = (branch.min_oxygen, branch.max_co2)[: len(levels)]
                figures = (branch.probability, *air, branch.fatality_factor, branch.phi)
                yield [*_place(mode.name, event), branch.label, *figures]
