"""Every page with who may use it. The REST routes have their table in tests/assessments/api/routes.py."""

from datetime import date
from io import BytesIO

from PIL import Image

from assessments.filing.services import attachments
from assessments.filing.services.variants.alternatives import keep_alternative
from assessments.models import Area, OxygenAlarm, Webhook
from assessments.operation.services.door_keys import door_of
from assessments.review.services import comments
from odhweb.accounts.models import Token
from odhweb.accounts.services.tokens import create_token
from odhweb.jobs import Job
from tests.assessments.equipment.rooms import DEWAR, on_site
from tests.assessments.operation.in_force.making import file_tested
from tests.assessments.oversight.making import file_watched
from tests.assessments.register.papers import file_paper
from tests.assessments.standards.making import published_standard
from tests.factories import file_approved, file_draft, file_submitted, small_document
from tests.failurerates import making
from tests.odhweb.accounts.seal.authority import earlier_certificate

# The first four hold that role in TD, where all the records are. The outsider is another division's
# engineer and officer.
ROLES = ("viewer", "engineer", "officer", "director", "outsider", "administrator", "nobody")
ANYONE = frozenset(ROLES)
SIGNED_IN = ANYONE - {"nobody"}
READERS = SIGNED_IN - {"outsider"}
ENGINEER, OFFICER, ADMINISTRATOR = (frozenset([role]) for role in ("engineer", "officer", "administrator"))
REVIEWERS = OFFICER | {"director"}
OPERATORS = ENGINEER | OFFICER
ANY_DIVISIONS = frozenset(["outsider"])

_DRAFT, _SUBMITTED, _APPROVED = (f"/assessments/{{{state}}}" for state in ("draft", "submitted", "approved"))
_EDITION, _EXPERIENCE = "/failure-rates/editions/site", "/failure-rates/experience"

_ALTERNATIVE = f"{_APPROVED}/what-if/{{alternative}}"
_GUIDE = "/assessments/{equipped}/guide"
_GUIDE_FORMS = " ".join(
    f"{_GUIDE}/{step}/" for step in ("room", "air", "alarm", "equipment/add/dewar", "equipment/0", "submit")
)
_STANDARD = "/standards/own/ours"

