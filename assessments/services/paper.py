"""What every subject needs to know of an approval on paper."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from assessments.calculation.standards.definitions import DEFAULT_STANDARD, STANDARDS, Standard
from assessments.calculation.standards.own import defined
from assessments.documents.rules.standard import definition_of
from assessments.models import Area, PaperApproval, SiteStandard, State
from assessments.services.standards import default_standard
from assessments.services.texts import checked_line
from odhweb.accounts import audit
from odhweb.accounts.models import User

Figure = TypeVar("Figure", int, float)


def paper_in_force(area: Area) -> PaperApproval | None:
    return area.paper_approvals.filter(state=State.APPROVED).first()


def is_on_paper(area: Area) -> bool:
    return "paper" in area.standing.get("approved", {})


def highest(figures: Iterable[Figure | None]) -> Figure | None:
    """If one figure is not known, neither is the highest."""
    listed = list(figures)
    known = [figure for figure in listed if figure is not None]
    return max(known) if known and len(known) == len(listed) else None


def approved_on_paper(paper: PaperApproval) -> dict[str, Any]:
    """What the area's row keeps of it."""
    return {
        "paper": {"reference": paper.reference, "approved_on": paper.approved_on.isoformat()},
        "approved_at": f"{paper.approved_on.isoformat()}T00:00:00Z",
        "modes": [mode | {"phi_without_ventilation": None} for mode in paper.modes],
    }


def standard_on_paper(modes: Iterable[Mapping[str, Any]]) -> Standard:
    """A paper gives only classes. What they call for is taken from the site's default standard.

    Where that has too few classes for these modes, it is taken from FESHM 5064, which has all five.
    """
    key = default_standard()
    standard = STANDARDS.get(key) or defined(definition_of(SiteStandard.objects.get(key=key).definition))
    classes = (mode[side] or 0 for mode in modes for side in ("odh_class", "odh_class_without_ventilation"))
    return standard if max(classes) <= standard.highest_class else STANDARDS[DEFAULT_STANDARD]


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
