"""Reading the site's key from its file, and making one."""

import os
import tempfile
from dataclasses import dataclass
from datetime import timedelta
from functools import lru_cache
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import ExtendedKeyUsageOID
from django.conf import settings
from django.utils import timezone

from odhweb.accounts.seal.certificates import Certificate
from odhweb.storage import sync_folder

UNSEALED = "This site has no seal key, so its notes are issued unsealed and its audit log is not signed."
_FEWEST_RSA_BITS = 2048
_NEW_RSA_BITS = 3072
# With no time stamp, a reader judges a seal by today's date. So it must outlast the area.
_LIFETIME = timedelta(days=50 * 365)
_LONGEST_NAME_BYTES = 64
_CURVES = {ec.SECP256R1.name, ec.SECP384R1.name, ec.SECP521R1.name}
# A certificate that lists its purposes serves no other (RFC 5280, 4.2.1.12).
_PURPOSES = {
    ExtendedKeyUsageOID.ANY_EXTENDED_KEY_USAGE,
    # Authorities have long issued these for signing PDFs.
    ExtendedKeyUsageOID.EMAIL_PROTECTION,
    # Signing documents: as RFC 9336, Adobe and Microsoft name it.
    *map(x509.ObjectIdentifier, ["1.3.6.1.5.5.7.3.36", "1.2.840.113583.1.1.5", "1.3.6.1.4.1.311.10.3.12"]),
}


class UnusableKey(Exception):
    """The message tells an administrator what to mend."""


@dataclass(frozen=True)
class SealKey:
    private: rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey
    certificate: Certificate
    issuers: tuple[x509.Certificate, ...]

    def sign(self, data: bytes) -> bytes:
        if isinstance(self.private, rsa.RSAPrivateKey):
            return self.private.sign(data, padding.PKCS1v15(), SHA256())
        return self.private.sign(data, ec.ECDSA(SHA256()))

    def fault_for_notes(self) -> str:
        """Why readers would reject its seal. Such a key still signs the audit log, which only we check."""
        certificate = self.certificate.x509
        first, last = self.certificate.valid_from, self.certificate.valid_until
        if not first <= timezone.now() <= last:
            return f"is valid only from {first:%Y-%m-%d} to {last:%Y-%m-%d}"
        if isinstance(self.private, ec.EllipticCurvePrivateKey) and self.private.curve.name not in _CURVES:
            return f"is on the curve {self.private.curve.name}. PDF readers need P-256, P-384 or P-521"
        if certificate.public_key_algorithm_oid == x509.PublicKeyAlgorithmOID.RSASSA_PSS:
            return "allows only RSA-PSS. A seal needs plain RSA or ECDSA"
        for extension in certificate.extensions:
            if isinstance(extension.value, x509.ExtendedKeyUsage) and _PURPOSES.isdisjoint(extension.value):
                return "has an extended key usage that does not allow signing documents"
        return ""

    def require_fit_for_notes(self) -> None:
        if fault := self.fault_for_notes():
            raise UnusableKey(f"The seal's certificate {fault}. An administrator must replace it.")


def is_signed_by(certificate: Certificate, data: bytes, signature: bytes) -> bool:
    public = certificate.x509.public_key()
    try:
        if isinstance(public, rsa.RSAPublicKey):
            public.verify(signature, data, padding.PKCS1v15(), SHA256())
        elif isinstance(public, ec.EllipticCurvePublicKey):
            public.verify(signature, data, ec.ECDSA(SHA256()))
        else:
            return False
    except InvalidSignature:
        return False
    return True


def key_path() -> Path:
    return Path(settings.SEAL_KEY or settings.OWN_SEAL_KEY).expanduser()


def site_key() -> SealKey | None:
    """Read at each use, so a new key needs no restart. A file that the site has named must be there."""
    path = key_path()
    try:
        found = _keys_in(path.read_bytes(), settings.SEAL_PASSWORD if settings.SEAL_KEY else "")
        # A renewal may have been added beside the certificate that it will replace.
        return max(found, key=lambda key: (not key.fault_for_notes(), key.certificate.valid_until))
    except OSError as error:
        if isinstance(error, FileNotFoundError) and not settings.SEAL_KEY:
            return None
        fault = f"cannot be read: {error.strerror}"
        if isinstance(error, PermissionError):
            fault += ". It must belong to the user that odhweb runs as"
    except UnusableKey as error:
        fault = str(error)
    raise UnusableKey(f"The seal key, {path.name}, {fault}. An administrator must fix that.")


@lru_cache(maxsize=1)
def _keys_in(data: bytes, password: str) -> list[SealKey]:
    """The file's key, with each of its certificates."""
    try:
        private, certificates = _contents(data, password.encode() or None)
    except (TypeError, UnsupportedAlgorithm, ValueError):
        raise UnusableKey(
            "is not a key with its certificate, in PEM or PKCS #12, or its password does not fit it"
        ) from None
    is_weak = isinstance(private, rsa.RSAPrivateKey) and private.key_size < _FEWEST_RSA_BITS
    if is_weak or not isinstance(private, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey):
        raise UnusableKey(f"is neither RSA of {_FEWEST_RSA_BITS} bits or more, nor ECDSA")
    own = [each for each in certificates if each.public_key() == private.public_key()]
    if not own:
        raise UnusableKey("holds no certificate for its private key")
    issuers = tuple(each for each in certificates if each not in own)
    if keys := [SealKey(private, Certificate(each), issuers) for each in own if _may_sign(each)]:
        return keys
    raise UnusableKey("has a certificate whose key usage allows no signatures")


def _may_sign(certificate: x509.Certificate) -> bool:
    usages = (each.value for each in certificate.extensions if isinstance(each.value, x509.KeyUsage))
    return all(usage.digital_signature or usage.content_commitment for usage in usages)


def _contents(data: bytes, password: bytes | None) -> tuple[object, list[x509.Certificate]]:
    if b"-----BEGIN " in data:
        return serialization.load_pem_private_key(data, password), x509.load_pem_x509_certificates(data)
    private, certificate, others = pkcs12.load_key_and_certificates(data, password)
    return private, [certificate, *others] if certificate else others


def make_key() -> None:
    """Puts a new key with a self-signed certificate in the data folder, in place of any that is there."""
    if settings.SEAL_KEY:
        raise UnusableKey("ODHWEB_SEAL_KEY names the site's key. Replace that file, or unset the variable.")
    private = rsa.generate_private_key(65537, _NEW_RSA_BITS)
    secret = private.private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    path = key_path()
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    # Such a file can be read by its owner alone.
    with tempfile.NamedTemporaryFile(dir=path.parent, prefix=".", delete=False) as draft:
        try:
            draft.write(secret + _self_signed(private).pem)
            draft.flush()
            os.fsync(draft.fileno())
            Path(draft.name).replace(path)
        finally:
            Path(draft.name).unlink(missing_ok=True)
    sync_folder(path.parent)


def _self_signed(private: rsa.RSAPrivateKey) -> Certificate:
    now, public = timezone.now(), private.public_key()
    # The date tells a site's keys apart in a reader's list of trusted certificates.
    ending = f" seal {now:%Y-%m-%d %H:%M:%S}"
    site = settings.SITE_NAME.encode()[: _LONGEST_NAME_BYTES - len(ending)].decode(errors="ignore")
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, site + ending)])
    only_signing = x509.KeyUsage(True, True, False, False, False, False, False, False, False)
    return Certificate(
        x509.CertificateBuilder(name, name, public, x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + _LIFETIME)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(only_signing, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(public), critical=False)
        .sign(private, SHA256())
    )
