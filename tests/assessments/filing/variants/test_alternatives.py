"""Alternatives beside a revision. One fan fails with q = 0.002, so φ is rate × q, and rate × q² with two."""

import json

import pytest
from django.urls import reverse

from assessments.filing.services.drafts import save_draft
from assessments.filing.services.variants.alternatives import MOST_ALTERNATIVES, keep_alternative
from assessments.review.services.sign_off import submit, withdraw
from odhweb.accounts.models import Role
from reports.note.subject import Edition
from reports.services.subjects import fingerprint_of, subject_of
from tests.assessments.api.calling import body_of, errors_of
from tests.factories import answers_for, file_approved, file_draft, sign, small_document
from tests.manual import example
from tests.reports.notes import words_of

pytestmark = pytest.mark.usefixtures("unprinted_notes")

SECOND_FAN = {
    "name": "Second fan",
    "changes": [{"action": "set", "path": ["fans", "EF-1", "count"], "value": 2}],
}


@pytest.fixture
def draft(engineer):
    return file_draft(engineer, small_document(rate="1e-4 /h"))


def add(caller, revision, **more):
    return body_of(caller.post(f"assessments/{revision.pk}/alternatives/", SECOND_FAN | more), 201)


def adopt(caller, revision, alternative, **headers):
    return caller.post(f"assessments/{revision.pk}/adopt/", {"alternative": alternative["id"]}, **headers)


def phis(caller, pk):
    found = caller.read(f"assessments/{pk}/alternatives/")
    return [each["modes"][0]["phi"] for each in (found["assessed"], *found["alternatives"])]


def test_it_stands_beside_its_base_and_follows_its_edits(as_engineer, engineer, draft):
    (mode,) = add(as_engineer, draft)["modes"]
    assert (mode["odh_class"], mode["odh_class_without_ventilation"]) == (0, 2)
    assert mode["min_oxygen"] == pytest.approx(0.21 * (1 - 100 / 4000))
    assert mode["firmness"].startswith("Class 0 has a probability of over 99")
    assert phis(as_engineer, draft.pk) == pytest.approx([2e-7, 4e-10], rel=1e-6, abs=0)
    assert as_engineer.read(f"assessments/{draft.pk}/")["content_hash"] == draft.record.content_hash

    save_draft(user=engineer, assessment=draft, tree=small_document(rate="1e-3 /h"))
    assert phis(as_engineer, draft.pk) == pytest.approx([2e-6, 4e-9], rel=1e-6, abs=0)


def test_a_change_that_no_longer_applies_leaves_no_figures(as_engineer, engineer, draft, client):
    alternative = add(as_engineer, draft)
    renamed = small_document()
    renamed["fans"][0]["name"] = "Roof fan"
    save_draft(user=engineer, assessment=draft, tree=renamed)

    (found,) = as_engineer.read(f"assessments/{draft.pk}/alternatives/")["alternatives"]
    assert found["modes"] == []
    assert found["faults"] == ["No longer applies: Fan “EF-1” › count: 2. There is no fan “EF-1”."]
    assert "cannot be adopted" in errors_of(adopt(as_engineer, draft, alternative), 409)[""]
    client.force_login(engineer)
    assert "No longer applies" in client.get(reverse("what-if", args=[draft.pk])).text


@pytest.mark.slow
def test_what_cannot_be_read_is_refused_and_what_disagrees_is_kept(as_engineer, draft):
    route = f"assessments/{draft.pk}/alternatives/"
    flow = [{"action": "set", "path": ["fans", "EF-1", "flow"], "value": "3000"}]
    assert errors_of(as_engineer.post(route, SECOND_FAN | {"changes": flow}))["changes"].startswith(
        "Fan “EF-1”: Flow: "
    )
    on_alarm = [{"action": "set", "path": ["fans", "EF-1", "start"], "value": "on-alarm"}]
    assert "waits for the oxygen alarm" in add(as_engineer, draft, changes=on_alarm)["faults"][0]
    assert list(errors_of(as_engineer.post(route, SECOND_FAN))) == ["name"]
    for number in range(1, MOST_ALTERNATIVES):
        add(as_engineer, draft, name=f"No. {number}", changes=on_alarm)
    assert "Delete one" in errors_of(as_engineer.post(route, SECOND_FAN | {"name": "One more"}), 409)[""]


