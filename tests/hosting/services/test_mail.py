"""Mail through a real SMTP server on loopback, with the settings that ODHWEB_EMAIL_URL gives."""

import email
import email.policy
import ssl
import subprocess
from contextlib import ExitStack
from urllib.parse import quote

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from assessments.services.notices import to_person
from odhweb.jobs import Job
from odhweb.settings.environment import env
from tests.real.processes import free_port, program

pytestmark = [
    pytest.mark.processes,
    pytest.mark.one_database,
    pytest.mark.filterwarnings("ignore:Session.login_data"),
]

USER, PASSWORD = "odh@lab.example", "a+b/c@d #1"
SUBJECT, BODY = "Hall « Süd » 氧 is class 2 " * 4, "φ is 10⁻⁵.\n.\n" + "long " * 400


class Mailbox:
    def __init__(self):
        self.messages, self.refusals = [], []

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        if self.refusals:
            return self.refusals.pop()
        self.messages.append(envelope)
        return "250 OK"


@pytest.fixture
def mail_server(settings, tmp_path, monkeypatch):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    making = "req -x509 -subj=/CN=Mail -addext subjectAltName=IP:127.0.0.1 -nodes -newkey rsa:2048"
    command = [program("openssl"), *making.split(), "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    monkeypatch.setattr("socket.getfqdn", lambda *_: "localhost")
    tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    tls.load_cert_chain(certificate, key)
    by_scheme = {
        "smtp": {"auth_require_tls": False},
        "smtp+tls": {"tls_context": tls, "require_starttls": True},
        "smtp+ssl": {"ssl_context": tls, "auth_require_tls": False},
    }

    def check(server, session, envelope, mechanism, login):
        return AuthResult(success=login == (USER.encode(), PASSWORD.encode()), handled=False)

    def start(scheme, password=PASSWORD):
        mailbox, port = Mailbox(), free_port()
        server = Controller(mailbox, "127.0.0.1", port, authenticator=check, **by_scheme[scheme])
        server.start()
        stack.callback(server.stop)
        login = f"{quote(USER, safe='')}:{quote(password, safe='+')}"
        for name, value in env.email_url_config(f"{scheme}://{login}@127.0.0.1:{port}").items():
            setattr(settings, name, value)
        return mailbox

    with ExitStack() as stack:
        yield start


@pytest.fixture
def send(engineer, run_jobs):
    def send_one():
        engineer.email = "o'neill+odh@lab.example"
        to_person(engineer, SUBJECT, BODY, "/")
        run_jobs()
        return Job.objects.get(kind="notice")

    return send_one


@pytest.mark.parametrize("scheme", ["smtp", "smtp+tls", "smtp+ssl"])
def test_a_notice_arrives_as_it_was_written(mail_server, send, scheme):
    mailbox = mail_server(scheme)
    assert send().error == ""
    (envelope,) = mailbox.messages
    message = email.message_from_bytes(envelope.content, policy=email.policy.default)
    assert envelope.rcpt_tos == ["o'neill+odh@lab.example"]
    assert message["Subject"].strip() == f"[odhweb] {SUBJECT.strip()}"
    assert message.get_content().replace("\r\n", "\n").startswith(BODY.strip())


def test_a_message_that_is_put_off_is_sent_again_once(mail_server, send, run_jobs):
    mailbox = mail_server("smtp+tls")
    mailbox.refusals.append("451 Try later")
    assert "Try later" in send().error
    run_jobs(retries=True)
    assert len(mailbox.messages) == 1


@pytest.mark.parametrize(
    ("fault", "said"), [("password", "535"), ("certificate", "certificate verify failed")]
)
def test_a_wrong_password_or_an_unknown_certificate_is_named(mail_server, send, monkeypatch, fault, said):
    mailbox = mail_server("smtp+tls", "wrong" if fault == "password" else PASSWORD)
    if fault == "certificate":
        monkeypatch.delenv("SSL_CERT_FILE")
    job = send()
    assert (job.state, said in job.error, mailbox.messages) == ("queued", True, []), job.error
