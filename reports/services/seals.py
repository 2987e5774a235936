"""The seal of an issued note: which key gives it, and whether a file bears the site's."""

import logging
from collections.abc import Mapping

from odhweb.accounts.seal import checkpoints
from odhweb.accounts.seal.certificates import Certificate
from odhweb.accounts.seal.keys import UNSEALED, SealKey, UnusableKey, site_key
from reports.note.subject import Subject
from reports.pdf.document import CannotPrint, Pdf

logger = logging.getLogger(__name__)


def tried_key() -> SealKey | None:
    """The site's key, if it has one. Raises `UnusableKey` unless it gives a seal that holds."""
    key = site_key()
    if key:
        from reports.pdf.sealing import try_out  # Slow to load.

        key.require_fit_for_notes()
        try_out(key)
    return key


def key_for_issuing() -> SealKey | None:
    """A note is issued once, so it waits while the site has a key that cannot be used."""
    try:
        key = tried_key()
    except UnusableKey as error:
        raise CannotPrint(str(error)) from error
    if key is None:
        logger.warning("%s `odhweb seal --new-key` makes one.", UNSEALED)
    return key


def with_seal(pdf: Pdf, subject: Subject, key: SealKey) -> Pdf:
    from reports.pdf.sealing import sealed

    checkpoints.take_into_use(key)
    return sealed(pdf, key, f"Issued as {subject.number}, revision {subject.revision}")


def sign_log_after_issue() -> None:
    """The note stands whatever happens here. The periodic job tries again, and fails where it is seen."""
    try:
        checkpoints.sign_log()
    except (checkpoints.LogNotSigned, UnusableKey) as error:
        logger.error("The audit log was not signed. %s", error)


def seal_verdict(data: bytes, known: Mapping[str, Certificate]) -> Certificate | str:
    """The site's certificate that sealed this very file, or else what is wrong with the file."""
    from reports.pdf.sealing import BrokenSeal, sealed_by

    try:
        fingerprint = sealed_by(data)
    except BrokenSeal as error:
        return str(error)
    return known.get(fingerprint) or f"was sealed with a certificate that is not this site's, {fingerprint}"
