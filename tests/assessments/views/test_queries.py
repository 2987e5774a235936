"""No page makes more queries because the site has grown. api/test_lists.py has the REST lists."""

from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from assessments.filing.services.drafts import save_draft
from assessments.models import Area, Assessment, OxygenAlarm, Webhook
from assessments.operation.services import areas
from assessments.operation.services.safeguard_tests.log import record_test, void_test
from assessments.operation.services.signs import confirm_sign
from assessments.oversight.services.alarms import report_alarm
from assessments.oversight.services.conditions import record_inspection
from assessments.review.services import comments
from failurerates.models import ExperienceRecord, FailureRateSource
from failurerates.services import editions, experience
from odhweb.accounts.models import Division, User
from odhweb.accounts.services.tokens import create_token
from tests.assessments.operation.in_force.making import SPARE, file_tested
from tests.assessments.oversight.making import file_watched, fitted_monitor
from tests.assessments.register.papers import file_paper
from tests.assessments.views.routes import TABLE, file_targets
from tests.factories import file_approved, file_draft, file_submitted, small_document, two_mode_document
from tests.failurerates import making


def grow(name, targets, engineer, officer, make_user):
    """Adds one of everything that a page lists."""
    Division.objects.create(code=name, name=name)
    author = make_user(name.lower(), "engineer", "officer")
    create_token(user=engineer, name=name)
    for number, file in enumerate((file_draft, file_submitted)):
        file(author, small_document(f"{name}-{number}", making.LEAK))
    area = file_approved(author, officer, small_document(name, making.LEAK)).area
    areas.take_out_of_service(user=author, area=area, safeguard="Fan: EF-1", reason="Belt.")
    wrong = file_tested(author, officer, f"{name}-TESTED", passed=False)
    confirm_sign(user=author, area=wrong.area, odh_class=2)
    record_test(user=author, area=wrong.area, safeguard=SPARE, passed=False)
    for passed in (True, False):
        wrong = record_test(user=author, area=Area.objects.get(code="TESTED"), safeguard=SPARE, passed=passed)
    void_test(user=author, test=wrong, reason="The wrong fan.")
    OxygenAlarm.objects.create(area=area, date=date(2026, 1, 6), cause="?", is_real=True, recorded_by=author)

    file_watched(author, officer, f"{name}-WATCHED")
    watched = Area.objects.get(code="WATCHED")
    report_alarm(user=author, area=watched)
    record_inspection(user=author, area=watched, conditions_hold=False)
    fitted_monitor(author, watched, name)
    fitted_monitor(author, None, f"{name}-POCKET", division=watched.division)

    for code in ("PAPER", f"{name}-PAPER"):
        file_paper(author, code, reference=name)
    file_draft(engineer, small_document(f"{name}-HELD"))

    draft = Assessment.objects.get(pk=targets["draft"])
    longer = draft.record.content["document"]
    longer["components"] += two_mode_document()["components"][:1]
    save_draft(user=engineer, assessment=draft, tree=longer)
    file_approved(author, officer, two_mode_document("APPROVED"))
    areas.set_mode(user=author, area=Area.objects.get(code="APPROVED"), mode="Idle", until=None)
    submitted = Assessment.objects.get(pk=targets["submitted"])
    comments.add_comment(user=author, assessment=submitted, text="And this?")

    record = ExperienceRecord.objects.get(pk=targets["record"])
    experience.record_failure(user=author, record=record, texts={"count": "1"})
    making.failure_mode(author, record.population, name, failures=1)
    making.failure_mode(author, making.population(author, name), failures=2)
    rate = making.BAYONET | {"component": name}
    making.published_edition(officer, name.lower(), rate)
    editions.save_rate(user=officer, edition=FailureRateSource.objects.get(key="site"), texts=rate)

    Webhook.objects.create(name=name, url="http://127.0.0.1:9/", secret="x")
    Webhook.objects.get(pk=targets["webhook"]).deliveries.create()


@pytest.mark.slow
def test_no_page_makes_more_queries_on_a_larger_site(client, engineer, officer, administrator, make_user):
    targets = file_targets(engineer, officer)
    pages = [(url.format(**targets), who) for method, url, who in TABLE if method == "GET"]

    def queries():
        counts = {}
        for user in User.objects.filter(username__in=["engineer", "officer", "administrator"]):
            client.force_login(user)
            for url in (url for url, who in pages if user.username in who and "validation" not in url):
                with CaptureQueriesContext(connection) as captured:
                    assert client.get(url).status_code < 400, url
                counts[user.username, url] = len(captured)
        return counts

    grow("FIRST", targets, engineer, officer, make_user)
    few = queries()
    for name in ("SECOND", "THIRD"):
        grow(name, targets, engineer, officer, make_user)
    assert {page: (few[page], many) for page, many in queries().items() if many > few[page]} == {}
    assert len(few) > 100
