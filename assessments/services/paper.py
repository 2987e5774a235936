"""What every subject needs to know of an approval on paper."""

from assessments.calculation.standards.definitions import DEFAULT_STANDARD, STANDARDS, Standard
from assessments.calculation.standards.own import defined
from assessments.documents.rules.standard import definition_of
from assessments.models import Area, PaperApproval, SiteStandard, State
from assessments.services.area_status import snapshot_of
from assessments.services.texts import checked_line
from assessments.status.snapshot import Approved
from odhweb.accounts import audit
from odhweb.accounts.models import User


def paper_in_force(area: Area) -> PaperApproval | None:
    return area.paper_approvals.filter(state=State.APPROVED).first()


def is_on_paper(area: Area) -> bool:
    return "paper" in snapshot_of(area).get("approved", {})


def approved_on_paper(paper: PaperApproval) -> Approved:
    return Approved(
        paper={"reference": paper.reference, "approved_on": paper.approved_on.isoformat()},
        standard=paper.standard,
        approved_at=f"{paper.approved_on.isoformat()}T00:00:00Z",
        modes=[mode | {"phi_without_ventilation": None} for mode in paper.modes],
    )


def standard_on_paper(area: Area) -> Standard:
    """A paper gives only classes. The site's default standard of its day says what they call for."""
    return standard_keyed(snapshot_of(area)["approved"].get("standard", DEFAULT_STANDARD))


def standard_keyed(key: str) -> Standard:
    return STANDARDS.get(key) or defined(definition_of(SiteStandard.objects.get(key=key).definition))


def safeguard_on_paper(typed: str) -> str:
    """The register lists no safeguards, so whoever reports one names it."""
    return checked_line(typed, ("safeguard",), if_empty="Name the safeguard, such as “Exhaust fan”.")


def end_paper(user: User, area: Area, state: State, why: str) -> None:
    """Supersedes or retires a locked area's paper approval, if it has one."""
    if paper := paper_in_force(area):
        paper.state = state
        paper.save(update_fields=["state"])
        summary = f"The paper approval “{paper.reference}” was {state}. {why}"
        log_paper(user, paper, f"paper-{state}", summary)


def log_paper(user: User, approval: PaperApproval, action: str, summary: str, **details: object) -> None:
    code, subject = approval.area.code, approval.audit_subject
    audit.log(user=user, action=action, summary=summary, area_code=code, subject=subject, details=details)
