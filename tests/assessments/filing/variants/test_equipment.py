"""What-ifs and offers on equipment, whose rows follow its answers."""

import pytest
from django.urls import reverse

from assessments.filing.services.drafts import save_draft
from assessments.filing.services.variants.alternatives import adopt, keep_alternative
from assessments.filing.services.variants.comparison import compared
from assessments.filing.services.variants.copies import copy_for, offer_changes, offers_of
from tests.factories import file_draft, small_document

DEWAR = {"name": "Dewar", "kind": "dewar", "gas": "LN2", "size": "160 L", "fills": "52 /yr"}


@pytest.fixture
def draft(engineer):
    return file_draft(engineer, small_document(equipment=[DEWAR]))


def test_a_what_if_without_the_equipment_has_none_of_its_rows(client, engineer, draft):
    client.force_login(engineer)
    address = reverse("new-alternative", args=[draft.pk]) + '?part=["equipment", "Dewar"]'
    fields = client.get(address).context["form"].fields
    assert ("at.size" in fields, "at.helium" in fields, "at.written_for" in fields) == (True, False, False)
    client.post(address, {"name": "No dewar", "remove": ""})
    (design,) = compared(draft)["alternatives"]
    assert [mode["phi"] for mode in design["modes"]] == pytest.approx([1e-6 * 0.002], rel=1e-6, abs=0)


def test_a_rejected_size_keeps_its_figures_once_another_is_adopted(engineer, draft):
    chosen, _ = (
        keep_alternative(
            user=engineer,
            assessment=draft,
            name=key,
            changes=[{"action": "set", "path": ["equipment", "Dewar", key], "value": value}],
        )
        for key, value in (("count", "3"), ("size", "500 L"))
    )
    before = compared(draft)
    after = compared(adopt(user=engineer, alternative=chosen))
    assert [each["modes"] for each in after["alternatives"]] == [
        before["alternatives"][1]["modes"],
        before["assessed"]["modes"],
    ]
    assert before["alternatives"][1]["modes"] != before["assessed"]["modes"]


def test_a_copy_that_takes_a_larger_size_gets_its_rows_too(engineer, draft):
    copy_for(user=engineer, original=draft, area={"code": "LAB-2", "name": "Two", "division": "TD"})
    tree = draft.record.content["document"]
    tree["equipment"][0]["size"] = "500 L"
    draft = save_draft(user=engineer, assessment=draft, tree=tree)
    (offer,) = offers_of(draft, engineer)
    declined = [key for key, words in offer.changes.items() if "› size" not in words]
    assert declined
    (copy,) = offer_changes(user=engineer, original=draft, codes=["LAB-2"], declined=declined)
    assert copy.record.content["document"]["sources"] == draft.record.content["document"]["sources"]
