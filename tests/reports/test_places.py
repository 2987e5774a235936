"""Places, from the result page to the door."""

import pytest
from django.urls import reverse

from assessments.documents.tables import join_table, read_component_table
from assessments.models import Area
from assessments.operation.services import areas
from assessments.operation.services.status import status_of
from assessments.services.records import checked_of
from failurerates.shipped import shipped_library
from tests.assessments.api.calling import assert_fits, openapi
from tests.factories import file_approved, file_draft, small_document
from tests.places import hall
from tests.reports.notes import html_of, subject_for, words_of
from tests.reports.reading import pages_of
from tests.reports.test_exports import sheets


@pytest.fixture
def reader(client, viewer):
    client.force_login(viewer)
    return client


def two_modes():
    """Filling adds argon, which leaves 21 % × exp(−2,000 / 1,500) below the floor's 1.5 m, and has no fan."""
    tree = hall(modes=[{"name": "Idle"}, {"name": "Filling", "fans": {"EF-1": 0}}])
    tree["sources"].append({"name": "Dewar", "gas": "argon", "inventory": "2000 scf"})
    tree["components"].append(tree["components"][0] | {"source": "Dewar", "modes": ["Filling"]})
    return tree


def classes():
    status = status_of(Area.objects.get())
    return status["odh_class"], {place["name"]: place["odh_class"] for place in status["places"]}


def test_each_place_has_its_highest_class_until_the_mode_is_known(engineer, officer):
    area = file_approved(engineer, officer, two_modes()).area
    assert classes() == (2, {"Floor": 2, "Platform": 1})
    assert_fits(status_of(Area.objects.get()), openapi()["components"]["schemas"]["Status"])

    areas.set_mode(user=officer, area=area, mode="Idle")
    assert classes() == (1, {"Floor": 0, "Platform": 1})

    areas.retire(user=officer, area=area, reason="Dismantled.")
    assert classes() == (None, {})


def test_with_a_safeguard_out_no_place_is_credited_with_any(engineer, officer):
    tree = hall()
    tree["detection"]["heights"] = ["9.5 m"]
    area = file_approved(engineer, officer, tree).area
    assert classes() == (0, {"Floor": 0, "Platform": 0})

    areas.take_out_of_service(user=officer, area=area, safeguard="Fan: EF-1", reason="Bearing.")
    assert classes() == (1, {"Floor": 0, "Platform": 1})


def test_the_pages_show_the_places_and_their_names_stay_text(reader, engineer, officer):
    approved = file_approved(engineer, officer, hall("<i>Deck"))

    result = reader.get(approved.get_absolute_url()).text
    assert all(
        part in result for part in ('class="room-section"', "A sensor is needed", "in the layer above")
    )
    for address in (
        approved.get_absolute_url(),
        reverse("event", args=[approved.pk, 0, 0]),
        reverse("mode-working", args=[approved.pk, 0]),
        approved.area.get_absolute_url(),
        f"/in-force/{approved.pk}/",
    ):
        page = reader.get(address).text
        assert ("&lt;i&gt;Deck" in page, "<i>Deck" in page) == (True, False), address


def test_the_workbook_has_a_sheet_of_places(reader, engineer):
    book = sheets(reader.get(reverse("export", args=[file_draft(engineer, hall()).pk, "xlsx"])).content)

    assert book["Places"][2][1:5] == ("Platform", 9, 1, pytest.approx(5.77e-6, rel=1e-3))
    assert dict(zip(*book["Events"], strict=True))["Layer at the worst place, with ventilation"] == "above"


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_table_carries_a_pipe_and_a_vessel_that_empties(reader, engineer, kind):
    tree, pipe = hall(), {"diameter": "4 mm", "length": "30 m", "roughness": "0.046 mm", "fittings": 2.5}
    tree["sources"][0] |= {"pressure": "200 bar", "temperature": "20 C"}
    tree["components"][0] |= {"leak": {"pipe": pipe}, "blowdown": True}
    draft = file_draft(engineer, tree)

    table = read_component_table(reader.get(reverse("export", args=[draft.pk, kind])).content)

    (row,) = join_table(checked_of(draft).document, table, shipped_library()).document["components"]
    assert (row["leak"], row["blowdown"]) == ({"pipe": pipe}, True)


def test_a_sheets_own_pipe_columns_make_no_severed_pipe():
    sheet = b"Name,Failure rate,Pipe length,Pipe diameter,Leak\nLine,1e-9 /m/h,30 m,1 in,100 scfm\n"

    (row,) = join_table(hall(), read_component_table(sheet), shipped_library()).document["components"]

    assert (row["length"], row["leak"]) == ("30 m", "100 scfm")


@pytest.mark.slow
def test_the_sign_gives_each_places_class_where_they_differ(reader, engineer, officer):
    file_approved(engineer, officer, two_modes())

    idle, filling = pages_of(reader.get(reverse("door-sign", args=["LAB-1"])).content)

    assert all(part in idle for part in ("CLASS 1", "Class 1 Platform", "Class 0 Floor"))
    assert all(part in filling for part in ("CLASS 2", "Class 2 Floor", "Class 1 Platform"))


def with_a_purge(tree):
    tree["components"].append({"name": "Purge", "planned": True, "leak": "1 scfm", "duration": "10 min"})
    return tree


def test_the_note_names_what_an_assessment_leaves_out():
    words = words_of(subject_for(with_a_purge(small_document())))

    for left_out in (
        "Layers are left out",
        "Common causes are left out",
        "The planned background is left out",
    ):
        assert left_out in words


def test_the_note_has_the_places_the_common_causes_and_the_background():
    causes = [{"name": "One louver", "fans": ["EF-1"], "beta": 0.1}]
    tree = with_a_purge(hall(common_causes=causes, planned_background=True))
    tree["fans"][0]["count"] = 2
    subject = subject_for(tree)

    words = words_of(subject)

    assert 'class="room-section"' in html_of(subject)
    assert words.count("is left out") == words.count("pit, corridor or other room is left out") == 1
    assert "are left out" not in words.replace("terms of 0 are left out", "")
    for part in (
        "at Floor Class 0 0 /h Class 0 0 /h at Platform Class 1 5.88 × 10⁻⁶ /h",
        "A sensor is needed at 29.53 ft or higher",
        "Common cause “One louver”, β = 0.1: it stops all its fans with q = 2.00 × 10⁻⁴",
        "It starts from the 20.98 % oxygen that the planned flows leave.",
        "A layer is a bound",
    ):
        assert part in words
