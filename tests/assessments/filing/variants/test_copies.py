"""Like rooms: a copy's review beside its sibling, and the changes that its origin offers it."""

import pytest
from django.urls import reverse

from assessments.filing.services.drafts import discard_draft, save_draft
from assessments.filing.services.variants.copies import copy_for, offer_changes
from assessments.models import Assessment
from assessments.review.services.sign_off import submit
from odhweb.errors import WrongState
from tests.assessments.api.calling import body_of, caller, errors_of
from tests.factories import answers_for, file_approved, file_draft, sign, small_document

pytestmark = pytest.mark.usefixtures("unprinted_notes")


@pytest.fixture
def origin(engineer, officer):
    return file_approved(engineer, officer, small_document(title="The first lab"))


def copy_of(engineer, origin, code="LAB-2", **area):
    return copy_for(
        user=engineer, original=origin, area={"code": code, "name": code, "division": "TD"} | area
    )


def edit(engineer, draft, **of_the_fan):
    tree = draft.record.content["document"]
    tree["fans"][0] |= of_the_fan
    return save_draft(user=engineer, assessment=draft, tree=tree)


def revised(engineer):
    tree = small_document(rate="3e-6 /h")
    tree["fans"][0]["flow"] = "1900 cfm"
    return file_draft(engineer, tree)


@pytest.mark.slow
def test_the_officer_sees_the_difference_from_the_approved_sibling_first(client, engineer, officer, origin):
    client.force_login(engineer)
    area = {"code": "LAB-2", "name": "Second lab", "division": "TD", "volume": "9000 ft^3"}
    client.post(f"{reverse('new-in-editor')}?copy={origin.pk}", area)
    copy = Assessment.objects.get(area__code="LAB-2")

    client.force_login(officer)
    page = client.get(reverse("review", args=[copy.pk]))
    assert page.text.index("LAB-1 revision 1</a>, which is approved") < page.text.index("What the signature")
    fields = [field for change, _ in page.context["from_sibling"]["changes"] for field in change.fields]
    assert [(f.old, f.new) for f in fields if not f.label.startswith("Answer")] == [
        ("10000 ft^3", "9000 ft^3")
    ]


def test_a_sibling_in_another_division_is_not_shown_to_those_with_no_role_there(engineer, origin, make_user):
    copy = copy_of(engineer, origin, division="PPD")
    stranger = caller(make_user("stranger", "officer", division_codes=["PPD"]))
    found = stranger.read(f"assessments/{copy.pk}/origin/")
    assert (found["origin"], found["sibling"], found["offered_answers"]) == ("LAB-1", None, {})


@pytest.mark.slow
def test_an_answer_comes_along_and_counts_once_it_is_confirmed(client, as_engineer, engineer, origin):
    copy, answers = copy_of(engineer, origin), origin.record.content["answers"]
    assert answers
    assert as_engineer.read(f"assessments/{copy.pk}/origin/")["offered_answers"] == answers
    client.force_login(engineer)
    assert client.get(reverse("review", args=[copy.pk])).text.count('name="confirmed-') == len(answers)

    posted = {f"{kind}-{code}": text for code, text in answers.items() for kind in ("answer", "offered")}
    posted["version"] = copy.version
    assert client.post(reverse("submit", args=[copy.pk]), posted).status_code == 400
    confirmed = posted | {f"confirmed-{code}": "on" for code in answers}
    assert client.post(reverse("submit", args=[copy.pk]), confirmed).status_code == 302
    assert Assessment.objects.get(pk=copy.pk).record.content["answers"] == answers


@pytest.mark.slow
def test_the_answer_to_a_warning_whose_figures_differ_is_not_offered(as_engineer, engineer, officer):
    origin = file_approved(engineer, officer, small_document(rate="4e-5 /h"))
    copy = copy_of(engineer, origin)
    assert "near-class-limit" in as_engineer.read(f"assessments/{copy.pk}/origin/")["offered_answers"]
    copy = edit(engineer, copy, unavailability=0.0021)
    assert "near-class-limit" in answers_for(copy)
    assert "near-class-limit" not in as_engineer.read(f"assessments/{copy.pk}/origin/")["offered_answers"]


@pytest.mark.slow
def test_changes_go_to_the_copies_as_drafts_and_spare_their_own_values(
    as_engineer, engineer, officer, origin
):
    approved = copy_of(engineer, origin, volume="9000 ft^3")
    sign(officer, submit(user=engineer, assessment=approved, answers=answers_for(approved)))
    edit(engineer, copy_of(engineer, origin, "LAB-3"), flow="2500 cfm")
    later, status = revised(engineer), as_engineer.read("status/LAB-2/")

    answer = body_of(as_engineer.post(f"assessments/{later.pk}/copies/offer/", {"areas": ["LAB-2", "LAB-3"]}))
    drafts = answer["drafts"]
    assert [(each["revision"], each["state"]) for each in drafts] == [(2, "draft"), (1, "draft")]
    documents = [as_engineer.read(f"assessments/{each['id']}/document/") for each in drafts]
    assert [
        (d["area"]["volume"], d["fans"][0]["flow"], d["components"][0]["failure_rate"]) for d in documents
    ] == [
        ("9000 ft^3", "1900 cfm", "3e-6 /h"),
        ("10000 ft^3", "2500 cfm", "3e-6 /h"),
    ]
    assert as_engineer.read(f"assessments/{drafts[1]['id']}/origin/")["left_out"] == [
        "Fan “EF-1” › flow: 1900 cfm. This area has a value of its own: 2500 cfm."
    ]
    assert as_engineer.read("status/LAB-2/") == status

    def offered():
        return [
            len(each["changes"]) for each in as_engineer.read(f"assessments/{later.pk}/copies/")["copies"]
        ]

    assert offered() == [0, 0]
    discard_draft(user=engineer, assessment=Assessment.objects.get(pk=drafts[0]["id"]))
    assert offered() == [2, 0]


@pytest.mark.slow
def test_if_one_copy_cannot_take_the_changes_none_does(client, as_engineer, engineer, origin):
    first, second = (copy_of(engineer, origin, code) for code in ("LAB-2", "LAB-3"))
    submit(user=engineer, assessment=second, answers=answers_for(second))
    later = revised(engineer)
    route = f"assessments/{later.pk}/copies/offer/"
    assert "under review" in errors_of(as_engineer.post(route, {"areas": ["LAB-2", "LAB-3"]}), 409)[""]
    assert "is no copy" in errors_of(as_engineer.post(route, {"areas": ["LAB-1"]}))["areas"]
    assert Assessment.objects.get(pk=first.pk).version == 1

    client.force_login(engineer)
    assert client.get(reverse("copies", args=[later.pk])).text.count('name="area"') == 1
    client.post(reverse("offer-changes", args=[later.pk]), {"area": "LAB-2", "version": later.version})
    assert Assessment.objects.get(pk=first.pk).version == 2


def test_nothing_is_taken_from_a_draft_that_was_discarded_since_it_was_read(engineer, origin):
    copy, trial = copy_of(engineer, origin), revised(engineer)
    discard_draft(user=engineer, assessment=trial)
    with pytest.raises(WrongState, match="has been discarded"):
        copy_of(engineer, trial, "LAB-3")
    with pytest.raises(WrongState, match="has been discarded"):
        offer_changes(user=engineer, original=trial, codes=["LAB-2"])
    assert Assessment.objects.exclude(pk=origin.pk).get().record_id == copy.record_id
