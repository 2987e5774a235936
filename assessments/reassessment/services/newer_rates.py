"""The newer rates that exist for an assessment, and its document with them in place."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from assessments.display.refusals import in_words
from assessments.documents import Document, check_document
from assessments.documents.record import result_of
from assessments.filing.services import drafts
from assessments.models import Assessment, State
from assessments.services.audit_entries import log_revision
from assessments.services.locks import require_finished
from failurerates.library import Succession
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind, User
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput
from odhweb.reading.quantities import read_rate
from odhweb.sharing.transactions import short_transaction

_KEYS_THAT_TAKE_A_RATE = ("failure_rate", "unavailability", "backup_unavailability")
_MOST_FAULTS_KEPT = 5
CALCULATION_FAULTS = (InvalidInput, ArithmeticError, LookupError, RuntimeError, TypeError, ValueError)

logger = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class NewerRate:
    """The keys are equal where a document brought its own value for a key that the site published later."""

    key: str
    text: str
    new_key: str
    new_text: str


def newer_rates(used: Mapping[str, str], succession: Succession) -> list[NewerRate]:
    """`used` is a record's library. Each chain of replacements is followed to its end."""
    newest = {key: succession.newest(key) for key in sorted(used) if key in succession.rates}
    return [
        NewerRate(key, used[key], rate.key, rate.text)
        for key, rate in newest.items()
        if rate.key != key or not _same_rate(rate.text, used[key])
    ]


def _same_rate(one: str, other: str) -> bool:
    if one == other:
        return True
    (value, unit), (other_value, other_unit) = read_rate(one), read_rate(other)
    return (f"{value:.11e}", unit) == (f"{other_value:.11e}", other_unit)


def with_newer_rates(document: Document, newer: Iterable[NewerRate]) -> Document:
    """A copy that names the newer rates, in component rows and in every safeguard's unavailability."""
    new_keys = {rate.key: rate.new_key for rate in newer}

    def replaced(value: Any, name: str | None = None) -> Any:
        if isinstance(value, dict):
            return {key: replaced(item, key) for key, item in value.items()}
        if isinstance(value, list):
            return [replaced(item) for item in value]
        return new_keys.get(value, value) if name in _KEYS_THAT_TAKE_A_RATE else value

    carried = {key: text for key, text in document.get("library", {}).items() if key not in new_keys}
    return dict(replaced(document)) | {"library": carried}


def result_with(
    assessment: Assessment, newer: list[NewerRate], document: Document | None = None
) -> dict[str, Any]:
    """What the record's document, or one in its place, gives under the newer rates. Nothing is stored."""
    content = assessment.record.content
    library = content["library"] | {rate.new_key: rate.new_text for rate in newer}
    checked = check_document(with_newer_rates(document or content["document"], newer), library)
    if missed := [
        rate.key for rate in newer if rate.key != rate.new_key and rate.key in checked.library_used
    ]:
        raise InvalidInput.at((), f"{missed[0]} is used in a place where it could not be replaced.")
    return result_of(checked)


def fault_of(assessment: Assessment, error: Exception) -> str:
    """Words one of `CALCULATION_FAULTS` for users, and logs it unless it is a refusal."""
    if isinstance(error, InvalidInput):
        return "\n".join(map(in_words, error.problems[:_MOST_FAULTS_KEPT]))
    logger.error("Could not recalculate %s", assessment, exc_info=error)
    return f"The calculation failed ({type(error).__name__}). The server's log has the details."


@short_transaction
def use_newer_rates(*, user: User, assessment: Assessment, expected_version: int | None = None) -> Assessment:
    """Puts the newer rates into a draft, or into a new revision of an approved assessment."""
    require_role(user, assessment.area.division, RoleKind.ENGINEER, to="revise an assessment")
    if assessment.state not in (State.DRAFT, State.APPROVED):
        raise WrongState(
            f"{assessment} is {assessment.state}. Only a draft or an approved one can be revised."
        )
    require_finished(assessment)
    newer = newer_rates(assessment.record.content["library"], Succession())
    if not newer:
        raise WrongState(f"{assessment} uses the newest rates already.")
    tree = with_newer_rates(assessment.record.content["document"], newer)
    if assessment.state == State.APPROVED:
        draft = drafts.start_revision(user=user, area=assessment.area, tree=tree)
    else:
        version = assessment.version if expected_version is None else expected_version
        draft = drafts.save_draft(user=user, assessment=assessment, tree=tree, expected_version=version)
    changes = ", ".join(f"{rate.new_key} ({rate.new_text}) for {rate.key} ({rate.text})" for rate in newer)
    log_revision(
        user, draft, "rates-updated", f"Put newer failure rates into revision {draft.revision}: {changes}."
    )
    return draft
