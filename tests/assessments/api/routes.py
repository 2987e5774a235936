"""Every route: who may call it, and a call that succeeds."""

from base64 import b64encode
from typing import NamedTuple

from django.utils import timezone

from assessments.filing.services.drafts import save_draft
from assessments.filing.services.variants.alternatives import keep_alternative
from assessments.filing.services.variants.copies import copy_for
from assessments.models import Approval, Area
from assessments.operation.services.areas import take_out_of_service
from assessments.review.services.sign_off import withdraw
from tests.assessments.operation.in_force.making import PAIR, file_tested
from tests.assessments.oversight.making import file_watched
from tests.assessments.register.papers import paper_tree
from tests.factories import answers_for, file_approved, file_draft, file_submitted, small_document

STAFF = {"viewer", "engineer", "officer", "director"}
READERS = STAFF | {"administrator"}
ANYONE = READERS | {"outsider"}
OPERATORS = {"engineer", "officer"}
REVIEWERS = {"officer", "director"}
ENGINEER = {"engineer"}


class Row(NamedTuple):
    """`target` is the area, or the state of the revision, that the route is called on."""

    allowed: set
    status: int = 200
    target: str = "approved"
    body: object = None


def _signature(revision):
    return {"content_hash": revision.record.content_hash, "comment": "Checked."}


_SECOND_FAN = {
    "name": "Two fans",
    "changes": [{"action": "set", "path": ["fans", "EF-1", "count"], "value": 2}],
}
_PARTS = {"file": b64encode(b"Tag,Type,Size,Fluid,P (bara),T (K)\nHV1,Manual,DN15,N2,3,293\n").decode()}
_LIKE_ROOM = {"code": "like", "name": "Like room", "division": "TD"}

TABLE = {
    "GET status/": Row(ANYONE),
    "GET status/<code>/": Row(READERS),
    "PUT status/<code>/mode/": Row(OPERATORS, body={"mode": "Normal operation"}),
    "POST status/<code>/out-of-service/": Row(OPERATORS, body={"safeguard": "Fan: EF-1", "reason": "Belt."}),
    "POST status/<code>/back-in-service/": Row(OPERATORS, 200, "impaired", {"safeguard": "Fan: EF-1"}),
    "PUT status/<code>/expected-back/": Row(
        OPERATORS, 200, "impaired", {"safeguard": PAIR, "expected_back": None}
    ),
    "GET status/<code>/tests/": Row(READERS, target="tested"),
    "POST status/<code>/tests/": Row(OPERATORS, 201, "tested", {"safeguard": PAIR, "passed": False}),
    "POST status/<code>/tests/<pk>/void/": Row(OPERATORS, 200, "tested", {"reason": "The wrong fan."}),
    "POST status/<code>/clear-pending-class/": Row({"officer"}, 200, "withdrawn", {"reason": "A slip."}),
    "POST status/<code>/confirm-state/": Row(OPERATORS, 200, "impaired"),
    "POST status/<code>/sign-posted/": Row(OPERATORS, body={"odh_class": 0}),
    "GET status/<code>/alarms/": Row(READERS, target="watched"),
    "POST status/<code>/alarms/": Row(OPERATORS, 201, body={"lowest_oxygen": "12 %"}),
    "POST status/<code>/alarms/<pk>/review/": Row({"officer"}, 200, "watched", {"comment": "No fan ran."}),
    "POST status/<code>/release/": Row({"officer"}, 200, "watched", {"comment": "20.9 % again."}),
    "GET status/<code>/inspections/": Row(READERS, target="watched"),
    "POST status/<code>/inspections/": Row(OPERATORS, 201, body={"conditions_hold": True}),
    "GET status/<code>/conditions/": Row(READERS, target="watched"),
    "POST status/<code>/conditions/<pk>/close/": Row({"officer"}, 200, "watched", {"comment": "Fitted."}),
    "GET monitors/": Row(ANYONE),
    "POST monitors/": Row(
        OPERATORS, 201, body={"serial": "P-1", "division": "TD", "calibration_interval": "1 yr"}
    ),
    "GET monitors/<pk>/": Row(READERS),
    "PUT monitors/<pk>/": Row(OPERATORS, body={"cell": "membrane"}),
    "POST monitors/<pk>/withdraw/": Row(OPERATORS, body={"reason": "Scrapped."}),
    "GET monitors/<pk>/calibrations/": Row(READERS),
    "POST monitors/<pk>/calibrations/": Row(OPERATORS, 201, body={"passed": True}),
    "POST calculate/": Row(ANYONE, body=small_document()),
    "GET assessments/": Row(ANYONE),
    "POST assessments/": Row(ENGINEER, 201, body=small_document("NEW")),
    "GET assessments/<pk>/": Row(READERS),
    "DELETE assessments/<pk>/": Row(ENGINEER, 204, "draft"),
    "GET assessments/<pk>/document/": Row(READERS),
    "PUT assessments/<pk>/document/": Row(ENGINEER, 200, "draft", small_document("draft", "2e-6 /h")),
    "GET assessments/<pk>/record/": Row(READERS),
    "GET assessments/<pk>/note.pdf": Row(READERS, 202),
    "POST assessments/<pk>/note.pdf": Row(READERS, 202),
    "POST assessments/<pk>/submit/": Row(ENGINEER, 200, "draft", lambda it: {"answers": answers_for(it)}),
    "POST assessments/<pk>/approve/": Row({"officer"}, 200, "submitted", _signature),
    "POST assessments/<pk>/return/": Row(REVIEWERS, 200, "submitted", _signature),
    "POST assessments/<pk>/withdraw/": Row(ENGINEER, 200, "submitted"),
    "GET assessments/<pk>/alternatives/": Row(READERS),
    "POST assessments/<pk>/alternatives/": Row(ENGINEER, 201, "draft", _SECOND_FAN),
    "PUT alternatives/<pk>/": Row(ENGINEER, body=_SECOND_FAN),
    "DELETE alternatives/<pk>/": Row(ENGINEER, 204),
    "POST assessments/<pk>/adopt/": Row(ENGINEER, body=lambda it: {"alternative": it.alternatives.get().pk}),
    "POST assessments/<pk>/part-list/preview/": Row(ENGINEER, 200, "draft", _PARTS),
    "POST assessments/<pk>/part-list/": Row(ENGINEER, 200, "draft", _PARTS),
    "GET assessments/<pk>/copies/": Row(READERS, 200, "copied"),
    "POST assessments/<pk>/copies/": Row(ENGINEER, 201, body=_LIKE_ROOM | {"code": "another"}),
    "POST assessments/<pk>/copies/offer/": Row(ENGINEER, 200, "copied", {"areas": ["like"]}),
    "GET assessments/<pk>/origin/": Row(READERS),
    "GET approvals/": Row(ANYONE),
    "GET approvals/<pk>/": Row(READERS),
    "GET areas/": Row(ANYONE),
    "GET areas/<code>/": Row(READERS),
    "POST areas/<code>/retire/": Row(REVIEWERS, body={"reason": "Dismantled."}),
    "POST areas/<code>/move/": Row({"officer"}, body={"name": "Optics lab", "reason": "Rebuilt."}),
    "POST paper-approvals/": Row({"officer"}, 201, body=paper_tree("PAPER")),
    "GET failure-rates/": Row(ANYONE),
    "GET schema/": Row(ANYONE),
    "GET schema/document.json": Row(ANYONE),
    "GET docs/": Row(ANYONE),
}
PUBLIC = {"GET status/", "GET status/<code>/"}


