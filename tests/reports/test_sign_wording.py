"""The sign under a site's own standard."""

import pytest

from assessments.display.sign_words import SignWords
from assessments.documents.rules.standard import standard_in
from assessments.standards.services.editions import choose_default
from tests.assessments.register.papers import file_paper
from tests.assessments.standards.making import RULES, STRICT, published_standard
from tests.factories import file_approved, sign, small_document
from tests.reports.reading import pages_of, poppler

GERMAN = {
    "exception_above": 0,
    "classes": [{}, {"name": "Zone Gelb", "signal_word": "Vorsicht", "controls": ["<b>Raum</b> lüften"]}, {}],
    "sign": {
        "language": "de",
        "call": "Leitwarte 112",
        "alarm_steps": ["Raum verlassen"],
        "gases": {"inert gas": "Inertgas"},
        "wording": {"class": "Klasse {class}", "release": "{gases} & Co. <verdrängen> die Luft."},
    },
}


@pytest.fixture
def reader(client, viewer, unprinted_notes):
    client.force_login(viewer)
    return client


@pytest.mark.slow
def test_the_sign_and_the_areas_page_have_the_standards_words(reader, engineer, officer, director, settings):
    settings.EMERGENCY_NUMBER = "3131"
    published_standard(officer, **GERMAN, **STRICT)
    sign(director, file_approved(engineer, officer, small_document(standard="ours")), "Nobody enters.")

    (page,) = pages_of(reader.get("/areas/LAB-1/sign.pdf").content)

    for words in ("VORSICHT", "KLASSE 1", "ZONE GELB", "<b>Raum</b> lüften", "Inertgas & Co. <verdrängen>"):
        assert words in page
    assert "written exception" in page
    for text in (page, reader.get("/areas/LAB-1/").text):
        assert ("Leitwarte 112" in text, "Raum verlassen" in text, "3131" in text) == (True, True, False)


@pytest.mark.slow
def test_hebrew_runs_from_the_right(reader, officer):
    wording = {"alarm_steps": ["צא מהחדר"], "language": "he"}
    published_standard(officer, class_limits=["1e-7 /h"], sign=wording)

    boxes = poppler(
        "pdftotext", "-bbox", "-l", "1", "-", "-", data=reader.get("/standards/own/ours/signs.pdf").content
    )

    def left_edge(word):
        line = next(line for line in boxes.decode().splitlines() if word in line or word[::-1] in line)
        return float(line.split('"')[1])

    assert left_edge("צא") > left_edge("מהחדר") > 400


@pytest.mark.slow
def test_a_letter_that_no_font_has_stops_the_sign_and_is_named(reader, engineer, officer):
    """U+10FFFD is for private use, so no font of the machine has it."""
    published_standard(officer, sign={"call": "Wache \U0010fffd"})
    file_approved(engineer, officer, small_document(standard="ours"))

    refusal = reader.get("/areas/LAB-1/sign.pdf")

    assert (refusal.status_code, "U+10FFFD" in refusal.text) == (409, True)
    assert "U+10FFFD" in reader.get("/standards/own/ours/").text


def test_what_is_still_english_is_listed():
    left = SignWords(standard_in({"standard_definition": RULES | GERMAN})).left_in_english()
    assert {"“On an alarm”", "The measures of class 2", "The signal word of class 0"} <= set(left)
    assert {"“Class {class}”", "The measures of class 1", "The steps on an alarm"}.isdisjoint(left)


def test_a_paper_area_keeps_the_standard_of_its_day_also_above_its_highest_class(reader, officer):
    file_paper(officer, "BEFORE")
    published_standard(officer, **GERMAN | {"classes": [{}, {}, GERMAN["classes"][1]]})
    choose_default(user=officer, key="ours")
    file_paper(officer, "AFTER", modes=[{"name": "Betrieb", "odh_class": 3}])
    choose_default(user=officer, key="feshm-5064")

    assert "Raum verlassen" not in reader.get("/areas/BEFORE/").text
    assert "Raum verlassen" in reader.get("/areas/AFTER/").text
    (page,) = pages_of(reader.get("/areas/AFTER/sign.pdf").content)
    assert all(words in page for words in ("KLASSE 3", "Leitwarte 112", "lüften", "written exception"))
    assert "ZONE GELB" not in page
