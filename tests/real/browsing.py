"""Driving Chromium."""

from contextlib import contextmanager

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.real.processes import program

DESKTOP = {"width": 1366, "height": 900}
PHONE = {"width": 390, "height": 844}


@contextmanager
def chromium():
    path = program("chromium", "chromium-browser", "google-chrome")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])
        yield browser
        browser.close()


def sign_in_with_password(page, site, username):
    page.goto(f"{site.url}/")
    page.locator("input[name=username]").fill(username)
    page.locator("input[name=password]").fill(site.passwords[username])
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert page.url == f"{site.url}/", f"{username} could not sign in."


def watch_for_errors(context, errors):
    """Appends each script error, refusal by the content security policy and failed load to `errors`."""

    def on_console(message):
        # A page that itself answers 4xx, as a refused form does, is the site at work.
        is_refusal = "status of 4" in message.text and message.location["url"] in documents
        if message.type == "error" and not is_refusal:
            errors.append(f"{message.text} ({message.location['url']})")

    documents = set()
    context.on("request", lambda request: request.is_navigation_request() and documents.add(request.url))
    context.on("console", on_console)
    context.on("weberror", lambda error: errors.append(f"Uncaught: {error.error}"))


def serious_violations(page):
    """What axe holds to be serious or critical against WCAG 2.1 AA."""
    rules = {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}
    # Preloading fetches the stylesheets again, which the page's policy may forbid.
    options = {"runOnly": rules, "resultTypes": ["violations"], "preload": False}
    return [
        f"{violation['id']}: {violation['help']}: {node['html'][:200]}"
        for violation in Axe().run(page, options=options).response["violations"]
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"][:3]
    ]
