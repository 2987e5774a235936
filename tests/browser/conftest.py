"""Chromium on a real `odhweb serve --demo`. All tests share the site: each files areas of its own."""

import pytest

from tests.real import browsing
from tests.real.databases import suites_database
from tests.real.site import Site


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    with suites_database() as database, Site(tmp_path_factory.mktemp("site"), **database) as running:
        yield running


# Not for the whole session: while Playwright's event loop runs, Django refuses to use the database.
@pytest.fixture(scope="module")
def browser():
    with browsing.chromium() as started:
        yield started


@pytest.fixture
def allowed_errors():
    """A test that causes a console error on purpose appends a part of its text."""
    return []


@pytest.fixture
def new_page(site, browser, allowed_errors):
    """Opens a page with cookies of its own. The test fails if any page reported an error."""
    contexts, errors = [], []

    def open_page(**options):
        context = browser.new_context(**{"base_url": site.url, "viewport": browsing.DESKTOP} | options)
        context.set_default_timeout(60_000)
        browsing.watch_for_errors(context, errors)
        contexts.append(context)
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert [error for error in errors if not any(part in error for part in allowed_errors)] == []


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def sign_in(site):
    """`sign_in(page, "officer")` goes through the form, and ends on the first page."""

    def sign_in_as(page, username):
        page.context.clear_cookies()
        browsing.sign_in_with_password(page, site, username)
        return page

    return sign_in_as


@pytest.fixture
def assert_accessible():
    def check(page):
        assert browsing.serious_violations(page) == [], page.url

    return check