def name_in_table(method, path):
    """Of an operation of the schema."""
    route = path.removeprefix("/api/v1/").replace("{id}", "<pk>").replace("{code}", "<code>")
    return f"{method.upper()} {route}"


def file_targets(engineer, officer):
    """Files what the table's rows act on. Gives each row's id, area code and body."""
    revisions = {
        "draft": file_draft(engineer, small_document("draft")),
        "submitted": file_submitted(engineer, small_document("submitted")),
        "approved": file_approved(engineer, officer, small_document("approved")),
        "impaired": file_approved(engineer, officer, small_document("impaired")),
        "withdrawn": file_submitted(engineer, small_document("withdrawn", "1e-4 /h")),
    }
    withdraw(user=engineer, assessment=revisions["withdrawn"])
    revisions["tested"] = file_tested(engineer, officer, "tested", passed=True)
    take_out_of_service(user=engineer, area=revisions["impaired"].area, safeguard="Fan: EF-1", reason="Belt.")
    Area.objects.filter(code="impaired").update(restored_at=timezone.now())
    alternative = keep_alternative(user=engineer, assessment=revisions["approved"], **_SECOND_FAN)
    origin = file_draft(engineer, small_document("copied"))
    copy_for(user=engineer, original=origin, area=_LIKE_ROOM)
    revisions["copied"] = save_draft(
        user=engineer, assessment=origin, tree=small_document("copied", "2e-6 /h")
    )
    signature = Approval.objects.first()
    watched = file_watched(engineer, officer, "watched")
    revisions["watched"] = watched["revision"]

    def target(name, row):
        revision = revisions[row.target]
        pk = signature.pk if "approvals/" in name else revision.pk
        pk = alternative.pk if " alternatives/" in name else pk
        pk = next((each.pk for kind, each in watched.items() if f"{kind}s/<pk>" in name), pk)
        return pk, row.target, row.body(revision) if callable(row.body) else row.body

    return {name: target(name, row) for name, row in TABLE.items()}
