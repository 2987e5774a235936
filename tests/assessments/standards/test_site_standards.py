"""Defining a standard on its page, using it, and replacing it."""

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from assessments.calculation.standards.definitions import STANDARDS
from assessments.documents import parse_document, to_yaml
from assessments.documents.rules.standard import definition_of, standard_in
from assessments.filing.services.drafts import start_revision
from assessments.models import Assessment, DefaultStandard, SiteStandard
from assessments.services.records import exportable_document
from assessments.standards import verification
from assessments.standards.services import editions
from assessments.standards.starting_points import starting_definition
from odhweb.errors import StaleVersion, WrongState
from odhweb.reading.problems import InvalidInput
from tests.assessments.standards.making import RULES, STRICT, published_standard
from tests.factories import file_approved, file_draft, file_submitted, small_document
from tests.manual import example

AREA = {"name": "New lab", "code": "NEW-1", "division": "TD", "volume": "200 m^3"}
WHOLE = RULES | {
    "oxygen_limits": [
        {"below": "19,5 %", "class": 1},
        {"below": "12 %", "class": 2, "branch": "All working"},
    ],
    "exception_above": 1,
    "classes": [
        {"controls": []},
        {"name": "Klasse 1", "controls": ["Lüften", "Melden"]},
        {"area": ["Sperren"]},
    ],
    "sign": {
        "language": "de",
        "call": "Leitwarte 112",
        "pictogram": False,
        "alarm_steps": ["Raum verlassen"],
        "gases": {"nitrogen": "Stickstoff"},
        "wording": {"class": "Klasse {class}"},
    },
}


@pytest.fixture(autouse=True)
def no_note_is_read_here(unprinted_notes):
    pass


@pytest.fixture
def keeper(client, officer):
    client.force_login(officer)
    return client


def as_shown(page, **changes):
    values = {field.name: field.value() for field in page.context["form"]} | changes
    return {name: value for name, value in values.items() if value not in (None, False)}


def define(keeper, **fields):
    named = {"key": "ours", "title": "Our rules", "citation": "Chapter 7"} | fields
    return keeper.post("/standards/new/", as_shown(keeper.get("/standards/new/"), **named))


@pytest.mark.parametrize("key", STANDARDS)
def test_a_copy_of_a_shipped_standard_has_its_curve(key):
    copy = standard_in({"standard_definition": RULES | starting_definition(key)})
    oxygen = np.linspace(0.0005, 0.2095, 210)
    assert copy.fatality_factors(oxygen, 760) == pytest.approx(
        STANDARDS[key].fatality_factors(oxygen, 760), rel=2e-3, abs=0
    )
    assert copy.class_limits == STANDARDS[key].class_limits


def test_an_officer_sees_the_effect_before_anyone_can_use_it(keeper, engineer, officer, outsider, run_jobs):
    approved = file_approved(engineer, officer)
    limit = {"oxygen_limits-1-below": "20,0 %", "oxygen_limits-1-class": "1"}
    address = define(keeper, **limit, **{"oxygen_limits-1-branch": "all-working"}).url
    assert keeper.get(address).context["effect"].untried == 1
    run_jobs()

    (row,) = keeper.get(address).context["effect"].rows
    assert (row["code"], row["modes"][0]["signed"], row["modes"][0]["new"]) == ("LAB-1", [0, 1], [1, 1])
    approved.area.refresh_from_db()
    assert approved.area.class_in_any_mode == 0
    with pytest.raises(InvalidInput, match="is not one of"):
        file_draft(engineer, small_document("LAB-2", standard="ours"))

    file_approved(engineer, officer, small_document("LAB-3"))
    assert "1 approved area has not been tried" in keeper.get(address).text
    keeper.force_login(outsider)
    page = keeper.get(address)
    assert (page.context["effect"].rising, "LAB-1" in page.text) == (1, False)
    keeper.force_login(engineer)
    assert keeper.get(address).status_code == 403


@pytest.mark.parametrize(
    ("name", "typed", "words"),
    [
        ("key", "FESHM.5064", "already"),
        ("key", "our rules", "small letters"),
        ("curve-points", "18 %  1e-7\r\n19 %  1", "Line 2: Each point must have less oxygen"),
        ("curve-points", "18 1e-7\n9 % 1", "Line 1: A point is"),
        ("class_limits", "1e-7", "Line 1: "),
        ("oxygen_limits-3-below", "19.5", "%"),
        ("sign-gases", "Stickstoff", "colon"),
        ("sign-wording-class", "Klasse", "Keep {class}"),
    ],
)
def test_a_fault_stands_at_its_field_and_the_typing_stays(keeper, name, typed, words):
    response = define(keeper, **{name: typed})
    form = response.context["form"]
    assert (response.status_code, form[name].value()) == (400, typed)
    assert words in form.errors[name][0]
    assert not SiteStandard.objects.exists()


def test_a_class_that_the_limits_do_not_give_is_not_dropped_in_silence(keeper):
    form = define(keeper, **{"class_limits": "1e-7 /h", "classes-2-name": "Rot"}).context["form"]
    assert "no class 2" in form.errors["classes-2-name"][0]


