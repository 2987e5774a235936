"""Each certificate that the site has sealed with. They stay in file storage, so old seals outlive a key."""

from dataclasses import dataclass
from datetime import datetime

from cryptography import x509
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

_FOLDER = "seal/certificates"


@dataclass(frozen=True)
class Certificate:
    x509: x509.Certificate

    @property
    def fingerprint(self) -> str:
        return self.x509.fingerprint(SHA256()).hex()

    @property
    def name(self) -> str:
        names = self.x509.subject.get_attributes_for_oid(x509.NameOID.COMMON_NAME)
        return str(names[0].value) if names else self.x509.subject.rfc4514_string()

    @property
    def valid_from(self) -> datetime:
        return self.x509.not_valid_before_utc

    @property
    def valid_until(self) -> datetime:
        return self.x509.not_valid_after_utc

    @property
    def pem(self) -> bytes:
        return self.x509.public_bytes(Encoding.PEM)

    def __str__(self) -> str:
        return f"“{self.name}”, SHA-256 {self.fingerprint}"


def names_in(folder: str) -> list[str]:
    """In order, and without any file that is still being written."""
    try:
        _, names = default_storage.listdir(folder)
    except FileNotFoundError:
        return []
    return [f"{folder}/{name}" for name in sorted(names) if not name.startswith(".")]


def known_certificates() -> dict[str, Certificate]:
    """By fingerprint, oldest first. A damaged file counts as absent, and what it sealed then says so."""
    found = []
    for name in names_in(_FOLDER):
        with default_storage.open(name) as file:
            try:
                found.append(Certificate(x509.load_pem_x509_certificate(file.read())))
            except ValueError:
                continue
    return {each.fingerprint: each for each in sorted(found, key=lambda each: each.valid_from)}


def storage_name(fingerprint: str) -> str:
    return f"{_FOLDER}/{fingerprint}.pem"


def keep(certificate: Certificate) -> None:
    if certificate.fingerprint not in known_certificates():
        default_storage.save(storage_name(certificate.fingerprint), ContentFile(certificate.pem))
