"""Every form counts a press once and keeps what was typed, and so does a REST request with a key."""

import re
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from assessments.documents import to_yaml
from assessments.models import Assessment, SafeguardTest
from odhweb.accounts.models import Token
from odhweb.presses import counting
from odhweb.presses.models import Press
from tests.assessments.api.calling import body_of, caller, errors_of
from tests.assessments.operation.in_force.making import file_tested
from tests.factories import small_document
from tests.pressing import forms_on, going_on, hidden_fields
from tests.real.processes import ROOT

pytestmark = pytest.mark.usefixtures("unprinted_notes")

LOG, RECORD = "/areas/LAB-1/tests/", "/areas/LAB-1/tests/record/"
PASS = {"safeguard": "Fan: EF-1", "outcome": "passed"}


@pytest.fixture
def browser(engineer):
    client = Client(enforce_csrf_checks=True)
    client.force_login(engineer)
    return client


@pytest.fixture
def tested(engineer, officer):
    file_tested(engineer, officer, "LAB-1", passed=True)
    before = SafeguardTest.objects.count()
    return lambda: SafeguardTest.objects.count() - before


def passing(browser):
    return hidden_fields(browser.get(LOG), RECORD) | PASS


def test_every_form_that_is_posted_has_the_tag_that_gives_it_a_ticket():
    forms = [
        (path.name, form)
        for path in (ROOT / "templates").rglob("*.html")
        for form in re.findall(r"<form\b.*?</form>", path.read_text(), re.DOTALL)
        if re.search(r"method=.?post", form, re.IGNORECASE)
    ]
    assert len(forms) > 80
    assert [name for name, form in forms if "{% csrf_token %}" not in form] == []


def test_each_form_of_a_page_has_a_ticket_of_its_own(browser, tested):
    tickets = [fields["press"][0] for _, fields in forms_on(browser.get("/areas/LAB-1/"))]
    assert len(set(tickets)) == len(tickets) > 2


def test_a_double_tap_logs_one_pass_and_a_new_page_another(browser, tested):
    form = passing(browser)
    first, second = browser.post(RECORD, form), browser.post(RECORD, form)
    assert (tested(), second["Location"]) == (1, first["Location"])
    assert "It counts once" in browser.get(LOG).text
    browser.post(RECORD, passing(browser))
    assert tested() == 2


def test_a_refused_press_is_refused_again_and_not_called_done(browser, tested):
    form = passing(browser) | {"safeguard": "Fan: none such"}
    assert [browser.post(RECORD, form).status_code for _ in range(2)] == [400, 400]


def test_a_page_with_a_secret_is_neither_made_twice_nor_kept(browser):
    form = forms_on(browser.get("/account/tokens/"))[-1][1] | {"name": "Script"}
    secret = browser.post("/account/tokens/", form).context["secret"]
    again = browser.post("/account/tokens/", form)
    assert (again.status_code, Token.objects.count(), secret in again.text) == (409, 1, False)
    assert bytes(Press.objects.get().body) == b""


def test_a_press_whose_process_died_is_not_tried_again(browser, tested, monkeypatch):
    form = passing(browser)
    browser.post(RECORD, form)
    Press.objects.update(status=None, headers={})
    monkeypatch.setattr(counting, "LONGEST_WAIT_S", 0.01)
    assert "may or may not be stored" in browser.post(RECORD, form).text
    assert tested() == 1


def sign_in(browser, user, address):
    user.set_password("a long enough phrase")
    user.save()
    typed = {"username": user.username, "password": "a long enough phrase"}
    return browser.post(address, forms_on(browser.get(address))[-1][1] | typed, follow=True)


def end_sign_in(browser):
    browser.session.delete()


def test_what_was_typed_survives_signing_in_again(browser, engineer, tested):
    form = passing(browser) | {"comment": "Belt <b>frayed."}
    end_sign_in(browser)
    waiting = sign_in(browser, engineer, browser.post(RECORD, form)["Location"])
    assert ("Belt &lt;b&gt;frayed." in waiting.text, tested()) == (True, 0)
    going_on(browser, waiting)
    going_on(browser, waiting)
    assert (tested(), SafeguardTest.objects.latest("pk").comment) == (1, "Belt <b>frayed.")


def test_so_does_a_file(browser, engineer):
    file = SimpleUploadedFile("lab.yaml", to_yaml(small_document()).encode())
    form = forms_on(browser.get("/import/"))[-1][1] | {"file": file, "password": "never kept"}
    end_sign_in(browser)
    address = browser.post("/import/", form)["Location"]
    assert "never kept" not in str(dict(browser.session))
    going_on(browser, sign_in(browser, engineer, address))
    assert Assessment.objects.get().area.code == "LAB-1"


def test_another_user_who_signs_in_is_not_shown_it(browser, officer, tested):
    form = passing(browser)
    end_sign_in(browser)
    assert sign_in(browser, officer, browser.post(RECORD, form)["Location"]).status_code == 404


def test_a_form_outlasts_signing_in_in_another_tab_but_not_from_another_site(browser, engineer, tested):
    form = passing(browser)
    end_sign_in(browser)
    sign_in(browser, engineer, "/sign-in/")
    for origin in ("https://elsewhere.example", "null"):
        assert browser.post(RECORD, form, headers={"Origin": origin}).status_code == 403
    assert browser.post(RECORD, form | {"press": "made up"}).status_code == 403
    waiting = browser.post(RECORD, form, follow=True)
    assert tested() == 0
    going_on(browser, waiting)
    assert tested() == 1


def test_a_repeat_with_its_key_gets_the_first_answer_for_a_day(as_engineer, officer, tested):
    route, body = "status/LAB-1/tests/", {"safeguard": "Fan: EF-1", "passed": True}
    first, second = (as_engineer.post(route, body, idempotency_key="a") for _ in range(2))
    assert (body_of(second, 201), tested()) == (body_of(first, 201), 1)
    assert (
        "another body"
        in errors_of(as_engineer.post(route, body | {"passed": False}, idempotency_key="a"), 422)[""]
    )
    assert caller(None).post(route, body, idempotency_key="a").status_code == 401

    caller(officer).post(route, body, idempotency_key="a")
    as_engineer.post(route, body, idempotency_key="b")
    assert tested() == 3
    assert Press.objects.earliest("at").expires_at - timezone.now() > timedelta(hours=23)
    Press.objects.update(expires_at=timezone.now())
    as_engineer.post(route, body, idempotency_key="a")
    assert tested() == 4
