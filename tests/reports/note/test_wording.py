"""What a note says in each circumstance. Layout is not the point here, so most of these make no PDF."""

import re
from datetime import UTC, date, datetime

import pytest

from reports.note.rendering import render_note
from reports.note.sections.changes import changes_between
from reports.note.sections.selection import dominant_events, listed_and_summed
from reports.note.subject import EarlierRevision, Edition, Signature
from tests.factories import case, small_document, two_mode_document
from tests.reports.notes import content_for, html_of, subject_for, words_of
from tests.reports.reading import page_size, pages_of, text_of

NOON = datetime(2026, 3, 2, 12, 0, tzinfo=UTC)
APPROVED = {
    "edition": Edition.APPROVED,
    "revision": 2,
    "approved_at": NOON,
    "review_due": date(2029, 3, 2),
    "submission": Signature("Engineer", "Submitted for review", "engineer", NOON),
    "signatures": (Signature("Director", "Exception granted", "director", NOON, "Nobody enters."),),
}


def rows_of(*rates, **keys):
    hose = small_document()["components"][0]
    return [hose | {"name": f"Hose {rate:g}", "failure_rate": f"{rate:g} /h"} | keys for rate in rates]


def test_a_record_that_is_not_reproduced_keeps_its_figures_and_loses_the_curves():
    content = content_for(two_mode_document())
    content["result"]["modes"][1]["with_ventilation"]["phi"] = 4.2e-7

    words = words_of(subject_for(content=content, **APPROVED))

    assert "does not reproduce the record in “Filling”." in words
    assert "Filling Class 1 4.20 × 10⁻⁷ /h" in words
    assert "2.02 × 10⁻⁷" not in words
    assert "Row 1: Hose (Idle)" in words
    assert "Row 2: Fill line" not in words
    assert "Fan: EF-1 In “Filling”: It works as the inputs describe it." in words


def test_a_record_that_is_now_refused_still_gets_its_note():
    content = content_for(small_document())
    content["document"]["area"]["volume"] = "10000 hogsheads"

    words = words_of(subject_for(content=content, **APPROVED))

    assert "does not reproduce the record" in words
    assert "Class 0: φ = 2.00 × 10⁻⁹" in words


def test_rates_are_the_records_and_not_the_librarys():
    content = content_for(small_document(rate="feshm-5064/gasket/leak"))
    content["library"]["feshm-5064/gasket/leak"] = "7e-6 /h"

    assert "Gasket: leak Table 2 7e-6 /h" in words_of(subject_for(content=content))


def test_past_a_thousand_rows_the_smallest_are_summed_and_the_note_says_so():
    """9e-4 + 1e-4 + 1000 × 5e-10: the first two are 99.95 %, and the first alone is not enough."""
    tree = small_document(components=rows_of(9e-4, *[5e-10] * 1000, 1e-4))

    words = words_of(subject_for(tree))

    assert "has 1,002 component rows. This note prints the 2 that make up 99.9 %" in words
    assert "1002 Hose 0.0001 1 1.00 × 10⁻⁴" in words
    assert "Hose 5e-10" not in words
    assert "The other 1,000 events, summed 1.00 × 10⁻⁹ 5.00 × 10⁻⁷" in words
    assert "Class 1: φ = 2.00 × 10⁻⁶" in words


def test_a_thousand_rows_are_all_listed():
    (mode,) = content_for(small_document(components=rows_of(1, *[1e-12] * 999)))["result"]["modes"]

    listed, summed = listed_and_summed(mode, 1000)

    assert (len(listed), summed) == (1000, [])


def test_a_row_that_matters_only_without_ventilation_is_not_summed_away():
    fatal = {"name": "Fatal", "failure_rate": "1e-5 /h", "fatality_factor": 1}
    tree = small_document(components=[fatal, *rows_of(1e-6, 1e-15)])
    (mode,) = content_for(tree)["result"]["modes"]

    listed, summed = listed_and_summed(mode, 1001)

    assert [[event["row"] for event in events] for events in (listed, summed)] == [[0, 1], [2]]


def test_dominant_events_skip_a_repeated_course_and_include_the_lowest_oxygen():
    """The rare 150 scfm leak takes oxygen to 19.4 %, where the others stop at 19.95 %."""
    tree = small_document(components=rows_of(1e-6, 2e-6) + rows_of(1e-12, leak="150 scfm"))
    (mode,) = content_for(tree)["result"]["modes"]

    assert [event["row"] for event in dominant_events(mode)] == [1, 2]
    assert "Row 1 runs the same course, and adds 33.3 %" in words_of(subject_for(tree))


def test_a_fixed_factor_has_a_working_and_no_curve():
    tree = small_document(components=[{"name": "Fatal", "failure_rate": "1e-6 /h", "fatality_factor": 0.5}])

    words = words_of(subject_for(tree))

    assert "Its F is fixed, and it has no leak to plot." in words
    assert "1e−6 × 1 × 0.5 = 5e−7 /h" in words


def test_a_mode_with_no_event_says_that_nothing_was_assessed():
    assert "It has no event, so nothing was assessed." in words_of(subject_for(small_document(components=[])))


