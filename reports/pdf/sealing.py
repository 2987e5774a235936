"""A PAdES seal on a PDF, and its check. Neither asks any server for a time stamp or about revocation."""

import warnings
from dataclasses import replace
from io import BytesIO

from asn1crypto import keys, x509
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from cryptography.x509 import Certificate
from pypdf import PdfWriter

from odhweb.accounts.seal.keys import SealKey, UnusableKey
from reports.pdf.document import Pdf

# pyHanko imports DSA, which no seal uses, and the warning would reach each command's output.
with warnings.catch_warnings():
    warnings.filterwarnings("ignore", "DSA is deprecated")
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign import PdfSignatureMetadata, SimpleSigner, sign_pdf
    from pyhanko.sign.fields import MDPPerm, SigSeedSubFilter
    from pyhanko.sign.validation import SignatureCoverageLevel
    from pyhanko.sign.validation.generic_cms import validate_sig_integrity
    from pyhanko_certvalidator.registry import SimpleCertificateStore

FIELD_NAME = "Seal"


class BrokenSeal(Exception):
    """Its message ends a sentence that begins with the file's name."""


def sealed(pdf: Pdf, key: SealKey, reason: str) -> Pdf:
    """It certifies the file and permits no change, so that a reader flags even an added comment."""
    secret = key.private.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
    issuers = map(_converted, key.issuers)
    signer = SimpleSigner(
        signing_cert=_converted(key.certificate.x509),
        signing_key=keys.PrivateKeyInfo.load(secret),
        cert_registry=SimpleCertificateStore.from_certs(issuers),  # type: ignore[no-untyped-call]
    )
    details = PdfSignatureMetadata(
        field_name=FIELD_NAME,
        md_algorithm="sha256",
        reason=reason,
        subfilter=SigSeedSubFilter.PADES,
        certify=True,
        docmdp_permissions=MDPPerm.NO_CHANGES,
    )
    written = sign_pdf(IncrementalPdfFileWriter(BytesIO(pdf.data)), details, signer)
    return replace(pdf, data=written.getvalue())


def try_out(key: SealKey) -> None:
    """Seals an empty page and checks it, for the faults that no rule about keys foresees."""
    writer, page = PdfWriter(), BytesIO()
    writer.add_blank_page(72, 72)
    writer.write(page)
    try:
        sealed_by(sealed(Pdf(page.getvalue(), 1), key, "A trial").data)
    # With an odd certificate pyHanko raises errors of many kinds besides its own.
    except Exception as error:
        raise UnusableKey(
            f"A trial seal with the site's key failed ({error}). An administrator must replace the key."
        ) from error


def _converted(certificate: Certificate) -> x509.Certificate:
    return x509.Certificate.load(certificate.public_bytes(Encoding.DER))


def sealed_by(data: bytes) -> str:
    """The fingerprint of the certificate that sealed all of the file. Whose that is, the caller judges."""
    try:
        signatures = PdfFileReader(BytesIO(data)).embedded_regular_signatures
        if not signatures:
            raise BrokenSeal("has no seal")
        seal = signatures[0]
        is_intact, is_valid = validate_sig_integrity(
            seal.signer_info, seal.signer_cert, "data", seal.compute_digest()
        )
        is_whole = seal.evaluate_signature_coverage() == SignatureCoverageLevel.ENTIRE_FILE
    except BrokenSeal:
        raise
    # On a damaged file pyHanko raises errors of many kinds besides its own.
    except Exception as error:
        raise BrokenSeal("is damaged, or is not a PDF") from error
    if not (is_intact and is_valid and is_whole):
        raise BrokenSeal("was changed after it was sealed")
    return str(seal.signer_cert.sha256.hex())
