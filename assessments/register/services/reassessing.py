"""A first draft for an area that is approved on paper."""

from assessments.documents import FORMAT
from assessments.documents.gases import KNOWN_GASES
from assessments.filing.services.drafts import create_draft
from assessments.models import Area, Assessment
from assessments.services.paper import paper_in_force
from assessments.services.standards import with_default_standard
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind, User
from odhweb.errors import WrongState


def reassess(*, user: User, area: Area, volume: str) -> Assessment:
    """It has the paper's modes, and a source for each gas. The paper stays in force until it is approved."""
    require_role(user, area.division, RoleKind.ENGINEER, to="reassess an area")
    paper = paper_in_force(area)
    if paper is None:
        raise WrongState(f"{area.code} has no paper approval in force.")
    basis = f"This reassesses the analysis “{paper.reference}”, signed on {paper.approved_on}."
    if others := [gas for gas in paper.gases if gas not in KNOWN_GASES]:
        basis += f" It also lists {', '.join(others)}, which this program cannot take as a source."
    tree = {
        "format": FORMAT,
        "area": {"code": area.code, "name": area.name, "division": area.division.code, "volume": volume},
        "sources": [{"name": f"Source of {gas}", "gas": gas} for gas in paper.gases if gas in KNOWN_GASES],
        "modes": [{"name": mode["name"]} for mode in paper.modes],
        "components": [],
        "discussion": {"basis": basis},
    }
    return create_draft(user=user, tree=with_default_standard(tree))