def test_another_sites_definition_goes_through_the_form_unchanged(keeper, engineer):
    theirs = small_document(standard="theirs", standard_definition=WHOLE)
    with pytest.raises(InvalidInput, match="has not published a standard theirs"):
        file_draft(engineer, theirs)

    filled = keeper.post("/standards/new/", {"file": SimpleUploadedFile("a.yaml", to_yaml(theirs).encode())})
    keeper.post("/standards/new/", as_shown(filled))
    keeper.post("/standards/own/theirs/publish/", {"version": 1})

    assert definition_of(SiteStandard.objects.get().definition) == definition_of(WHOLE)
    assert file_draft(engineer, theirs).record.content["result"]["standard"] == "theirs"


def test_its_first_use_freezes_it_and_the_record_holds_it(engineer, officer):
    standard = published_standard(officer)
    editions.change_standard(user=officer, standard=standard, tree=RULES | STRICT, expected_version=1)
    with pytest.raises(StaleVersion):
        editions.change_standard(user=officer, standard=standard, tree=RULES, expected_version=1)

    approved = file_approved(engineer, officer, small_document(standard="ours"))

    assert approved.area.class_in_any_mode == 1
    assert exportable_document(approved)["standard_definition"] == RULES | STRICT
    with pytest.raises(WrongState, match="frozen"):
        editions.change_standard(user=officer, standard=standard, tree=RULES, expected_version=2)
    with pytest.raises(WrongState, match="frozen"):
        editions.discard_standard(user=officer, standard=standard)
    with pytest.raises(InvalidInput, match="differ in oxygen_limits"):
        file_draft(engineer, small_document("LAB-2", standard="ours", standard_definition=RULES))


def test_a_new_edition_takes_over_the_default_and_moves_nothing_signed(keeper, engineer, officer):
    first = published_standard(officer)
    editions.choose_default(user=officer, key="ours")
    approved = file_approved(engineer, officer, small_document(standard="ours"))

    published_standard(officer, "ours-2", replaces=first, **STRICT)

    assert DefaultStandard.objects.get().key == "ours-2"
    assert "has a newer edition" in keeper.get(approved.get_absolute_url()).text
    compared = keeper.get(f"/assessments/{approved.pk}/standards/").context["compared"]
    assert {each.key: each.odh_class for each in compared if "ours" in each.key} == {"ours": 0, "ours-2": 1}
    assert start_revision(user=engineer, area=approved.area).standard == "ours"
    with pytest.raises(WrongState, match="newer edition"):
        published_standard(officer, "ours-3", replaces=first)


def test_the_default_is_written_into_new_assessments_and_changes_no_other(client, engineer, officer):
    published_standard(officer, **STRICT)
    editions.choose_default(user=officer, key="ours")
    client.force_login(engineer)

    client.post("/assessments/new/editor/", AREA | {"start": "refrigerator"})
    started, unnamed = Assessment.objects.get(), file_draft(engineer)

    assert (started.standard, unnamed.record.content["result"]["standard"]) == ("ours", "feshm-5064")
    assert (
        "names no standard, so it is calculated under FESHM 5064"
        in client.get(unnamed.get_absolute_url()).text
    )
    client.post(f"/assessments/new/editor/?copy={started.pk}", AREA | {"code": "NEW-2", "standard": "bnl"})
    assert Assessment.objects.get(area__code="NEW-2").standard == "bnl"


def test_the_editor_changes_the_standard_by_its_key_alone(client, engineer, officer):
    published_standard(officer, **STRICT)
    draft = file_draft(engineer, small_document(standard="ours"))
    client.force_login(engineer)
    start = client.get(f"/assessments/{draft.pk}/edit/").context["start"]
    assert "ours" in dict(next(key for key in start["keys"] if key["name"] == "standard")["choices"])

    for version, (key, odh_class) in enumerate([("bnl", 0), ("ours", 1)], start=1):
        sent = {"tree": start["tree"] | {"standard": key}, "version": version}
        editor = {"content_type": "application/json", "HTTP_X_EDITOR": str(engineer.pk)}
        client.post(f"/assessments/{draft.pk}/edit/save/", sent, **editor)
        draft.refresh_from_db()
        assert (draft.standard, draft.unfinished_json) == (key, "")
        assert draft.record.content["result"]["modes"][0]["with_ventilation"]["class"] == odh_class


def test_the_director_signs_above_the_standards_own_class(engineer, officer):
    published_standard(officer, exception_above=0, **STRICT)
    assert file_submitted(engineer, small_document(standard="ours")).submissions.get().needs_exception


def test_the_api_calculates_with_a_definition_that_the_site_lacks(as_viewer):
    tree = small_document(standard="theirs", standard_definition=RULES | STRICT)
    (mode,) = as_viewer.post("calculate/", tree).json()["modes"]
    assert mode["with_ventilation"]["oxygen_limit"] == {"below": 0.2, "branch": "all-working"}


def test_verify_finds_an_altered_standard_or_default(officer):
    published_standard(officer)
    editions.discard_standard(user=officer, standard=published_standard(officer, "trial"))
    assert list(verification.standards()) == []

    SiteStandard.objects.update(definition=RULES | {"class_limits": ["1e-2 /h"]})
    DefaultStandard.objects.create(key="d0")
    assert len(list(verification.standards())) == 2


def test_the_manuals_definition_is_valid(as_viewer):
    tree = small_document() | parse_document(
        example("yaml", "standard_definition", page="standards").encode()
    )
    assert as_viewer.post("calculate/", tree).json()["standard"] == "our-site-2026"