def test_adopting_keeps_the_earlier_design_as_an_alternative(as_engineer, draft):
    alternative = add(as_engineer, draft)
    assert adopt(as_engineer, draft, alternative, if_match='"stale"').status_code == 412
    assert body_of(adopt(as_engineer, draft, alternative))["id"] == draft.pk
    assert as_engineer.read(f"assessments/{draft.pk}/document/")["fans"][0]["count"] == 2
    assert phis(as_engineer, draft.pk) == pytest.approx([4e-10, 2e-7], rel=1e-6, abs=0)


@pytest.mark.slow
def test_it_never_reaches_status_and_is_adopted_as_a_new_draft(as_engineer, engineer, officer):
    approved = file_approved(engineer, officer, small_document(rate="1e-4 /h"))
    status = as_engineer.read("status/LAB-1/")
    alternative = add(as_engineer, approved)
    add(as_engineer, approved, name="No fan", changes=[{"action": "remove", "path": ["fans", "EF-1"]}])
    assert (
        as_engineer.put(f"alternatives/{alternative['id']}/", SECOND_FAN | {"in_note": True}).status_code
        == 409
    )

    adopted = body_of(adopt(as_engineer, approved, alternative))
    assert (adopted["state"], adopted["revision"]) == ("draft", 2)
    assert phis(as_engineer, adopted["id"]) == pytest.approx([4e-10, 1e-4, 2e-7], rel=1e-6, abs=0)
    assert as_engineer.read("status/LAB-1/") == status


@pytest.mark.slow
def test_the_note_prints_what_the_record_holds(as_engineer, engineer, officer, draft, client):
    unchosen = fingerprint_of(draft, Edition.DRAFT)
    alternative = add(as_engineer, draft, in_note=True, remark="No room <b>on the roof.")
    add(as_engineer, draft, name="Private")
    assert fingerprint_of(draft, Edition.DRAFT) != unchosen
    assert subject_of(draft, Edition.DRAFT).alternatives[0]["name"] == "Second fan"
    approved = sign(officer, submit(user=engineer, assessment=draft, answers=answers_for(draft)))
    assert as_engineer.call("DELETE", f"alternatives/{alternative['id']}/").status_code == 204

    (recorded,) = as_engineer.read(f"assessments/{draft.pk}/record/")["alternatives"]
    assert recorded["modes"][0]["phi"] == pytest.approx(4e-10, rel=1e-6, abs=0)
    words = words_of(subject_of(approved, Edition.APPROVED))
    assert "Alternatives considered" in words
    assert "Fan “EF-1” › count: 1 → 2" in words
    assert "Private" not in words
    client.force_login(officer)
    assert "No room &lt;b&gt;on the roof." in client.get(reverse("review", args=[draft.pk])).text


def test_a_record_has_no_alternatives_unless_one_is_chosen(as_engineer, engineer, draft):
    alternative = add(as_engineer, draft, in_note=True)
    withdraw(user=engineer, assessment=submit(user=engineer, assessment=draft, answers=answers_for(draft)))
    body_of(as_engineer.put(f"alternatives/{alternative['id']}/", SECOND_FAN))
    assert "alternatives" not in submit(user=engineer, assessment=draft).record.content


def test_whoever_writes_one_for_the_note_may_not_sign(engineer, officer, draft):
    Role.objects.create(user=officer, division=draft.area.division, kind="engineer")
    keep_alternative(user=officer, assessment=draft, in_note=True, **SECOND_FAN)
    assert officer in draft.editors.all()


