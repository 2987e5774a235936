"""The seal key at a site's start, and on the way from a trial to production."""

import pytest
from cryptography.hazmat.primitives.asymmetric import ec
from django.core.management import call_command

from hosting.backup.saving import write_backup
from hosting.management.commands import serve
from odhweb.accounts import audit
from odhweb.accounts.seal.checkpoints import sign_log, signing_summary
from tests.odhweb.accounts.seal.authority import give_key, key_file
from tests.real.processes import odhweb


@pytest.fixture
def start(db, settings, tmp_path, monkeypatch, capsys):
    """Runs `serve` as far as its greeting, which it returns."""
    settings.OWN_SEAL_KEY = tmp_path / "seal-key.pem"
    monkeypatch.setenv("ODHWEB_SITE_URL", settings.SITE_URL)
    monkeypatch.setattr(serve, "call_command", lambda *_, **__: None)
    monkeypatch.setattr(serve, "serve", lambda listener, when_ready: when_ready())
    return lambda: call_command("serve", "--port", "0") or capsys.readouterr().out


def test_a_trial_makes_its_key_once(start, settings):
    assert "sealed with a new key" in start()
    key = settings.OWN_SEAL_KEY.read_bytes()
    assert ("new key" in start(), settings.OWN_SEAL_KEY.read_bytes()) == (False, key)


def test_production_starts_without_a_key_and_says_so(start, settings):
    settings.PRODUCTION = True
    assert "notes are issued unsealed" in start()
    assert not settings.OWN_SEAL_KEY.exists()
    call_command("seal", "--new-key")
    assert "unsealed" not in start()


def test_a_damaged_key_is_named_and_not_replaced(start, settings):
    settings.OWN_SEAL_KEY.write_text("damaged")
    assert "No note can be issued. The seal key, seal-key.pem, " in start()
    assert settings.OWN_SEAL_KEY.read_text() == "damaged"


def test_a_site_with_a_key_that_readers_reject_starts_says_so_and_signs_its_log(start, settings):
    give_key(settings, key_file(ec.generate_private_key(ec.BrainpoolP256R1())))
    assert "No note can be issued. The seal's certificate is on the curve brainpoolP256r1" in start()
    audit.log(user=None, action="noted", summary="First.")
    sign_log()
    assert ("cover the log" in signing_summary(), "brainpoolP256r1" in signing_summary()) == (True, True)


@pytest.mark.processes
def test_a_restored_site_checks_its_checkpoints_without_the_key(transactional_db, settings, tmp_path):
    give_key(settings)
    audit.log(user=None, action="noted", summary="First.")
    sign_log()
    write_backup(tmp_path / "trial.zip")
    restored = odhweb("restore", tmp_path / "trial.zip", "--data", tmp_path / "restored")
    assert (restored.returncode, restored.stderr) == (0, "")
    assert "cover the log to entry 2" in restored.stdout
    assert "notes are issued unsealed" in restored.stdout
