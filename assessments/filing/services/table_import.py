"""Putting the rows of a component table into a draft."""

from assessments.documents import Checked, Document
from assessments.documents.tables import ComponentTable, join_table
from assessments.filing.services.drafts import save_draft
from assessments.models import Assessment, State
from assessments.services.audit_entries import log_revision
from assessments.services.locks import require_finished
from assessments.services.records import document_of
from assessments.services.standards import site_library
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind, User
from odhweb.errors import WrongState
from odhweb.reading.wording import counted
from odhweb.sharing.transactions import short_transaction


def require_importable(*, user: User, assessment: Assessment) -> None:
    require_role(user, assessment.area.division, RoleKind.ENGINEER, to="import a table")
    if assessment.state != State.DRAFT:
        raise WrongState(f"The state of {assessment} is {assessment.state}. Only a draft can be edited.")
    require_finished(assessment)


def with_table(assessment: Assessment, table: ComponentTable, *, append: bool) -> Checked:
    """What the draft would become. Stores nothing."""
    return join_table(document_of(assessment), table, site_library(), append=append)


def import_table(
    *,
    user: User,
    assessment: Assessment,
    table: ComponentTable,
    file_name: str,
    append: bool,
    expected_version: int,
) -> Assessment:
    """All of the rows or none. The audit entry keeps what was assumed in reading them."""
    require_importable(user=user, assessment=assessment)
    tree = with_table(assessment, table, append=append).document
    where = "after" if append else "in place of"
    summary = f"Imported {counted(len(table.rows), 'row')} of {file_name} {where} the components."
    return _save(user, assessment, tree, expected_version, summary, table.notes)


@short_transaction
def _save(
    user: User, assessment: Assessment, tree: Document, version: int, summary: str, notes: list[str]
) -> Assessment:
    draft = save_draft(user=user, assessment=assessment, tree=tree, expected_version=version)
    log_revision(user, draft, "imported", summary, notes=notes)
    return draft
