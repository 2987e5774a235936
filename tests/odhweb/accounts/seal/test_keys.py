"""The key that a site makes, and those that it may be given."""

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa

from odhweb.accounts.seal.keys import UnusableKey, is_signed_by, make_key, site_key
from tests.odhweb.accounts.seal.authority import AUTHORITY, give_key, key_file

ONLY_ENCRYPTS = x509.KeyUsage(False, False, True, False, False, False, False, False, False)


def test_a_made_key_is_private_and_takes_any_sites_name(settings, tmp_path):
    settings.OWN_SEAL_KEY, settings.SITE_NAME = tmp_path / "new/seal-key.pem", "低温" * 40
    assert site_key() is None
    make_key()
    key = site_key()
    assert [(path.name, path.stat().st_mode & 0o077) for path in (tmp_path / "new").iterdir()] == [
        ("seal-key.pem", 0)
    ]
    assert key.certificate.name.startswith("低温低温")
    signature = key.sign(b"this")
    assert [is_signed_by(key.certificate, data, signature) for data in (b"this", b"that")] == [True, False]


@pytest.mark.parametrize("password", ["", "$ecret #1 é"])
@pytest.mark.parametrize("as_pkcs12", [False, True])
def test_a_sites_own_key_comes_with_its_issuers(settings, password, as_pkcs12):
    give_key(settings, key_file(password=password.encode(), as_pkcs12=as_pkcs12), password)
    assert (site_key().certificate.name, site_key().issuers) == ("Laboratory seal", (AUTHORITY,))


def test_a_pem_file_as_windows_and_openssl_leave_it(settings):
    give_key(settings, b"\xef\xbb\xbfBag Attributes\r\n" + key_file().replace(b"\n", b"\r\n"))
    assert site_key().certificate.name == "Laboratory seal"


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: b"", "is not a key with its certificate"),
        (lambda: key_file().partition(b"-----BEGIN PRIVATE")[0], "is not a key with its certificate"),
        (lambda: key_file(password=b"other"), "its password does not fit"),
        (lambda: key_file(password=b"other", as_pkcs12=True), "its password does not fit"),
        (
            lambda: key_file(ec.generate_private_key(ec.SECP256R1()), certificate=AUTHORITY),
            "no certificate for",
        ),
        (lambda: key_file(rsa.generate_private_key(65537, 1024)), "neither RSA of 2048 bits"),
        (lambda: key_file(ed25519.Ed25519PrivateKey.generate()), "nor ECDSA"),
        (lambda: key_file(extensions=[ONLY_ENCRYPTS]), "allows no signatures"),
    ],
)
def test_an_unfit_file_is_refused_by_name(settings, make, said):
    give_key(settings, make())
    with pytest.raises(UnusableKey, match=f"given-key, .*{said}"):
        site_key()


def test_a_named_file_is_never_done_without_nor_written_over(settings):
    path = give_key(settings)
    with pytest.raises(UnusableKey, match="ODHWEB_SEAL_KEY names"):
        make_key()
    path.unlink()
    with pytest.raises(UnusableKey, match="No such file"):
        site_key()
