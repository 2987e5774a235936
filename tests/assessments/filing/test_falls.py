"""Whatever changes a draft in bulk tells each mode's class, and a page has a fall confirmed.

At a rate r the small document's φ is 0.002 r: class 2 at 0.1 /h, class 1 at 1e-4 /h, class 0 at 1e-6 /h.
"""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from assessments.documents import to_yaml
from assessments.filing.services.drafts import discard_draft, keep_unfinished, save_draft
from assessments.filing.services.variants.alternatives import keep_alternative
from assessments.filing.services.variants.copies import copy_for, offer_changes
from assessments.models import Assessment
from assessments.services.class_changes import classes_of
from tests.assessments.api.calling import body_of, errors_of
from tests.factories import file_approved, file_draft, small_document
from tests.pressing import forms_on, lowering

pytestmark = pytest.mark.usefixtures("unprinted_notes")


@pytest.fixture
def draft(client, engineer):
    client.force_login(engineer)
    return file_draft(engineer, small_document(rate="0.1 /h"))


def class_of(code):
    latest = Assessment.objects.filter(area__code=code).latest("revision")
    return classes_of(latest.record.content["result"])["Normal operation"]


def import_file(client, draft, rate, **more):
    file = SimpleUploadedFile("lab.yaml", to_yaml(small_document(rate=rate)).encode())
    return client.post(f"/assessments/{draft.pk}/import/", {"file": file, "version": draft.version} | more)


def test_an_imported_file_that_lowers_a_class_waits_to_be_confirmed(client, draft):
    asked = import_file(client, draft, "1e-6 /h")
    assert [(each.mode, each.before, each.after) for each in asked.context["falls"]] == [
        ("Normal operation", 2, 0)
    ]
    assert class_of("LAB-1") == 2
    done = lowering(client, asked)
    assert class_of("LAB-1") == 0
    assert "Normal operation: class 2 → class 0." in client.get(done["Location"]).text


def test_a_confirmation_holds_only_for_the_fall_that_was_shown(client, draft):
    _, fields = forms_on(import_file(client, draft, "1e-4 /h"))[-1]
    assert import_file(client, draft, "1e-6 /h", confirmed_falls=fields["confirmed_falls"]).status_code == 200
    assert class_of("LAB-1") == 2


def test_what_lowers_nothing_is_not_asked_about(client, draft):
    done = import_file(client, draft, "0.2 /h")
    assert "Normal operation: class 2, as before." in client.get(done["Location"]).text


def test_rest_is_told_of_a_fall_and_not_refused(as_engineer, draft):
    answer = body_of(as_engineer.put(f"assessments/{draft.pk}/document/", small_document()))
    assert answer["class_changes"] == [
        {"area": "LAB-1", "mode": "Normal operation", "before": 2, "after": 0, "falls": True}
    ]


def setting(*path, to):
    return [{"action": "set", "path": list(path), "value": to}]


def test_adopting_asks_and_leaves_the_rejected_design_as_it_was_compared(
    client, as_engineer, engineer, draft
):
    changes = {
        "Two fans": setting("fans", "EF-1", "count", to=2),
        "Hard pipe": setting("components", "Hose", "failure_rate", to="1e-4 /h"),
    }
    chosen, _ = (
        keep_alternative(user=engineer, assessment=draft, name=k, changes=v) for k, v in changes.items()
    )
    lowering(
        client,
        client.post(reverse("adopt-alternative", args=[draft.pk, chosen.pk]), {"version": draft.version}),
    )
    rejected = as_engineer.read(f"assessments/{draft.pk}/alternatives/")["alternatives"][0]
    assert (rejected["name"], rejected["modes"][0]["phi"]) == (
        "Hard pipe",
        pytest.approx(2e-7, rel=1e-6, abs=0),
    )


def copies_of(engineer, original, *codes):
    return [
        copy_for(user=engineer, original=original, area={"code": c, "name": c, "division": "TD"})
        for c in codes
    ]


def test_the_falls_of_several_copies_are_confirmed_at_once(client, engineer, draft):
    copies_of(engineer, draft, "LAB-2", "LAB-3")
    draft = save_draft(user=engineer, assessment=draft, tree=small_document())
    asked = client.post(reverse("offer-changes", args=[draft.pk]), {"area": ["LAB-2", "LAB-3"]})
    assert [each.area for each in asked.context["falls"]] == ["LAB-2", "LAB-3"]
    assert (class_of("LAB-2"), class_of("LAB-3")) == (2, 2)
    lowering(client, asked)
    assert (class_of("LAB-2"), class_of("LAB-3")) == (0, 0)


def test_a_change_can_be_declined(as_engineer, engineer, draft):
    (copy,) = copies_of(engineer, draft, "LAB-2")
    save_draft(user=engineer, assessment=draft, tree=small_document(planned_background=True))
    (offer,) = as_engineer.read(f"assessments/{draft.pk}/copies/")["copies"]
    route, body = f"assessments/{draft.pk}/copies/offer/", {"areas": ["LAB-2"]}
    assert "declined" in errors_of(as_engineer.post(route, body | {"declined": ["other"]}))
    body_of(as_engineer.post(route, body | {"declined": offer["change_ids"][1:]}))
    assert as_engineer.read(f"assessments/{copy.pk}/document/")["planned_background"]
    assert class_of("LAB-2") == 2
    assert as_engineer.read(f"assessments/{copy.pk}/origin/")["left_out"] == [
        "Row “Hose” › failure rate: 1e-6 /h. It was declined."
    ]


def test_what_came_from_a_discarded_draft_is_warned_of_and_can_be_taken_back(
    client, as_engineer, engineer, officer
):
    approved = file_approved(engineer, officer, small_document(rate="1e-4 /h"))
    (copy,) = copies_of(engineer, approved, "LAB-2")
    trial = file_draft(engineer)
    offer_changes(user=engineer, original=trial, codes=["LAB-2"])
    discard_draft(user=engineer, assessment=trial)
    client.force_login(engineer)
    assert "that was then discarded" in client.get(copy.get_absolute_url()).text
    assert as_engineer.read(f"assessments/{copy.pk}/origin/")["from_discarded_draft"]
    offer_changes(user=engineer, original=approved, codes=["LAB-2"])
    assert class_of("LAB-2") == 1
    assert "that was then discarded" not in client.get(copy.get_absolute_url()).text


def test_an_export_says_that_it_lacks_unfinished_edits(client, engineer, draft):
    keep_unfinished(user=engineer, assessment=draft, tree=small_document(rate="often"))
    export = client.get(reverse("export", args=[draft.pk, "yaml"]))
    assert export.text.startswith("# Out of date")
    assert "without-unfinished-edits" in export["Content-Disposition"]


def test_showing_another_part_keeps_the_name_that_was_typed(client, draft):
    typed = {"show": "", "part": '["fans", "EF-1"]', "name": "Second fan"}
    page = client.post(reverse("new-alternative", args=[draft.pk]), typed)
    assert (page.context["form"]["name"].value(), page.context["part"].title) == ("Second fan", "Fan “EF-1”")
    assert not draft.alternatives.exists()