_AUDIENCES = [
    (READERS, "GET", f"{_APPROVED}/what-if/ {_APPROVED}/copies/"),
    (ENGINEER, "GET", f"{_APPROVED}/what-if/new/ {_ALTERNATIVE}/"),
    (
        ENGINEER,
        "POST",
        f"{_ALTERNATIVE}/amend/ {_ALTERNATIVE}/adopt/ {_ALTERNATIVE}/delete/ {_APPROVED}/copies/offer/",
    ),
    (ANYONE, "GET", "/healthz /sign-in/ /password/reset/ /password/reset/x/y/"),
    (ANYONE, "GET", "/manual/ /manual/method/ /manual/images/result.png"),
    (ANYONE, "POST", "/sign-out/"),
    (ANYONE, "GET", "/door/{door}/ /door/{door}/display/ /door/{door}/poll/"),
    (READERS, "GET", "/areas/APPROVED/door/"),
    (OPERATORS, "POST", "/areas/APPROVED/door/contact/"),
    (OFFICER, "POST", "/areas/APPROVED/door/replace/"),
    (OFFICER | ADMINISTRATOR, "POST", "/areas/APPROVED/door/switch/"),
    (
        SIGNED_IN,
        "GET",
        "/areas.csv /screening/ /failure-rates/assumed/ /account/ /account/password/ /account/tokens/",
    ),
    (SIGNED_IN, "GET", "/validation/ /validation.pdf /validation.svg"),
    (SIGNED_IN, "GET", "/ /today/ /areas/ /report/ /report.pdf /report.xlsx"),
    (SIGNED_IN, "GET", "/buildings/"),
    (READERS, "GET", "/building/?name=7 /building.pdf?name=7"),
    (ADMINISTRATOR, "GET", "/settings/"),
    (ADMINISTRATOR, "POST", "/settings/ /users/{user}/link/"),
    (SIGNED_IN, "POST", "/units/ /account/weekly-mail/"),
    (SIGNED_IN, "GET", "/seal/ /seal/{certificate}.crt"),
    (
        SIGNED_IN,
        "GET",
        f"""/failure-rates/ /failure-rates/rate/{making.LEAK}/ /failure-rates/editions/
        /failure-rates/editions/feshm-5064/ {_EXPERIENCE}/ /alarms/""",
    ),
    (
        SIGNED_IN,
        "GET",
        f"/standards/ {_STANDARD}/ {_STANDARD}/progress/ {_STANDARD}/curve.svg {_STANDARD}/signs.pdf",
    ),
    (OFFICER | ANY_DIVISIONS, "GET", f"/standards/new/ {_STANDARD}/edit/"),
    (
        OFFICER | ANY_DIVISIONS,
        "POST",
        f"/standards/default/ {_STANDARD}/publish/ {_STANDARD}/discard/ {_STANDARD}/try/",
    ),
    # This edition is a draft.
    (
        OFFICER | ANY_DIVISIONS | ADMINISTRATOR,
        "GET",
        f"{_EDITION}/ {_EDITION}/rates.csv {_EDITION}/impact/ {_EDITION}/impact/progress/",
    ),
    (
        READERS,
        "GET",
        f"""/areas/APPROVED/ /areas/APPROVED/history/ /areas/APPROVED/sign.pdf /in-force/{{approved}}/
        {_APPROVED}/ {_APPROVED}/inputs/ {_APPROVED}/review/ {_APPROVED}/standards/ {_APPROVED}/design/
        {_APPROVED}/modes/0/ {_APPROVED}/modes/0/working/ {_APPROVED}/modes/0/events/0/
        {_APPROVED}/modes/0/oxygen/0.svg {_APPROVED}/fatality.svg {_APPROVED}/note/ {_APPROVED}/note.pdf
        {_APPROVED}/export.yaml {_DRAFT}/attachments/{{drawing}}/ {_EXPERIENCE}/{{population}}/""",
    ),
    (ENGINEER | ANY_DIVISIONS, "GET", "/import/ /assessments/new/ /assessments/new/editor/"),
    (ENGINEER | ANY_DIVISIONS, "POST", "/assessments/new/"),
    (ENGINEER, "GET", f"{_GUIDE}/ {_GUIDE}/equipment/ {_GUIDE_FORMS}"),
    (ENGINEER, "POST", f"{_GUIDE}/keep/ {_GUIDE}/equipment/0/remove/ {_GUIDE_FORMS}"),
    (ENGINEER, "GET", f"{_DRAFT}/edit/ {_DRAFT}/import/ {_DRAFT}/import-table/ {_DRAFT}/import-parts/"),
    (
        ENGINEER,
        "POST",
        f"""{_DRAFT}/edit/check/ {_DRAFT}/edit/save/ {_DRAFT}/edit/compare/ {_DRAFT}/edit/paste/
        {_DRAFT}/edit/equipment/ {_DRAFT}/edit/classes/
        {_DRAFT}/edit/piping/ {_DRAFT}/edit/sizes/ {_DRAFT}/edit/preview/ {_DRAFT}/edit/attach/
        {_DRAFT}/edit/detach/ {_DRAFT}/edit/rates/ {_DRAFT}/import-parts/
        {_DRAFT}/import/ {_DRAFT}/import-table/ {_DRAFT}/answers/ {_DRAFT}/take-case/ {_DRAFT}/submit/
        {_DRAFT}/discard/ {_DRAFT}/design/apply/ {_SUBMITTED}/withdraw/ {_APPROVED}/newer-rates/
        /areas/APPROVED/revise/""",
    ),
    (REVIEWERS, "POST", f"{_SUBMITTED}/sign/ {_SUBMITTED}/return/ {_SUBMITTED}/comments/resolve/"),
    (REVIEWERS, "POST", "/areas/APPROVED/retire/"),
    (OFFICER, "POST", "/areas/APPROVED/clear-pending-class/"),
    (READERS, "GET", "/areas/PAPER/ /paper/{paper}.pdf"),
    (OFFICER | ANY_DIVISIONS, "GET", "/paper/new/ /paper/import/ /paper/template.csv"),
    (OFFICER | ANY_DIVISIONS, "POST", "/paper/new/ /paper/import/"),
    (ENGINEER, "POST", "/areas/PAPER/reassess/"),
    (OFFICER, "GET", "/areas/APPROVED/move/"),
    (OFFICER, "POST", "/areas/APPROVED/move/ /areas/APPROVED/responsible/"),
    (OFFICER | ANY_DIVISIONS | ADMINISTRATOR, "GET", "/hand-over/ /hand-over/nobody/"),
    (OFFICER | ADMINISTRATOR, "GET", "/hand-over/{user}/"),
    (OFFICER | ADMINISTRATOR, "POST", "/hand-over/{user}/"),
    (REVIEWERS | ANY_DIVISIONS | ADMINISTRATOR, "GET", "/audit-pack/"),
    (ADMINISTRATOR, "POST", "/users/{user}/roles/ends/"),
    (REVIEWERS | ENGINEER, "POST", f"{_SUBMITTED}/comments/"),
    (
        OPERATORS,
        "POST",
        "/areas/APPROVED/mode/ /areas/APPROVED/out-of-service/ /areas/APPROVED/back-in-service/",
    ),
    (SIGNED_IN, "GET", "/tests/ /monitors/ /monitors/template.csv"),
    (READERS, "GET", "/areas/WATCHED/ /areas/WATCHED/release/ /areas/WATCHED/inspection/"),
    (READERS, "GET", "/monitors/{monitor}/ /monitors/{monitor}/label.pdf"),
    (SIGNED_IN, "GET", "/monitors/labels.pdf"),
    (OPERATORS, "GET", "/areas/WATCHED/alarm/ /monitors/{monitor}/edit/"),
    (
        OPERATORS,
        "POST",
        """/areas/APPROVED/alarm/ /areas/WATCHED/inspection/ /monitors/{monitor}/ /monitors/{monitor}/edit/
        /monitors/{monitor}/withdraw/ /monitors/{monitor}/calibrations/{calibration}/void/""",
    ),
    (
        OFFICER,
        "POST",
        "/areas/WATCHED/release/ /areas/WATCHED/conditions/{condition}/close/ /alarms/{alarm}/review/",
    ),
    (READERS, "GET", "/areas/TESTED/tests/ /areas/TESTED/"),
    (
        OPERATORS,
        "POST",
        """/areas/TESTED/tests/record/ /areas/TESTED/tests/void/ /areas/TESTED/tests/count/
        /areas/TESTED/expected-back/ /areas/TESTED/sign-posted/ /areas/TESTED/confirm-state/""",
    ),
    (OPERATORS | ANY_DIVISIONS, "GET", f"{_EXPERIENCE}/new/ /monitors/new/ /monitors/import/"),
    (
        OPERATORS,
        "POST",
        f"""{_EXPERIENCE}/{{population}}/rename/ {_EXPERIENCE}/{{population}}/remove/
        {_EXPERIENCE}/{{population}}/service/ {_EXPERIENCE}/{{population}}/modes/new/
        {_EXPERIENCE}/{{population}}/modes/{{record}}/ {_EXPERIENCE}/modes/{{record}}/failures/
        {_EXPERIENCE}/modes/{{record}}/remove/ {_EXPERIENCE}/failures/{{failure}}/remove/
        {_EXPERIENCE}/service/{{service}}/remove/ /alarms/{{alarm}}/ /alarms/{{alarm}}/remove/""",
    ),
    # The library belongs to the site, so any division's officer keeps it.
    (
        OFFICER | ANY_DIVISIONS,
        "POST",
        f"""/failure-rates/new-edition/ {_EDITION}/publish/ {_EDITION}/discard/ {_EDITION}/describe/
        {_EDITION}/add/ {_EDITION}/import/ /failure-rates/edit-rate/{{rate}}/
        /failure-rates/remove-rate/{{rate}}/""",
    ),
    (OFFICER, "POST", f"/failure-rates/new-edition/{{record}}/ {_EDITION}/add/{{record}}/"),
    (
        ADMINISTRATOR,
        "GET",
        """/audit/ /jobs/ /users/ /users/new/ /users/{user}/ /divisions/ /divisions/new/
        /divisions/{division}/ /webhooks/ /webhooks/{webhook}/""",
    ),
    (
        ADMINISTRATOR,
        "POST",
        """/jobs/{job}/retry/ /users/new/ /users/{user}/ /users/{user}/roles/ /users/{user}/password/
        /users/{user}/unlock/ /divisions/new/ /divisions/{division}/ /divisions/{division}/delete/ /webhooks/
        /webhooks/{webhook}/ /webhooks/{webhook}/test/ /webhooks/{webhook}/secret/ /webhooks/{webhook}/remove/
        /webhooks/deliveries/{delivery}/again/""",
    ),
    (ENGINEER | ADMINISTRATOR, "POST", "/account/tokens/{token}/revoke/"),
]
TABLE = [(method, url, allowed) for allowed, method, urls in _AUDIENCES for url in urls.split()]

