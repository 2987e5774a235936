"""Keeping, deleting and adopting the alternatives beside a revision."""

from collections.abc import Mapping, Sequence

from django.db import transaction

from assessments.documents import Document
from assessments.documents.checking import walk
from assessments.documents.editing.unfinished import as_stored
from assessments.documents.variants.changes import Change, Changed
from assessments.documents.variants.checking import MOST_CHANGES, checked_changes
from assessments.documents.variants.comparing import as_written, changes_between, without_was
from assessments.documents.variants.wording import fault_in_words
from assessments.filing.services import drafts
from assessments.filing.services.variants.comparison import Comparison
from assessments.models import LIVE_STATES, Alternative, Assessment, State
from assessments.services.audit_entries import log_revision
from assessments.services.locks import locked_assessment, require_finished, require_version
from assessments.services.neighbours import with_neighbours
from assessments.services.texts import checked_line, checked_text
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind, User
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput, Problem
from odhweb.sharing.long_work import long_work
from odhweb.sharing.transactions import short_transaction

MOST_ALTERNATIVES = 8
_LONGEST_NAME = 200


def _locked(user: User, assessment: Assessment) -> Assessment:
    require_role(user, assessment.area.division, RoleKind.ENGINEER, to="keep alternatives")
    if assessment.state not in LIVE_STATES:
        raise WrongState(f"{assessment} is {assessment.state}, so its alternatives stay as they are.")
    return locked_assessment(assessment, State(assessment.state), to="given alternatives")


def _as_it_is(base: Assessment, alternative: Alternative) -> Alternative:
    current = base.alternatives.filter(pk=alternative.pk).first()
    if current is None:
        raise WrongState(f"The alternative “{alternative.name}” was deleted or adopted meanwhile.")
    return current


@short_transaction
def keep_alternative(
    *,
    user: User,
    assessment: Assessment,
    name: str,
    changes: object,
    remark: str = "",
    in_note: bool = False,
    replacing: Alternative | None = None,
) -> Alternative:
    """Changes that do not yet agree with the rest are kept, since the next one may mend that."""
    base = _locked(user, assessment)
    kept = _as_it_is(base, replacing) if replacing else Alternative(assessment=base)
    others = base.alternatives.exclude(pk=kept.pk)
    if not replacing and others.count() >= MOST_ALTERNATIVES:
        raise WrongState(f"A revision has at most {MOST_ALTERNATIVES} alternatives. Delete one first.")
    kept.name = checked_line(name, ("name",), if_empty="Name the alternative, such as “Second fan”.")
    if others.filter(name=kept.name).exists():
        raise InvalidInput.at(("name",), "Another alternative has this name.")
    if in_note and not kept.in_note and base.state != State.DRAFT:
        raise WrongState(f"The note of {base} is fixed by its record. Only a draft's takes an alternative.")
    checked = checked_changes(changes, most=max(MOST_CHANGES, len(kept.changes)))
    _require_sound(Comparison(base.record.content), checked, kept.changes, user)
    if base.state == State.DRAFT and (in_note or kept.in_note):
        # Whoever writes a part of the record may not sign it.
        base.editors.add(user)
    kept.remark, kept.changes = checked_text(remark, ("remark",)), checked
    kept.in_note, kept.updated_by = in_note, user
    kept.save()
    verb = "Changed" if replacing else "Added"
    summary = f"{verb} the alternative “{kept.name}” beside revision {base.revision}."
    log_revision(user, base, "alternative-kept", summary)
    return kept


@long_work
def _reading_problems(tree: Document, library: Mapping[str, str]) -> list[Problem]:
    return walk(tree, library).reading.problems


def _require_sound(base: Comparison, changes: list[Change], before: Sequence[Change], user: User) -> None:
    """Of what is new. What an edit of the base has broken must not stop its own mending."""
    new = [index for index, change in enumerate(changes) if change not in before]
    if not new:
        return
    changed = Changed(base.document, changes)
    problems = [
        Problem(("changes", at), changed.outcomes[at].why_not) for at in new if changed.outcomes[at].why_not
    ]

    def unreadable(made: Changed) -> list[str]:
        found = _reading_problems(with_neighbours(made.tree, user), base.library)
        return [fault_in_words(made.tree, problem) for problem in found]

    known = unreadable(Changed(base.document, before))
    problems += [Problem(("changes",), fault) for fault in unreadable(changed) if fault not in known]
    if problems:
        raise InvalidInput(problems)


@transaction.atomic
def delete_alternative(*, user: User, alternative: Alternative) -> None:
    base = _locked(user, alternative.assessment)
    _as_it_is(base, alternative).delete()
    summary = f"Deleted the alternative “{alternative.name}” beside revision {base.revision}."
    log_revision(user, base, "alternative-deleted", summary)


@short_transaction
def adopt(*, user: User, alternative: Alternative, expected_version: int | None = None) -> Assessment:
    """Into the draft, or a new revision of an approved one. The design before becomes an alternative."""
    base = _locked(user, alternative.assessment)
    require_version(base, expected_version)
    adopted, comparison = _as_it_is(base, alternative), Comparison(base.record.content)
    if base.state == State.SUBMITTED:
        raise WrongState(f"{base} is under review. Withdraw it to adopt an alternative.")
    require_finished(base)
    if faults := comparison.of(adopted)["faults"]:
        raise WrongState(" ".join([f"“{adopted.name}” cannot be adopted as it is.", *faults]))
    tree = Changed(comparison.document, adopted.changes).tree
    others = [
        (each, Changed(comparison.document, each.changes))
        for each in base.alternatives.exclude(pk=adopted.pk)
    ]
    if base.state == State.DRAFT:
        draft = drafts.save_draft(user=user, assessment=base, tree=tree, expected_version=base.version)
        adopted.delete()
    else:
        draft = drafts.start_revision(user=user, area=base.area, tree=tree)
    after = as_written(draft.record.content["document"])
    renamed = {key: after["area"][key] for key in ("code", "name", "division") if base.state != State.DRAFT}

    def way_to(design: Document) -> list[Change]:
        return without_was(changes_between(after, design | {"area": design["area"] | renamed}))

    for other, design in others:
        # It stays the design that was compared, and does not gain what is adopted.
        if not any(each.why_not for each in design.outcomes):
            other.changes = way_to(as_stored(design.tree, comparison.library))
        if base.state != State.DRAFT:
            other.pk, other.assessment, other.in_note = None, draft, False
        other.save()
    way_back = way_to(comparison.document)
    if not way_back:
        raise WrongState(f"“{adopted.name}” changes nothing in {base}.")
    in_note = adopted.in_note and base.state == State.DRAFT
    name = _free_name(draft, f"Without “{adopted.name[: _LONGEST_NAME - 20]}”")
    draft.alternatives.create(name=name, changes=way_back, in_note=in_note, updated_by=user)
    summary = f"Adopted the alternative “{adopted.name}” into revision {draft.revision}."
    log_revision(user, draft, "alternative-adopted", summary)
    return draft


def _free_name(draft: Assessment, wanted: str) -> str:
    taken = set(draft.alternatives.values_list("name", flat=True))
    names = [wanted, *(f"{wanted} ({number})" for number in range(2, len(taken) + 2))]
    return next(name for name in names if name not in taken)