def post_form(client, url, part, typed):
    """As a browser would: every field as it was shown, and what was typed over it."""
    url += f"?part={part if isinstance(part, str) else json.dumps(part)}"
    shown = {field.name: field.value() or "" for field in client.get(url).context["form"]}
    shown = {name: value for name, value in shown.items() if value}
    return client.post(url, shown | {f"initial-{name}": value for name, value in shown.items()} | typed)


@pytest.mark.slow
def test_the_form_makes_changes_of_what_is_typed_over(client, engineer, draft):
    client.force_login(engineer)
    new, fan = reverse("new-alternative", args=[draft.pk]), ["fans", "EF-1"]
    refused = post_form(client, new, fan, {"name": "More", "at.count": "many"})
    assert (refused.status_code, 'value="many"' in refused.text) == (400, True)
    assert post_form(client, new, fan, {"name": "More", "at.count": "3"}).status_code == 302
    url = reverse("alternative", args=[draft.pk, draft.alternatives.get().pk])

    tested = {"at.unavailability.failure_rate": "1e-5 /h", "at.unavailability.test_interval": "200 h"}
    assert "empty the other" in post_form(client, url, fan, tested).text
    post_form(client, url, fan, tested | {"at.unavailability": "", "at.count": "2"})
    page = client.get(reverse("what-if", args=[draft.pk]))
    (found,) = page.context["alternatives"]
    assert len(found["changes"]) == 2
    assert found["modes"][0]["phi"] == pytest.approx(1e-4 * (1e-5 * 200 / 2) ** 2, rel=1e-6, abs=0)

    client.post(f"{url}amend/", {"drop": found["lines"][0][0]})
    assert draft.alternatives.get().changes == found["changes"][1:]


def test_an_added_fan_is_not_credited_in_a_mode_that_lists_its_own(client, engineer):
    modes = [{"name": "Running"}, {"name": "Fans off", "fans": {"EF-1": 0}}]
    draft = file_draft(engineer, small_document(modes=modes))
    client.force_login(engineer)
    fan = {"at.name": "EF-2", "at.direction": "exhaust", "at.flow": "2000 cfm", "at.unavailability": "0.01"}
    post_form(client, reverse("new-alternative", args=[draft.pk]), ["fans"], fan | {"name": "Spare"})
    (found,) = client.get(reverse("what-if", args=[draft.pk])).context["alternatives"]
    assert [mode["phi"] for mode in found["modes"]] == pytest.approx(
        [1e-6 * 0.002 * 0.01, 1e-6], rel=1e-6, abs=0
    )


@pytest.mark.parametrize(
    ("slot", "part", "text", "meant"),
    [
        ("at.area.volume", "Area and standard", "1.500 m^3", "1500 m^3"),
        ("at.inventory", ["sources", "Dewar"], "160 L", "160 L liquid"),
    ],
)
def test_a_text_with_two_readings_is_asked_about(client, engineer, slot, part, text, meant):
    draft = file_draft(engineer, small_document(sources=[{"name": "Dewar", "gas": "nitrogen"}]))
    client.force_login(engineer)
    new, typed = reverse("new-alternative", args=[draft.pk]), {"name": "Other", slot: text}
    assert f'name="meant.{slot}" value="{meant}"' in post_form(client, new, part, typed).text
    assert not draft.alternatives.exists()
    post_form(client, new, part, typed | {f"asked.{slot}": text, f"meant.{slot}": meant})
    assert [change["value"] for change in draft.alternatives.get().changes] == [meant]


def test_the_manuals_example_can_be_sent(as_engineer, engineer):
    tree = small_document(sources=[{"name": "LN2 dewar", "gas": "nitrogen"}])
    valves = tree["components"][0] | {"name": "Fill valves"}
    tree["components"] = [valves | {"failure_mode": mode} for mode in ("leak", "rupture")]
    route = f"assessments/{file_draft(engineer, tree).pk}/alternatives/"
    kept = body_of(as_engineer.post(route, example("yaml", "changes:", page="what-if").encode()), 201)
    assert kept["modes"][0]["phi"] == pytest.approx(1e-6 * 0.002**2, rel=1e-6, abs=0)