# These exist only on a site with single sign-on; tests/odhweb/accounts/test_single_sign_on.py tries them.
SIGN_ON = {"sign-on/", "sign-on/confirm/", "sign-on/return/"}
# Only for the one who typed the form; tests/assessments/views/test_presses.py tries it.
RESUMING = {"resume/<slug:ticket_id>/"}


def file_targets(engineer, officer):
    """A record for each name in braces above."""
    picture = BytesIO()
    Image.new("RGB", (8, 8)).save(picture, "PNG")
    draft = file_draft(engineer, small_document("DRAFT"))
    attachments.attach(user=engineer, assessment=draft, name="plan.png", data=picture.getvalue())
    submitted = file_submitted(engineer, small_document("SUBMITTED"))
    approved = file_approved(engineer, officer, small_document("APPROVED"))
    Area.objects.filter(code="APPROVED").update(building="7")
    file_tested(engineer, officer, "TESTED", passed=False)
    population = making.population(engineer)
    record = making.failure_mode(engineer, population, failures=1)
    alarm = {"date": date(2026, 1, 5), "cause": "Drift.", "is_real": False, "recorded_by": engineer}
    webhook = Webhook.objects.create(name="Doors", url="http://127.0.0.1:9/", secret="x")
    create_token(user=engineer, name="Script")
    second_fan = [{"action": "set", "path": ["fans", "EF-1", "count"], "value": 2}]
    published_standard(officer, class_limits=["1e-7 /h"])
    watched = file_watched(engineer, officer, "WATCHED")
    rows = {
        "monitor": watched["monitor"],
        "calibration": watched["monitor"].calibrations.get(),
        "condition": watched["condition"],
        "alternative": keep_alternative(user=engineer, assessment=approved, name="Two", changes=second_fan),
        "draft": draft,
        "equipped": file_draft(engineer, on_site(DEWAR, code="EQUIPPED")),
        "paper": file_paper(officer, "PAPER"),
        "submitted": submitted,
        "approved": approved,
        "thread": comments.add_comment(user=officer, assessment=submitted, text="Why?"),
        "population": population,
        "record": record,
        "failure": record.failures.get(),
        "service": population.periods.get(),
        "alarm": OxygenAlarm.objects.create(area=approved.area, **alarm),
        "webhook": webhook,
        "delivery": webhook.deliveries.create(),
        "job": Job.objects.first(),
        "user": engineer,
        "division": approved.area.division,
        "token": Token.objects.get(),
    }
    return {name: row.pk for name, row in rows.items()} | {
        "door": door_of(approved.area).key,
        "certificate": earlier_certificate().fingerprint,
        "drawing": draft.attachments.get().sha256,
        "rate": making.draft_edition(officer, "site", making.BAYONET).rates.get().key,
    }
