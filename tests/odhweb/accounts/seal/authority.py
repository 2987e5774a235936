"""Keys and certificates as a laboratory's own authority might issue them."""

from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, PrivateFormat, pkcs12

from odhweb.accounts.seal import certificates

AUTHORITY_KEY = ec.generate_private_key(ec.SECP256R1())


def named(text):
    return x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, text)])


def certified(key, name="Laboratory seal", days=(-1, 30), extensions=()):
    first, last = (datetime.now(UTC) + timedelta(days=each) for each in days)
    builder = x509.CertificateBuilder(
        named("Laboratory authority"), named(name), key.public_key(), x509.random_serial_number(), first, last
    )
    for extension in extensions:
        builder = builder.add_extension(extension, critical=False)
    return builder.sign(AUTHORITY_KEY, hashes.SHA256())


AUTHORITY = certified(AUTHORITY_KEY, "Laboratory authority", extensions=[x509.BasicConstraints(True, None)])


def key_file(key=None, *, password=b"", as_pkcs12=False, certificate=None, **facts):
    key = key or ec.generate_private_key(ec.SECP256R1())
    certificate = certificate or certified(key, **facts)
    locked = serialization.BestAvailableEncryption(password) if password else serialization.NoEncryption()
    if as_pkcs12:
        return pkcs12.serialize_key_and_certificates(b"seal", key, certificate, [AUTHORITY], locked)
    chain = AUTHORITY.public_bytes(Encoding.PEM) + certificate.public_bytes(Encoding.PEM)
    return chain + key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, locked)


def give_key(settings, data=None, password=""):
    path = settings.MEDIA_ROOT.parent / "given-key"
    path.write_bytes(key_file() if data is None else data)
    settings.SEAL_KEY, settings.SEAL_PASSWORD = str(path), password
    return path


def earlier_certificate():
    certificate = certificates.Certificate(certified(AUTHORITY_KEY))
    certificates.keep(certificate)
    return certificate
