"""Settings are read once, so these tests load the file afresh or start a process."""

import re
import runpy

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.test import Client

from odhweb.settings import environment, security
from tests.cast import PASSWORD
from tests.real.processes import odhweb

PRODUCTION = {
    "ODHWEB_PRODUCTION": "true",
    "ODHWEB_SECRET_KEY": "only-for-tests-" * 4,
    "ODHWEB_ALLOWED_HOSTS": "odh.lab.example, odh2.lab.example",
}
SIGN_ON = {
    "ODHWEB_OIDC_ISSUER": "https://login.lab.example",
    "ODHWEB_OIDC_CLIENT_ID": "odhweb",
    "ODHWEB_OIDC_CLIENT_SECRET": "only-for-tests",
}


@pytest.fixture
def read_settings(monkeypatch):
    def read(**variables):
        monkeypatch.setattr(environment.env, "ENVIRON", variables)
        return {name: value for name, value in runpy.run_path(security.__file__).items() if name.isupper()}

    return read


@pytest.fixture
def behind_proxy(read_settings, settings, db):
    for name, value in read_settings(**PRODUCTION, ODHWEB_SITE_URL="https://odh.lab.example:8443").items():
        setattr(settings, name, value)
    return Client(enforce_csrf_checks=True, HTTP_HOST="odh.lab.example", HTTP_X_FORWARDED_PROTO="https")


@pytest.mark.processes
def test_the_deployment_check_is_clean(tmp_path):
    finished = odhweb("check", "--deploy", "--fail-level", "WARNING", cwd=tmp_path, **PRODUCTION, **SIGN_ON)
    assert (finished.returncode, finished.stderr) == (0, "")
    assert "no issues (0 silenced)" in finished.stdout


@pytest.mark.processes
@pytest.mark.parametrize("command", [["serve", "--port", "0"], ["migrate"]])
def test_production_does_not_start_without_a_key_and_hosts(tmp_path, command):
    finished = odhweb(*command, cwd=tmp_path, ODHWEB_PRODUCTION="true")
    assert finished.returncode == 1
    assert re.fullmatch(r"odhweb: .*ODHWEB_SECRET_KEY.*ODHWEB_ALLOWED_HOSTS.*\n", finished.stderr)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ODHWEB_SECRET_KEY", ""),
        ("ODHWEB_SECRET_KEY", "change-me"),
        ("ODHWEB_SECRET_KEY", "ab" * 40),
        ("ODHWEB_ALLOWED_HOSTS", " , "),
        ("ODHWEB_ALLOWED_HOSTS", "*"),
        ("ODHWEB_ALLOWED_HOSTS", "https://odh.lab.example"),
        ("ODHWEB_PRODUCTION", "ture"),
        ("ODHWEB_PROXIES", "-1"),
        ("ODHWEB_API_READS_PER_MINUTE", "100/min"),
        ("ODHWEB_OIDC_ISSUER", "http://login.lab.example"),
        ("ODHWEB_OIDC_CLIENT_SECRET", ""),
    ],
)
def test_an_unsafe_or_mistyped_setting_is_named(read_settings, name, value):
    with pytest.raises(ImproperlyConfigured, match=name):
        read_settings(**PRODUCTION | SIGN_ON | {name: value})


def test_a_trial_believes_no_proxy_and_answers_only_this_machine(read_settings):
    trial = read_settings()
    assert (trial["SECURE_PROXY_SSL_HEADER"], trial["ALLOWED_HOSTS"]) == (None, ["127.0.0.1", "localhost"])


def test_signing_in_through_a_proxy_that_ends_tls(behind_proxy, engineer):
    form = behind_proxy.get("/sign-in/")
    assert "max-age=31536000" in form["Strict-Transport-Security"]
    typed = {"username": "engineer", "password": PASSWORD, "csrfmiddlewaretoken": form.context["csrf_token"]}
    assert behind_proxy.post("/sign-in/", typed, HTTP_ORIGIN="https://other.example").status_code == 403
    answer = behind_proxy.post("/sign-in/", typed, HTTP_ORIGIN="https://odh.lab.example:8443")
    assert answer["Location"] == "/"
    assert [answer.cookies["sessionid"][flag] for flag in ("secure", "httponly")] == [True, True]
    assert answer.cookies["csrftoken"]["secure"]


def test_plain_http_is_redirected_but_for_the_health_check(behind_proxy):
    plain = Client(HTTP_HOST="odh2.lab.example")
    assert plain.get("/sign-in/")["Location"] == "https://odh2.lab.example/sign-in/"
    assert plain.get("/healthz", HTTP_HOST="127.0.0.1:8000").status_code == 200
