"""The sign under a site's own standard."""

import re

import pytest

from assessments.display.sign_words import SignWords
from assessments.documents.rules.standard import standard_in
from assessments.documents.schema.sign import PHRASES
from assessments.operation.services.areas import take_out_of_service
from assessments.oversight.services.alarms import report_alarm
from assessments.oversight.services.conditions import record_inspection
from assessments.standards.services.editions import choose_default
from tests.assessments.equipment.rooms import DEWAR, MAGNET, on_site
from tests.assessments.register.papers import file_paper
from tests.assessments.standards.making import RULES, STRICT, published_standard
from tests.factories import file_approved, sign, small_document
from tests.reports.reading import pages_of, poppler, text_of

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


@pytest.mark.slow
def test_a_standard_that_lacks_nothing_gives_a_sign_with_no_english(reader, engineer, officer):
    """Its every word is Greek, so a Latin one is the program's, but for names and the address."""
    wording = {
        name: " ".join([f"λ{n}ξ", *re.findall(r"{\w+}", text)])
        for n, (name, text) in enumerate(PHRASES.items())
    }
    gases = dict.fromkeys(["nitrogen", "helium", "argon", "inert gas", "other inert gas"], "αέριο")
    definition = {
        "class_limits": ["1e-7 /h"],
        "classes": [{"signal_word": "προσοχή", "controls": ["κανόνας"]}] * 2,
        "sign": {"language": "el", "alarm_steps": ["έξω"], "gases": gases, "wording": wording},
    }
    assert SignWords(standard_in({"standard_definition": RULES | definition})).left_in_english() == []
    published_standard(officer, **definition)
    by_lift = {"moved_by_lift": True}
    equipment = DEWAR | by_lift | {"name": "Δ", "attended": True}, MAGNET | by_lift | {"name": "Μαγνήτης"}
    tree = on_site(*equipment, code="7", standard="ours", fans=small_document()["fans"])
    tree["area"]["name"] = "Αίθουσα"
    area = file_approved(engineer, officer, tree).area
    take_out_of_service(user=engineer, area=area, safeguard="Fan: EF-1", reason="Belt.")
    record_inspection(user=engineer, area=area, conditions_hold=False, comment="More dewars.")

    def latin_and_phrases():
        text = re.sub(r"http\S+|\b[0-9a-f]{12}\b", "", text_of(reader.get("/areas/7/sign.pdf").content))
        return set(re.findall("[A-Za-z]+", text)), {
            name for n, name in enumerate(PHRASES) if f"λ{n}ξ" in text
        }

    latin, said = latin_and_phrases()
    assert latin == {"odhweb", "ODH"}
    assert said >= {"in_doubt", "safeguard_out", "filling", "attended", "lift", "lift_of_magnet"}
    report_alarm(user=engineer, area=area)
    latin, said = latin_and_phrases()
    assert (latin, "closed" in said) == ({"odhweb", "ODH"}, True)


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
