"""Signed statements of where the audit log stood.

They are files, since whoever rebuilt the chain could delete rows too. An entry's hash covers all before it,
so the newest checkpoint vouches for the whole log, and older ones say from which day it differs.
"""

import json
from base64 import b64decode, b64encode
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass
from datetime import timedelta
from itertools import pairwise

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone

from odhweb.accounts import audit
from odhweb.accounts.models import AuditEntry
from odhweb.accounts.seal import certificates
from odhweb.accounts.seal.certificates import Certificate, known_certificates, names_in
from odhweb.accounts.seal.keys import UNSEALED, SealKey, UnusableKey, is_signed_by, site_key
from odhweb.canonical import canonical_json

FOLDER = "seal/checkpoints"
SET_ASIDE_FOLDER = "seal/set-aside"
KEY_ACTION = "seal-key"
# Earlier ones are thinned to the last of each day.
_ALL_KEPT_FOR = timedelta(hours=1)
_TIME_IN_NAME = "%Y%m%dT%H%M%SZ"


class LogNotSigned(Exception):
    """A signature now would vouch for an altered log."""


@dataclass(frozen=True)
class Checkpoint:
    sequence: int
    hash: str
    at: str
    certificate: str
    format: str = "odh-checkpoint/1"

    @property
    def signed_bytes(self) -> bytes:
        return canonical_json(asdict(self)).encode()


def checkpoint_names() -> list[str]:
    """In the order of the log."""
    return names_in(FOLDER)


def take_into_use(key: SealKey) -> None:
    """Call it before the key signs anything."""
    certificate = key.certificate
    certificates.keep(certificate)
    subject = f"certificate {certificate.fingerprint}"
    if not AuditEntry.objects.filter(action=KEY_ACTION, subject=subject).exists():
        audit.log(user=None, action=KEY_ACTION, summary=f"Began to seal with {certificate}.", subject=subject)


def sign_log() -> None:
    """Signs the log's end if it has moved. Call it outside any transaction, whose entries might not last."""
    key = site_key()
    if key is None:
        return
    names, known = checkpoint_names(), known_certificates()
    # A site with an empty log must stay empty, or no backup could be restored into it.
    if not names and not AuditEntry.objects.exists():
        return
    if fault := next(_faults(names[-1:], known), None):
        raise LogNotSigned(fault)
    previous = _read(names[-1], known) if names else None
    take_into_use(key)
    last = _end_of_chain(previous)
    if last is None:
        return
    now = timezone.now()
    made = Checkpoint(
        last.sequence, last.hash, now.isoformat(timespec="seconds"), key.certificate.fingerprint
    )
    text = json.dumps(asdict(made) | {"signature": b64encode(key.sign(made.signed_bytes)).decode()}, indent=1)
    default_storage.save(
        f"{FOLDER}/{made.sequence:012}-{now:{_TIME_IN_NAME}}.json", ContentFile(text.encode())
    )
    _thin_out(names)


def _end_of_chain(previous: Checkpoint | None) -> AuditEntry | None:
    """The last entry after the checkpoint, if each follows from the one before."""
    sequence, last_hash = (previous.sequence, previous.hash) if previous else (0, "")
    entry = None
    for entry in AuditEntry.objects.filter(sequence__gt=sequence).iterator():
        if (entry.sequence, entry.previous_hash, entry.hash) != (
            sequence + 1,
            last_hash,
            entry.computed_hash(),
        ):
            raise LogNotSigned(f"The audit log's chain is broken at entry {entry.sequence}.")
        sequence, last_hash = entry.sequence, entry.hash
    return entry


def _thin_out(names: list[str]) -> None:
    recent = f"{timezone.now() - _ALL_KEPT_FOR:{_TIME_IN_NAME}}"
    for name, following in pairwise(names):
        time, next_time = name.partition("-")[2], following.partition("-")[2]
        if next_time < recent and time.partition("T")[0] == next_time.partition("T")[0]:
            default_storage.delete(name)


def _read(name: str, known: Mapping[str, Certificate]) -> Checkpoint | None:
    """None unless one of the site's keys signed it."""
    with default_storage.open(name) as file:
        text = file.read()
    try:
        facts = dict(json.loads(text))
        signature = b64decode(facts.pop("signature"))
        found = Checkpoint(**facts)
        return found if is_signed_by(known[found.certificate], found.signed_bytes, signature) else None
    except (KeyError, TypeError, ValueError):
        return None


def _faults(names: Iterable[str], known: Mapping[str, Certificate]) -> Iterator[str]:
    for name in names:
        try:
            found = _read(name, known)
        except FileNotFoundError:
            # It has just been thinned out.
            continue
        if found is None:
            yield f"The checkpoint {name} is damaged, or was not signed by a key of this site."
        elif not AuditEntry.objects.filter(sequence=found.sequence, hash=found.hash).exists():
            yield (
                f"The audit log was rebuilt or cut short: its entry {found.sequence} "
                f"is not the one that was signed at {found.at}."
            )


def checkpoint_faults() -> Iterator[str]:
    """A rebuilt chain differs from every later checkpoint too, so only the first is named."""
    found = _faults(checkpoint_names(), known_certificates())
    if first := next(found, None):
        yield first + (" Later checkpoints fail too." if next(found, None) else "")


def set_aside_failing(reason: str) -> int:
    """For a log that an administrator knows to differ, as after going back to an older database."""
    known = known_certificates()
    failing = {name: fault for name in checkpoint_names() for fault in _faults([name], known)}
    if failing:
        audit.log(
            user=None,
            action="checkpoints-set-aside",
            summary=f"Accepted the audit log against its checkpoints: {reason}",
            details={"faults": failing},
        )
    for name in failing:
        with default_storage.open(name) as file:
            default_storage.save(name.replace(FOLDER, SET_ASIDE_FOLDER), ContentFile(file.read()))
        default_storage.delete(name)
    return len(failing)


def coverage() -> str:
    names, known = checkpoint_names(), known_certificates()
    if not names:
        return "No checkpoint covers the log."
    last = _read(names[-1], known)
    if last is None:
        return "The last checkpoint is damaged."
    since = _read(names[0], known) or last
    return (
        f"Checkpoints from {since.at[:10]} on cover the log to entry {last.sequence}, "
        f"the last by the certificate {last.certificate[:16]}."
    )


def signing_summary() -> str:
    """How far the log is signed, and why it will be signed no further, if so."""
    sentences = [coverage()]
    if set_aside := names_in(SET_ASIDE_FOLDER):
        sentences.append(f"Checkpoints that an administrator set aside: {len(set_aside)}.")
    try:
        if key := site_key():
            key.require_fit_for_notes()
        else:
            sentences.append(UNSEALED)
    except UnusableKey as error:
        sentences.append(str(error))
    return " ".join(sentences)
