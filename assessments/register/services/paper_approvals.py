"""Registering analyses that were signed elsewhere."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from assessments.filing.services.attachments import store_file
from assessments.filing.services.drafts import area_for, division_named
from assessments.models import Area, Attachment, PaperApproval, State
from assessments.register.reading.papers import Paper
from assessments.register.reading.values import check_pdf
from assessments.register.services.replacing import changes_by, papers_of
from assessments.review.services.sign_off import forget_lost_modes, years_after
from assessments.services import class_changes, notices
from assessments.services.approved_figures import refresh_snapshot
from assessments.services.area_codes import area_coded
from assessments.services.audit_entries import log_area
from assessments.services.locks import locked_areas
from assessments.services.paper import end_paper, log_paper, paper_in_force, standard_keyed
from assessments.services.standards import default_standard
from odhweb.accounts import audit
from odhweb.accounts.access import divisions_of, require_role
from odhweb.accounts.models import Division, RoleKind, User
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput, Problem, Refused
from odhweb.sharing.turns import expect_work
from odhweb.storage import read_intact

REGISTERED = "paper-approved"
_SECONDS_A_PAPER = 0.02


@dataclass(frozen=True, slots=True)
class Scan:
    """A checked PDF. It is read again when it is stored, so that a folder of them is never all in memory."""

    sha256: str
    read: Callable[[], bytes]


def scan_of(read: Callable[[], bytes]) -> Scan:
    data = read()
    try:
        check_pdf(data)
    except Refused as refusal:
        raise InvalidInput.at(("pdf",), str(refusal)) from None
    return Scan(hashlib.sha256(data).hexdigest(), read)


@dataclass(frozen=True, slots=True)
class Plan:
    """What registering a paper would do, as the site is now."""

    paper: Paper
    scan: Scan | None
    division: Division
    review_due: date
    replaces: PaperApproval | None

    @property
    def columns(self) -> dict[str, Any]:
        paper, earlier = self.paper, self.replaces
        is_correction = earlier and (earlier.reference, earlier.approved_on) == (
            paper.reference,
            paper.approved_on,
        )
        kept_pdf = earlier.pdf_sha256 if earlier and is_correction else ""
        return {
            "reference": paper.reference,
            "approved_on": paper.approved_on,
            "review_due": self.review_due,
            "modes": paper.modes,
            "gases": paper.gases,
            "pdf_sha256": self.scan.sha256 if self.scan else kept_pdf,
        }

    @property
    def changes_nothing(self) -> bool:
        known = self.replaces.area.whereabouts if self.replaces else {}
        return self.is_in_force and self.paper.whereabouts.items() <= known.items()

    @property
    def is_in_force(self) -> bool:
        earlier = self.replaces
        if earlier is None or earlier.area.name != self.paper.name:
            return False
        return all(getattr(earlier, column) == value for column, value in self.columns.items())


def plan(*, user: User, paper: Paper, scan: Scan | None = None) -> Plan:
    """Stores nothing, and refuses whatever `register` would."""
    division = division_named(paper.division)
    require_role(user, division, RoleKind.OFFICER, to="register a paper approval")
    area = area_coded(paper.code)
    if area:
        require_role(user, area.division, RoleKind.OFFICER, to=f"register an approval for {area.code}")
        if area.revisions.exclude(approved_at=None).exists():
            raise WrongState(f"{area.code} has an approval that was made here, which paper cannot replace.")
    if problems := [*(_other_area(area, paper, division) if area else ()), *_classes_below_phi(paper)]:
        raise InvalidInput(problems)
    earlier = paper_in_force(area) if area else None
    if earlier and earlier.approved_on > paper.approved_on and earlier.reference != paper.reference:
        raise WrongState(f"The {earlier} is in force, and was signed later, on {earlier.approved_on}.")
    review_due = paper.review_due or years_after(paper.approved_on, division.review_years)
    return Plan(paper, scan, division, review_due, earlier)


def _other_area(area: Area, paper: Paper, division: Division) -> Iterator[Problem]:
    if area.code.lower() != paper.code.lower():
        yield Problem(
            ("area", "code"), f"{paper.code} was renamed {area.code}, and a former code is not used again."
        )
    if area.division != division:
        yield Problem(("area", "division"), f"{area.code} belongs to {area.division}, not to {division}.")


def _classes_below_phi(paper: Paper) -> Iterator[Problem]:
    limits = standard_keyed(default_standard()).class_limits
    for index, mode in enumerate(paper.modes):
        by_phi = sum((mode["phi"] or 0) > limit for limit in limits)
        if by_phi > mode["odh_class"]:
            yield Problem(
                ("modes", index, "phi"),
                f"φ = {mode['phi']:g} /h is class {by_phi}, not {mode['odh_class']}. Correct one of them, "
                "or leave φ out if the analysis followed other class limits.",
            )


def register(*, user: User, papers: Sequence[tuple[Paper, Scan | None]]) -> list[PaperApproval]:
    """All or none. One that is in force already, the same in every part, stays as it is."""
    expect_work(len(papers) * _SECONDS_A_PAPER)
    # Whatever would be refused or asked is so before a file is stored, and files before anything is locked.
    for paper, scan in papers:
        plan(user=user, paper=paper, scan=scan)
    _report_changes(papers)
    for _, scan in papers:
        if scan:
            store_file(Attachment.storage_name(scan.sha256), scan.read())
    with transaction.atomic(), audit.written_last():
        return _register_locked(user, papers)


def _report_changes(papers: Sequence[tuple[Paper, Scan | None]]) -> None:
    class_changes.report(change for paper, _ in papers for change in changes_by(paper, papers_of(paper.code)))


def _register_locked(user: User, papers: Sequence[tuple[Paper, Scan | None]]) -> list[PaperApproval]:
    ids = {}
    # New areas are made in one order, so that two imports cannot wait for each other.
    for paper, _ in sorted(papers, key=lambda pair: pair[0].code.lower()):
        details = {"code": paper.code, "name": paper.name}
        ids[paper.code] = area_for(details, division_named(paper.division)).pk
    areas = locked_areas(ids.values())
    plans = [plan(user=user, paper=paper, scan=scan) for paper, scan in papers]
    _report_changes(papers)
    return [_put_in_force(user, areas[ids[each.paper.code]], each) for each in plans]


def _put_in_force(user: User, area: Area, planned: Plan) -> PaperApproval:
    paper, known = planned.paper, area.whereabouts
    area.take_whereabouts(paper.whereabouts)
    if changes := [f"{key} “{value}”" for key, value in area.whereabouts.items() if value != known[key]]:
        log_area(
            user, area, "area-placed", f"The register gave the {', '.join(changes)}.", **area.whereabouts
        )
    if planned.replaces and planned.is_in_force:
        refresh_snapshot(area)
        return planned.replaces
    end_paper(user, area, State.SUPERSEDED, f"“{paper.reference}” was registered in its place.")
    approval = PaperApproval.objects.create(
        area=area, registered_by=user, standard=default_standard(), **planned.columns
    )
    area.name, area.retired_at = paper.name, None
    forget_lost_modes(area, paper.modes)
    refresh_snapshot(area)
    classes = ", ".join(f"{mode['name']} class {mode['odh_class']}" for mode in paper.modes)
    summary = f"Registered the paper approval “{paper.reference}” of {paper.approved_on}: {classes}."
    log_paper(user, approval, REGISTERED, summary, **paper_facts(approval))
    return approval


def paper_facts(approval: PaperApproval) -> dict[str, Any]:
    """What the audit log keeps of a paper approval, and `odhweb verify` compares."""
    return {
        "reference": approval.reference,
        "approved_on": approval.approved_on.isoformat(),
        "review_due": approval.review_due.isoformat(),
        "modes": approval.modes,
        "gases": approval.gases,
        "pdf_sha256": approval.pdf_sha256,
        "registered_by": approval.registered_by_id,
    }


def stored_scan(approval: PaperApproval) -> bytes | None:
    """None if no PDF was given, or if the file is gone or is not the one that was."""
    sha256 = approval.pdf_sha256
    return read_intact(Attachment.storage_name(sha256), sha256) if sha256 else None


@transaction.atomic
def remind_of_reviews() -> None:
    """Once for each approval. A cabinet that has just been registered makes one message a division."""
    due = PaperApproval.objects.filter(
        state=State.APPROVED, reminded_at=None, review_due__lte=timezone.localdate() + notices.REMINDER_LEAD
    )
    by_division: dict[int, list[PaperApproval]] = {}
    for approval in due.select_related("area__division").order_by("review_due", "pk"):
        if due.filter(pk=approval.pk).update(reminded_at=timezone.now()):
            by_division.setdefault(approval.area.division_id, []).append(approval)
    for approvals in by_division.values():
        notices.paper_reviews_due(approvals)


def require_registrar(user: User) -> User:
    """Asked before an upload is read. `plan` checks the role in each paper's own division."""
    if not divisions_of(user, RoleKind.OFFICER).exists():
        raise PermissionDenied("Only a safety officer may register a paper approval.")
    return user


def file_name(approval: PaperApproval) -> str:
    return f"{approval.area.code}-paper-{approval.approved_on}.pdf"
