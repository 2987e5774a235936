"""Every page, as each role, as another division's officer, and as nobody."""

from collections import defaultdict

import pytest
from django.db import transaction
from django.urls import URLResolver, get_resolver, resolve

from odhweb.accounts.models import AuditEntry
from reports.validation import validate
from reports.validation.pdf import report_pdf
from tests.assessments.views.routes import RESUMING, ROLES, SIGN_ON, TABLE, file_targets


def views_of(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern).removeprefix("^" if prefix else "")
        if isinstance(pattern, URLResolver):
            yield from views_of(pattern.url_patterns, route)
        elif not route.startswith("api/"):
            yield route


def test_the_table_has_every_page():
    samples = defaultdict(lambda: 1, drawing="0" * 64)
    in_table = {resolve(url.format_map(samples).partition("?")[0]).route for _, url, _ in TABLE}
    assert in_table == set(views_of(get_resolver().url_patterns)) - SIGN_ON - RESUMING


@pytest.fixture(scope="module")
def validation():
    """The report and its PDF are the same for every role, and take seconds."""
    report = validate()
    return report, report_pdf(report)


@pytest.fixture
def outcomes(client, engineer, officer, request, validation, monkeypatch):
    """For one role: each row of the table, its audience, and whether the role was let in."""
    report, pdf = validation
    monkeypatch.setattr("reports.views.validation.validate", lambda: report)
    monkeypatch.setattr("reports.validation.pdf.report_pdf", lambda _: pdf)
    targets = file_targets(engineer, officer)

    def attempt(user, method, url):
        if user:
            client.force_login(user)
            # The editor's scripts say whose typing they carry.
            client.defaults["HTTP_X_EDITOR"] = str(user.pk)
        with transaction.atomic():
            entries = AuditEntry.objects.count()
            response = client.get(url) if method == "GET" else client.post(url, {"thread": targets["thread"]})
            has_changed = AuditEntry.objects.count() != entries
            transaction.set_rollback(True)
        assert response.status_code < 500, url
        assert response.status_code != 405, url
        sent_to_sign_in = response.get("Location", "").startswith("/sign-in/?next=")
        is_refused = sent_to_sign_in or response.status_code in (401, 403, 404)
        assert not (is_refused and has_changed), url
        return not is_refused

    def for_role(role):
        user = None if role == "nobody" else request.getfixturevalue(role)
        return [
            (method, url, who, attempt(user, method, url.format(**targets))) for method, url, who in TABLE
        ]

    return for_role


@pytest.mark.parametrize("role", ROLES)
@pytest.mark.slow
def test_each_role_may_do_what_the_table_says(outcomes, role):
    wrong = [
        f"{method} {url}: {'let in' if let_in else 'refused'}"
        for method, url, who, let_in in outcomes(role)
        if let_in != (role in who)
    ]
    assert not wrong, "\n".join(wrong)


@pytest.mark.slow
def test_the_public_setting_opens_an_areas_status_and_nothing_else(outcomes, settings):
    settings.PUBLIC_STATUS = True
    opened = [url for _, url, who, let_in in outcomes("nobody") if let_in and "nobody" not in who]
    assert sorted(opened) == [
        "/areas/APPROVED/",
        "/areas/PAPER/",
        "/areas/TESTED/",
        "/areas/WATCHED/",
        "/in-force/{approved}/",
    ]
