import pytest

from assessments.filing.services import drafts
from assessments.models import Approval, Assessment
from assessments.review.services import comments, sign_off
from tests.cast import PASSWORD
from tests.factories import answers_for, file_approved, file_draft, file_submitted, small_document


def post(client, user, assessment, action, **fields):
    client.force_login(user)
    return client.post(f"/assessments/{assessment.pk}/{action}/", fields)


def test_signing_asks_for_the_password_again_and_keeps_the_remark(client, engineer, officer):
    submitted = file_submitted(engineer)
    fields = {"content_hash": submitted.record.content_hash, "comment": "Walked the area."}
    for password in ("", "another"):
        refused = post(client, officer, submitted, "sign", **fields, password=password)
        assert (refused.status_code, Approval.objects.count()) == (400, 0)
        assert "Walked the area." in refused.text
    assert post(client, officer, submitted, "sign", **fields, password=PASSWORD).status_code == 302

    second_click = post(client, officer, submitted, "sign", **fields, password=PASSWORD)
    assert (second_click.status_code, Approval.objects.count()) == (409, 1)


def test_a_page_read_before_a_resubmission_signs_nothing(client, engineer, officer):
    read = file_submitted(engineer)
    sign_off.withdraw(user=engineer, assessment=read)
    changed = drafts.save_draft(
        user=engineer, assessment=Assessment.objects.get(), tree=small_document(rate="1e-7 /h")
    )
    sign_off.submit(user=engineer, assessment=changed, answers=answers_for(changed))
    refused = post(client, officer, read, "sign", content_hash=read.record.content_hash, password=PASSWORD)
    assert (refused.status_code, Approval.objects.count()) == (409, 0)


def test_a_draft_that_changed_under_the_page_is_not_submitted_and_the_answers_stay(client, engineer):
    draft = file_draft(engineer)
    drafts.save_draft(user=engineer, assessment=draft, tree=small_document(title="Changed"))
    typed = {f"answer-{code}": "My long answer." for code in answers_for(draft)}
    refused = post(client, engineer, draft, "submit", version="1", **typed)
    assert (refused.status_code, Assessment.objects.get().state) == (409, "draft")
    assert "My long answer." in refused.text


def test_the_difference_shows_the_field_and_its_effect(client, engineer, officer):
    file_approved(engineer, officer)
    submitted = file_submitted(engineer, small_document(rate="1e-4 /h"))
    client.force_login(officer)
    page = client.get(f"/assessments/{submitted.pk}/review/").text.replace("\xa0", " ")
    assert '<del class="as-typed">1e-6 /h</del> → <ins class="as-typed">1e-4 /h</ins>' in page
    assert "2.00 × 10⁻⁹ → 2.00 × 10⁻⁷ /h" in page
    assert "Class changes" in page


def test_an_approved_result_is_read_and_never_recomputed(client, engineer, officer, monkeypatch):
    approved = file_approved(engineer, officer)
    monkeypatch.setattr("assessments.calculation.standards.definitions.Standard.odh_class", lambda *_: 4)
    client.force_login(officer)
    result = approved.get_absolute_url()
    for url in ("/areas/", "/areas/LAB-1/", result, f"{result}review/"):
        page = client.get(url).text
        assert "class-0" in page
        assert "class-4" not in page


@pytest.mark.parametrize(
    "page", ["", "inputs/", "review/", "modes/0/", "/", "/areas/LAB-1/", "/areas/LAB-1/history/"]
)
def test_users_text_stays_text(client, engineer, officer, page):
    markup = '<x-mark a="1">'
    tree = small_document(title=markup, modes=[{"name": markup}], discussion={"summary": markup})
    tree["area"]["name"] = tree["fans"][0]["name"] = tree["components"][0]["name"] = markup
    file_approved(engineer, officer, tree)
    tree["components"][0]["basis"] = markup
    submitted = file_submitted(engineer, tree)
    comments.add_comment(user=officer, assessment=submitted, text=markup, row=0)
    client.force_login(officer)
    html = client.get(page if page.startswith("/") else f"/assessments/{submitted.pk}/{page}").text
    assert "&lt;x-mark" in html
    assert "<x-mark" not in html


def test_a_finding_leads_to_its_row_on_a_later_page(client, engineer):
    tree = small_document()
    tree["components"] *= 250
    client.force_login(engineer)
    page = client.get(f"/assessments/{file_draft(engineer, tree).pk}/inputs/?at=components[230].leak").text
    assert ">231</td>" in page.partition('id="cause"')[2][:80]


def test_units_follow_the_readers_choice(client, engineer):
    url = file_draft(engineer).get_absolute_url()
    client.force_login(engineer)
    assert "scfm" in client.get(url).text
    assert "Nm³/h" in client.post("/units/", {"units": "si", "next": url}, follow=True).text
    assert client.post("/units/", {"units": "us", "next": "//elsewhere.example/"}).url == "/"
