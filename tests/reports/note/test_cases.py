"""The notes of the five cases, read back out of their PDFs."""

import json
import re
from hashlib import sha256
from io import BytesIO
from pathlib import Path

import pytest
from pypdf import PdfReader

from assessments.calculation import calculate
from assessments.documents import read_document
from assessments.documents.embedded import embedded_document
from failurerates.shipped import shipped_library
from tests.factories import CASES, case
from tests.reports.notes import case_note, content_for
from tests.reports.reading import SCIENTIFIC, number, pages_of, poppler, text_of

EXPECTED = Path(__file__).parents[2] / "data" / "expected"
RATE = rf"(?:{SCIENTIFIC}|\d(?:\.\d+)?)"
SIDE = rf"([\d.]+|–) ({RATE}) ({RATE})"
EVENT = re.compile(rf"^(\d+|Planned) .*? ([\d,]+|–) ({RATE}) ([\d,.]+|at once|–) {SIDE} {SIDE}$", re.M)
TOTAL = re.compile(rf"^Total Class (\d): φ = ({RATE}) Class (\d): φ = ({RATE})$", re.M)
EXTERNAL = re.compile(rf"^External: .*? ({RATE}) ({RATE})$", re.M)
AS_ABOVE = re.compile(r"^(?:Rows? ([\d, ]+)|(\d+) rows), as above", re.M)
SIDES = ("with_ventilation", "without_ventilation")
# Three significant figures, on top of the tolerance of the independent integration.
PRINTED = {"rel": 0.008, "abs": 0}


def expected_modes(name):
    return json.loads((EXPECTED / f"{name}.json").read_text())["modes"]


def with_planned_flows_as_one(name, events):
    """They come last, and their rates, flows and φ add up."""
    names = {row["name"] for row in case(name)["components"] if row.get("planned")}
    flows = [event for event in events if event["name"] in names]
    if len(flows) < 2:
        return events
    release = {key: sum(flow[key] for flow in flows) for key in ("rate_per_hour", "leak_scfm")}
    release |= {side: flows[0][side] | {"phi": sum(flow[side]["phi"] for flow in flows)} for side in SIDES}
    return [*(event for event in events if event not in flows), release]


def event_tables(name):
    """Each mode's rows by number, the sums of its other parts, and its total. A row that a mode shares with
    an earlier one is printed only there."""
    text, printed = "\n".join(pages_of(case_note(name))).split("Largest φ first")[1], {}
    for end in TOTAL.finditer(text):
        table = text[: end.start()].rsplit("\nTotal Class", 1)[-1]
        rows = {row[0]: row for row in EVENT.findall(table)}
        printed |= rows
        for numbers, count in AS_ABOVE.findall(table):
            earlier = numbers.split(", ") if numbers else [each for each in printed if each not in rows]
            assert len(earlier) == int(count or len(earlier))
            rows |= {each: printed[each if each in printed else "Planned"] for each in earlier}
        yield list(dict.fromkeys(rows.values())), EXTERNAL.findall(table), end.groups()


@pytest.mark.parametrize("name", CASES)
@pytest.mark.slow
def test_event_tables_have_the_figures_of_the_independent_integration(name):
    for (rows, _, _), mode in zip(event_tables(name), expected_modes(name), strict=True):
        rows.sort(key=lambda row: int(row[0]) if row[0].isdigit() else 10**6)
        events = with_planned_flows_as_one(name, mode["events"])
        for (_, _, rate, leak, *sides), event in zip(rows, events, strict=True):
            assert number(rate) == pytest.approx(event["rate_per_hour"], **PRINTED)
            if event["leak_scfm"] is not None:
                assert number(leak) == pytest.approx(event["leak_scfm"], **PRINTED)
            for side, (oxygen, _, phi) in zip(SIDES, (sides[:3], sides[3:]), strict=True):
                assert number(phi) == pytest.approx(event[side]["phi"], **PRINTED)
                if event[side]["min_oxygen"] is not None:
                    assert number(oxygen) == pytest.approx(100 * event[side]["min_oxygen"], abs=0.008)


@pytest.mark.parametrize("name", CASES)
def test_printed_rows_multiply_out_and_add_up_to_the_printed_totals(name):
    for (rows, external, total), mode in zip(event_tables(name), expected_modes(name), strict=True):
        for half, side in enumerate(SIDES):
            factors = [(number(row[2]), number(row[5 + 3 * half]), number(row[6 + 3 * half])) for row in rows]
            assert all(phi == pytest.approx(rate * factor, rel=0.015, abs=0) for rate, factor, phi in factors)
            added = sum(phi for _, _, phi in factors) + sum(number(other[half]) for other in external)
            assert number(total[1 + 2 * half]) == pytest.approx(added, **PRINTED)
            assert number(total[1 + 2 * half]) == pytest.approx(mode[side]["phi"], **PRINTED)
            assert int(total[2 * half]) == mode[side]["class"]


@pytest.mark.parametrize("name", CASES)
def test_cover_has_each_class_with_and_without_ventilation(name):
    cover = pages_of(case_note(name))[0]
    for mode in expected_modes(name):
        vented, unvented = (mode[side]["class"] for side in SIDES)
        assert re.search(rf"{re.escape(mode['name'])} Class {vented} {RATE} /h Class {unvented} ", cover)


