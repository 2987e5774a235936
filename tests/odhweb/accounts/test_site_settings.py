"""The page of site settings, and a site that sends no mail."""

import re

import pytest
from django.urls import reverse

from odhweb.accounts.models import AuditEntry, User
from tests.factories import file_approved, file_draft
from tests.reports.reading import page_size, text_of

METRIC = {"emergency_number": "3131", "units": "si", "paper": "A4"}
A4 = pytest.approx([595.3, 841.9], abs=0.1)


@pytest.fixture
def admin(client, administrator):
    client.force_login(administrator)
    return client


@pytest.fixture
def no_mail(settings):
    settings.EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"


def test_the_settings_reach_pages_and_signs_and_a_change_is_logged_once(admin, engineer, officer):
    file_approved(engineer, officer)
    for _ in range(2):
        assert admin.post("/settings/", METRIC).status_code == 302
    assert AuditEntry.objects.filter(action="site-settings-changed").count() == 1

    admin.force_login(officer)
    assert "emergency number 3131" in admin.get("/areas/LAB-1/").text
    assert admin.get(reverse("account")).context["site_units"] == "si"
    sign = admin.get("/areas/LAB-1/sign.pdf").content
    assert ("3131" in text_of(sign), sorted(page_size(sign))) == (True, A4)
    assert admin.post("/settings/", METRIC).status_code == 403


def test_the_environment_wins_and_is_not_named(admin, settings):
    admin.post("/settings/", METRIC)
    settings.SET_BY_ENVIRONMENT, settings.EMERGENCY_NUMBER = ["emergency_number"], "112"
    admin.post("/settings/", METRIC | {"emergency_number": "999", "paper": "Letter"})
    page = admin.get("/settings/")
    assert page.context["form"].initial == {"emergency_number": "112", "units": "si", "paper": "Letter"}
    assert ("set on the server" in page.text, "ODHWEB_" in page.text) == (True, False)


def test_a_number_that_is_too_long_is_refused(admin):
    page = admin.post("/settings/", METRIC | {"emergency_number": "1" * 61})
    assert (page.status_code, list(page.context["form"].errors)) == (400, ["emergency_number"])


def test_without_mail_the_administrator_is_shown_a_link_that_works(admin, no_mail):
    page = admin.post(reverse("user-add"), {"username": "technician"}, follow=True).text
    assert ("sends no mail" in page, "on its way" in page) == (True, False)
    link = re.search(r"within a day: https?://[^/]+([^\s<]+)", page)[1]
    assert AuditEntry.objects.filter(action="password-link-shown").count() == 1

    admin.logout()
    assert "Ask an administrator for a link" in admin.get(reverse("password-reset")).text
    password = "a-long-and-new-passphrase"
    admin.post(admin.get(link).url, {"new_password1": password, "new_password2": password})
    assert User.objects.get(username="technician").check_password(password)


def test_only_an_administrator_gets_a_link_and_never_their_own(
    admin, administrator, engineer, officer, no_mail
):
    assert "within a day" in admin.post(reverse("user-link", args=[engineer.pk]), follow=True).text
    assert "within a day" not in admin.post(reverse("user-link", args=[administrator.pk]), follow=True).text
    admin.force_login(officer)
    assert admin.post(reverse("user-link", args=[engineer.pk])).status_code == 403


def test_without_mail_whoever_reports_an_alarm_must_tell_the_officer(client, engineer, no_mail):
    file_draft(engineer)
    client.force_login(engineer)
    page = client.post(reverse("report-alarm", args=["LAB-1"]), {"real": "real"}, follow=True)
    assert "Tell the safety officer yourself" in page.text
