import pytest
from django.core.exceptions import PermissionDenied
from django.template.loader import render_to_string
from django.test import Client
from django.urls import include, path


def refused(request):
    raise PermissionDenied(*request.GET.getlist("why"))


def broken(request):
    raise RuntimeError("a detail for the log")


urlpatterns = [path("refused/", refused), path("broken/", broken), path("", include("hosting.urls"))]
pytestmark = pytest.mark.urls("tests.odhweb.accounts.test_error_pages")


@pytest.fixture
def client(viewer):
    browser = Client(raise_request_exception=False, enforce_csrf_checks=True)
    browser.force_login(viewer)
    return browser


@pytest.mark.parametrize(
    ("address", "status", "words"),
    [
        ("/refused/?why=No role in <TD>.", 403, "No role in &lt;TD&gt;."),
        ("/refused/", 403, "Your roles do not allow this."),
        ("/nowhere/", 404, "Nothing at this address"),
        ("/broken/", 500, "Something went wrong"),
    ],
)
def test_an_error_gets_the_sites_own_page(client, address, status, words):
    page = client.get(address)
    assert page.status_code == status
    assert words in page.text
    assert "a detail for the log" not in page.text


def test_an_unknown_host_gets_400_but_for_the_health_check(client):
    page = client.get("/sign-in/", HTTP_HOST="other.example")
    assert (page.status_code, "could not be read" in page.text) == (400, True)
    assert client.get("/healthz", HTTP_HOST="other.example").status_code == 200


def test_a_form_without_its_token_stores_nothing(client, viewer):
    page = client.post("/account/tokens/", {"name": "Display"})
    assert (page.status_code, "The form is out of date" in page.text) == (403, True)
    assert not viewer.tokens.exists()


def test_the_page_for_a_fault_needs_no_request_or_database():
    assert "Something went wrong" in render_to_string("500.html")


@pytest.mark.parametrize("address", ["/sign-in/", "/account/", "/nowhere/"])
def test_pages_carry_a_strict_policy(client, address):
    headers = client.get(address).headers
    policy = dict(part.strip().split(" ", 1) for part in headers["Content-Security-Policy"].split(";"))
    assert policy["default-src"] == policy["frame-ancestors"] == policy["base-uri"] == "'none'"
    assert policy["script-src"] == policy["style-src"] == policy["form-action"] == "'self'"
    assert headers["X-Content-Type-Options"] == "nosniff"