def test_the_method_has_only_the_equations_in_use():
    def equations(tree):
        return " ".join(re.findall(r'class="equation">([^<]+)', html_of(subject_for(tree))))

    plain, full = equations(small_document()), equations(case("every-feature"))

    for part in ("Cd × A", "latent heat", "Δp / K", "n choose k", "λ T / 2", "288.15", "W / V"):
        assert part in full
        assert part not in plain
    assert "V dC/dt" in plain


def test_controls_follow_each_modes_class_and_the_underground_rules():
    tree = two_mode_document()
    tree["area"]["underground"] = True

    must_hold, must_do = words_of(subject_for(tree)).split("What must hold")[1].split("What people must do")

    filling, idle = must_do.split("Class 1: the area in “Filling”")[1].split("Class 0: the area in “Idle”")
    assert "personal oxygen monitor" in filling
    assert "no ODH control measures" in idle
    assert "Any safeguard Class 1 in “Idle” Class 2 in “Filling”" in must_hold
    assert "Because the area is underground" in idle


def test_an_outage_that_was_not_assessed_has_the_class_without_ventilation():
    words = words_of(subject_for(small_document(assess_outages=True)))

    assert "Fan: EF-1 Class 1 Any other safeguard, or two or more Class 1" in words


def test_a_class_that_rests_on_natural_ventilation_says_so():
    """100 scfm into 2,000 cfm leaves 19.95 %, and into still air nothing."""
    words = words_of(subject_for(small_document(fans=[], natural_ventilation="2000 cfm")))

    assert "Natural ventilation It gives at least 2,000 cfm" in words
    assert "If it is blocked, assess the area again." in words


def test_a_room_with_no_safeguard_has_its_oxygen_told_once():
    words = words_of(subject_for(small_document(fans=[])))

    assert words.count("oxygen falls to") == words.count("With or without ventilation, oxygen falls to") == 1
    assert "If no safeguard ever failed" not in words
    assert "The class rests on no credited control." in words
    assert "With a safeguard out of service" not in words


def test_findings_stand_with_their_answers_and_a_blocking_one_reaches_the_summary():
    content = content_for(small_document(detection={"threshold": "17 %", "unavailability": 0.001}))
    content["answers"] = {"class-0-low-oxygen": "An alarm is fitted."}

    words = words_of(subject_for(content=content))

    assert "A blocking finding stands." in words
    assert re.search("Blocking: late-alarm.*Warning: class-0-low-oxygen.*?Answer. An alarm is fitted.", words)
    assert "Not answered." in words


def test_changes_show_the_inputs_and_their_effect():
    earlier = EarlierRevision(1, "ab" * 32, content_for(small_document()))

    words = words_of(subject_for(small_document(rate="1e-4 /h"), earlier=earlier, **APPROVED))

    assert "Compared with revision 1, the last one approved before this (content hash abababababab)" in words
    assert "Class 0, 2.00 × 10⁻⁹ Class 1, 2.00 × 10⁻⁷ Class 1, 1.00 × 10⁻⁶ Class 2, 1.00 × 10⁻⁴" in words
    assert "Row 1: Hose (changed) Failure rate 1e-6 /h 1e-4 /h" in words
    assert "director, director. Nobody enters." in words


def test_of_a_long_text_only_the_changed_lines_are_shown():
    old, new = (
        content_for(small_document(discussion={"basis": "The same line.\n" * 60 + last}))
        for last in ("Two dewars.", "Three dewars.")
    )

    ((change, _),) = changes_between(old, new).listed

    assert [(field.old, field.new) for field in change.fields] == [("Two dewars.", "Three dewars.")]


def test_changes_past_the_limit_are_counted():
    old, new = (
        content_for(small_document(components=rows_of(*[rate] * 700, name="Hose"))) for rate in (1e-9, 2e-9)
    )

    changes = changes_between(old, new)

    assert changes.left_out > 0
    assert len(changes.listed) + changes.left_out == 700


def test_a_demonstration_is_marked_on_every_page_and_an_approval_is_no_draft(settings):
    settings.PAPER, settings.SITE_NAME, settings.NOTE_PREFIX = "A4", "Example Laboratory", "EN-"
    discussion = {"gas_dynamics": "Helium *rises*.\n\n3. Leave\n4. Call"}

    pdf = render_note(subject_for(small_document(discussion=discussion), is_demonstration=True, **APPROVED))

    assert all(
        "EN-LAB-1 · Revision 2 DEMONSTRATION · Approved 2026-03-02" in page for page in pages_of(pdf.data)
    )
    text = text_of(pdf.data)
    assert "DRAFT" not in text
    assert "Example Laboratory" in text
    assert "It classifies no real area" in text
    assert "Gas dynamics Helium rises." in "".join(pages_of(pdf.data))
    assert "Operations" not in text
    assert "3. Leave\n4. Call" in "".join(pages_of(pdf.data))
    assert page_size(pdf.data) == pytest.approx((595.3, 841.9), abs=0.1)
