import re
from datetime import datetime, timedelta

import pytest
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.contrib.sessions.models import Session
from django.test import Client
from django.utils import timezone

from odhweb.accounts.models import User
from odhweb.accounts.services import passwords
from odhweb.accounts.tasks import delete_what_has_expired
from odhweb.jobs import Job
from odhweb.jobs.tasks import forget_expired_sessions
from tests.cast import PASSWORD
from tests.odhweb.accounts.helpers import (
    NEW_PASSWORD,
    TYPED_TWICE,
    can_sign_in,
    everything_stored,
    last_entry,
    sign_in,
)


@pytest.fixture
def mailed_link(client, engineer, run_jobs, mailoutbox, settings):
    settings.SITE_URL = "https://odh.lab.example"
    client.post("/password/reset/", {"email": "Engineer@LAB.example"})
    assert mailoutbox == []
    run_jobs()
    assert [mail.to for mail in mailoutbox] == [["engineer@lab.example"]]
    return re.search(r"^https://odh\.lab\.example(/\S+)$", mailoutbox[0].body, re.MULTILINE)[1]


def test_a_change_keeps_this_browser_and_signs_out_the_others(client, engineer):
    other = Client()
    other.force_login(engineer)
    client.force_login(engineer)
    page = client.post("/account/password/", {"old_password": PASSWORD, **TYPED_TWICE}, follow=True)
    assert page.redirect_chain == [("/account/", 302)]
    assert other.get("/account/").status_code == 302
    assert can_sign_in("engineer", NEW_PASSWORD)
    assert not can_sign_in("engineer")
    assert last_entry() == ("engineer", "Changed the password of engineer.")


def test_guessing_the_old_password_is_locked_out_and_not_stored(client, engineer):
    client.force_login(engineer)
    for _ in range(5):
        client.post("/account/password/", {"old_password": "my other password", **TYPED_TWICE})
    page = client.post("/account/password/", {"old_password": PASSWORD, **TYPED_TWICE})
    assert "Too many wrong passwords" in page.text
    assert User.objects.get().check_password(PASSWORD)
    assert "my other password" not in everything_stored()
    assert NEW_PASSWORD not in everything_stored()


@pytest.mark.parametrize(
    ("weak", "reason"),
    [
        ("eleven long", "too short"),
        ("1qaz2wsx3edc", "too common"),
        ("402918837465019", "entirely numeric"),
        ("engineer2026", "too similar"),
    ],
)
def test_a_weak_password_is_refused(client, engineer, weak, reason):
    client.force_login(engineer)
    typed = {"old_password": PASSWORD, "new_password1": weak, "new_password2": weak}
    assert reason in client.post("/account/password/", typed).text
    assert can_sign_in("engineer")


def test_a_link_sets_the_password_once_and_ends_a_lock_out(client, mailed_link):
    for _ in range(5):
        sign_in("engineer", "wrong")
    form = client.get(mailed_link)["Location"]
    assert "Sign in as engineer" in client.post(form, TYPED_TWICE, follow=True).text
    assert last_entry() == ("engineer", "Changed the password of engineer through a link.")
    assert "no longer works" in Client().get(mailed_link, follow=True).text
    assert can_sign_in("engineer", NEW_PASSWORD)


def test_the_link_is_in_no_table(mailed_link):
    stored = everything_stored()
    assert "password-reset" in stored
    assert mailed_link.split("/")[-2] not in stored


def test_a_link_expires_after_a_day(client, mailed_link, monkeypatch):
    later = datetime.now() + timedelta(hours=24, seconds=5)
    monkeypatch.setattr(PasswordResetTokenGenerator, "_now", lambda _: later)
    assert "no longer works" in client.get(mailed_link, follow=True).text


def test_a_link_stops_when_the_user_is_deactivated(client, mailed_link):
    User.objects.update(is_active=False)
    assert "no longer works" in client.get(mailed_link, follow=True).text


@pytest.mark.parametrize("user_part", ["MQ", "%00", "OTk5OTk5OTk5OTk5OTk5OTk5OTk5OTk5", "φ"])
def test_a_damaged_link_says_so(client, engineer, user_part):
    assert "no longer works" in client.get(f"/password/reset/{user_part}/abc-123/").text


def test_the_page_answers_alike_for_any_address(client, engineer, make_user, run_jobs, mailoutbox):
    make_user("gone", is_active=False)
    for name in ("engineer", "gone", "nobody"):
        page = client.post("/password/reset/", {"email": f"{name}@lab.example"}, follow=True)
        assert "If an account with a password has that address" in page.text
    run_jobs()
    assert [mail.to for mail in mailoutbox] == [["engineer@lab.example"]]


def test_asking_again_and_again_sends_one_mail(client, engineer, run_jobs, mailoutbox, monkeypatch):
    # So that the test cannot straddle the end of a period.
    monkeypatch.setattr(passwords, "SECONDS_BETWEEN_LINKS", 10**12)
    for _ in range(3):
        client.post("/password/reset/", {"email": engineer.email})
        run_jobs()
    assert len(mailoutbox) == 1


def test_the_mail_is_tried_again_when_the_mail_server_fails(
    client, engineer, run_jobs, mailoutbox, monkeypatch
):
    def refuse(*_):
        raise ConnectionRefusedError

    client.post("/password/reset/", {"email": engineer.email})
    with monkeypatch.context() as patch:
        patch.setattr(passwords, "send_mail", refuse)
        assert [job.state for job in run_jobs()] == ["queued"]
    run_jobs(retries=True)
    assert len(mailoutbox) == 1


def test_old_requests_and_sessions_are_cleared_away(client, mailed_link):
    client.get(mailed_link)
    delete_what_has_expired()
    forget_expired_sessions()
    assert (Job.objects.count(), Session.objects.count()) == (1, 1)
    long_ago = timezone.now() - timedelta(days=31)
    Job.objects.update(run_after=long_ago)
    Session.objects.update(expire_date=long_ago)
    delete_what_has_expired()
    forget_expired_sessions()
    assert (Job.objects.count(), Session.objects.count()) == (0, 0)