def test_d0_note_has_the_published_figures_and_says_what_they_mean():
    text = text_of(case_note("d0-assembly-hall"))

    assert "If no safeguard ever failed, φ would be 6.37 × 10⁻⁹ /h." in text
    assert "Class 2: φ = 3.14 × 10⁻⁴" in text
    # 3.72e-9 /h is once in 31,000 years, and 39.1 % of 6.37e-9 + 3.14e-9; 1e-7 is 10.5 times that sum.
    assert "Elbows, vac jacketed: 11,000 scfm of gas Once in 31,000 years 0.0 % oxygen 39.1 %" in text
    assert "Class 1 begins at 10.5 times this φ" in text
    assert "Fan: EF-2 fresh-air minimum It gives at least 3,660 cfm" in text
    assert "= 0.21 × (1 − 729 / 3660) = 0.1682." in text


def test_t962_note_works_through_the_published_event():
    text = text_of(case_note("t962-pab"))

    assert "works (0.9993) 0.9993 17.54 % 2.20 × 10⁻⁷" in text
    assert "1.6e−6 × 0.0007 × 1 = 1.12e−9 /h" in text


def test_inputs_stand_as_typed_and_as_converted_and_rates_are_cited():
    text = text_of(case_note("every-feature"))

    assert "Inventory 160 L liquid = 4,763 scf" in text
    assert "feshm-5064/gasket/leak Gasket: leak Table 2 3e-6 /h" in text
    assert "They were not read from the chapter itself." in text


def test_the_header_of_a_long_table_repeats():
    pages = [page for page in pages_of(case_note("d0-assembly-hall")) if EVENT.search(page)]

    assert len(pages) > 1
    assert all(re.search(r"^Row Event N Rate, /h", page, re.M) for page in pages)


@pytest.mark.parametrize("name", CASES)
def test_every_page_names_its_note_and_no_heading_ends_one(name):
    data = case_note(name)
    pages, record = pages_of(data), PdfReader(BytesIO(data)).attachments["record.json"][0]
    for page_number, page in enumerate(pages, start=1):
        head, *_, last, foot = filter(None, page.splitlines())
        assert head.startswith(f"ODH-{case(name)['area']['code']} · ")
        assert "DRAFT" in head
        assert foot == f"Content hash {sha256(record).hexdigest()[:12]} Page {page_number} of {len(pages)}"
        assert not re.match(r"[A-I] [A-Z][a-z]+( [a-z]+)*$|Row \d+: |Worked through|What [a-z ]+$", last)


def test_contents_and_bookmarks_lead_to_the_pages_of_their_headings():
    data = case_note("rhic-1004b")
    pages, reader = pages_of(data), PdfReader(BytesIO(data))
    listed = dict(re.findall(r"\b([A-I] [A-Z][a-z' ]+) (\d+)", pages[0].split("are for checking.")[1]))

    def bookmarks(level):
        for item in level:
            yield from bookmarks(item) if isinstance(item, list) else [item]

    marked = {item.title: reader.get_destination_page_number(item) + 1 for item in bookmarks(reader.outline)}
    assert {"B Inputs", "C Every event", "E Method and its limits"} < set(listed)
    for heading, page_number in listed.items():
        assert heading in pages[int(page_number) - 1].splitlines()
        assert marked[heading] == int(page_number)


@pytest.mark.parametrize("name", CASES)
def test_nothing_runs_past_the_margins_and_no_glyph_is_missing(name):
    boxes = poppler("pdftotext", "-bbox", "-", "-", data=case_note(name)).decode()
    left_edges, right_edges = (
        [*map(float, re.findall(f'{key}="([-\\d.]+)"', boxes))] for key in ("xMin", "xMax")
    )
    fonts = poppler("pdffonts", "-", data=case_note(name)).decode().splitlines()[2:]

    # Letter is 612 pt wide, with margins of 18 and 15 mm.
    assert min(left_edges) > 50
    assert max(right_edges) < 571
    assert "[U+" not in boxes
    assert fonts
    assert all(re.match(r"\w+\+(Note|DejaVu)-.* yes +yes +yes", font) for font in fonts)


@pytest.mark.parametrize("name", CASES)
def test_the_pdf_gives_back_its_document_and_the_same_result(name):
    original = content_for(case(name))

    checked = read_document(embedded_document(case_note(name)), shipped_library())

    assert checked.document == original["document"]
    assert calculate(checked.inputs, sensitivity=True).to_json() == original["result"]


def test_the_note_has_the_structure_of_pdf_a_3():
    reader = PdfReader(BytesIO(case_note("t962-pab")))
    catalog = reader.root_object
    metadata = catalog["/Metadata"].get_data().decode()
    files = [reference.get_object() for reference in catalog["/AF"]]

    assert re.search(r'pdfaid:part="3"', metadata)
    assert re.search(r'pdfaid:conformance="B"', metadata)
    assert catalog["/OutputIntents"][0]["/S"] == "/GTS_PDFA1"
    assert "/ID" in reader.trailer
    assert [(file["/UF"], file["/AFRelationship"], file["/EF"]["/F"]["/Subtype"]) for file in files] == [
        ("assessment.yaml", "/Source", "/application/yaml"),
        ("record.json", "/Data", "/application/json"),
    ]
