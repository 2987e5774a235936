"""Documents for tests, and revisions in each state, made through the services."""

from importlib.resources import files

from assessments.documents import parse_document
from assessments.filing.services.drafts import create_draft
from assessments.review.services.sign_off import approve, submit

CASES = ("d0-assembly-hall", "d0-clean-room", "every-feature", "rhic-1004b", "t962-pab")


def case(name):
    return parse_document(files("assessments").joinpath(f"cases/{name}.yaml").read_bytes())


def small_document(code="LAB-1", rate="1e-6 /h", **keys):
    """An endless 100 scfm leak under a 2,000 cfm fan.

    With the fan, oxygen stays at 19.95 % and F is 0; without it F is 1. So φ is rate × 0.002 with
    ventilation (2e-9, class 0) and the rate itself without (1e-6, class 1).
    """
    area = {
        "code": code,
        "name": "Laser lab",
        "division": "TD",
        "volume": "10000 ft^3",
        "pressure": "760 mmHg",
    }
    return {
        "format": "odh-assessment/1",
        "area": area,
        "fans": [{"name": "EF-1", "direction": "exhaust", "flow": "2000 cfm", "unavailability": 0.002}],
        "components": [{"name": "Hose", "failure_rate": rate, "leak": "100 scfm", "basis": "Estimated."}],
        **keys,
    }


def answers_for(assessment):
    findings = assessment.record.content["result"]["findings"]
    return {
        each["code"]: f"Considered: {each['code']}." for each in findings if each["severity"] == "warning"
    }


def file_draft(engineer, tree=None):
    return create_draft(user=engineer, tree=tree or small_document())


def file_submitted(engineer, tree=None):
    draft = file_draft(engineer, tree)
    return submit(user=engineer, assessment=draft, answers=answers_for(draft))


def sign(user, assessment, comment=""):
    return approve(
        user=user, assessment=assessment, content_hash=assessment.record.content_hash, comment=comment
    )


def file_approved(engineer, officer, tree=None):
    return sign(officer, file_submitted(engineer, tree))


def two_mode_document(code="LAB-1", filling_rate="1e-4 /h"):
    """Idle is class 0 (1 without ventilation). Filling adds 1e-4 /h, so it is class 1 (2 without)."""
    tree = small_document(code, modes=[{"name": "Idle"}, {"name": "Filling"}])
    hose = tree["components"][0]
    tree["components"].append(
        hose | {"name": "Fill line", "failure_rate": filling_rate, "modes": ["Filling"]}
    )
    return tree
