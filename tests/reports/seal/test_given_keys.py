"""Which keys may seal: those whose seal Poppler's `pdfsig` accepts, and whose certificate allows it."""

import subprocess
from datetime import timedelta
from io import BytesIO

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding
from django.utils import timezone
from pypdf import PdfWriter

from odhweb.accounts.seal.keys import UnusableKey, site_key
from reports.pdf.document import Pdf
from reports.pdf.sealing import sealed, try_out
from reports.services.seals import tried_key
from tests.odhweb.accounts.seal.authority import certified, give_key, key_file
from tests.real.processes import program
from tests.reports.seal.test_sealed_note import pdfsig


def made_by_openssl(*kind):
    command = [
        program("openssl"),
        "req",
        "-x509",
        "-subj=/CN=Seal",
        "-nodes",
        "-keyout",
        "-",
        "-newkey",
        *kind,
    ]
    return subprocess.run(command, capture_output=True, check=True).stdout


def on_curve(name):
    return "ec", "-pkeyopt", f"ec_paramgen_curve:{name}"


@pytest.mark.processes
@pytest.mark.one_database
@pytest.mark.parametrize("kind", [["rsa:2048"], *map(on_curve, ["P-256", "P-384", "P-521"])])
def test_the_seal_of_each_kind_that_is_taken_is_valid(settings, tmp_path, kind):
    give_key(settings, made_by_openssl(*kind))
    writer, page = PdfWriter(), BytesIO()
    writer.add_blank_page(100, 100)
    writer.write(page)
    (tmp_path / "sealed.pdf").write_bytes(sealed(Pdf(page.getvalue(), 1), tried_key(), "Test").data)
    assert "Signature is Valid" in pdfsig(tmp_path / "sealed.pdf")


@pytest.mark.parametrize("curve", [ec.BrainpoolP256R1, ec.SECP256K1, ec.SECP192R1, ec.SECP224R1])
def test_other_curves_are_refused(settings, curve):
    give_key(settings, key_file(ec.generate_private_key(curve())))
    with pytest.raises(UnusableKey, match=f"curve {curve.name}. PDF readers need P-256"):
        tried_key()


def test_rsa_pss_is_refused_by_name_and_would_fail_its_trial(settings):
    give_key(settings, made_by_openssl("rsa-pss", "-pkeyopt", "rsa_keygen_bits:2048"))
    with pytest.raises(UnusableKey, match="allows only RSA-PSS"):
        tried_key()
    with pytest.raises(UnusableKey, match="trial seal"):
        try_out(site_key())


def test_a_certificate_that_lists_its_purposes_must_list_documents(settings):
    server, documents = map(x509.ObjectIdentifier, ["1.3.6.1.5.5.7.3.1", "1.3.6.1.5.5.7.3.36"])
    give_key(settings, key_file(extensions=[x509.ExtendedKeyUsage([server, documents])]))
    assert tried_key()
    give_key(settings, key_file(extensions=[x509.ExtendedKeyUsage([server])]))
    with pytest.raises(UnusableKey, match="extended key usage"):
        tried_key()


def test_a_renewal_takes_over_on_its_first_day(settings, monkeypatch):
    key = ec.generate_private_key(ec.SECP256R1())
    renewal = certified(key, "Renewal", days=(10, 400)).public_bytes(Encoding.PEM)
    give_key(settings, key_file(key, name="Present") + renewal)
    assert tried_key().certificate.name == "Present"
    later = timezone.now() + timedelta(days=11)
    monkeypatch.setattr(timezone, "now", lambda: later)
    assert site_key().certificate.name == "Renewal"
