"""Officers at work on the library at the same moment."""

from contextlib import suppress
from functools import partial

import pytest

from assessments.models import Area
from assessments.operation.services.status import status_of
from failurerates.models import FailureRate
from failurerates.services import editions
from odhweb.reading.problems import InvalidInput
from tests.assessments.services.test_concurrency import together
from tests.factories import file_submitted, sign, small_document
from tests.failurerates.making import BAYONET, LEAK, correction, draft_edition, hash_of, publish

pytestmark = pytest.mark.django_db(transaction=True)


def test_a_rate_is_replaced_once(officer):
    def try_to_publish(draft):
        with suppress(InvalidInput):
            publish(officer, draft)

    drafts = [draft_edition(officer, f"site-{n}", correction(LEAK, "6e-6 /h")) for n in range(4)]
    together(*(partial(try_to_publish, draft) for draft in drafts))
    assert FailureRate.objects.published().filter(replaces=LEAK).count() == 1


def test_a_draft_is_either_edited_or_published_as_it_was_read(officer):
    draft = draft_edition(officer, "site", correction(LEAK, "6e-6 /h"))
    done = together(
        partial(editions.publish_edition, user=officer, edition=draft, content_hash=hash_of(draft)),
        partial(editions.save_rate, user=officer, edition=draft, texts=BAYONET),
    )
    assert done == 1


def test_an_approval_at_the_moment_of_publishing_gets_its_warning(engineer, officer, run_jobs):
    waiting = file_submitted(engineer, small_document("A", LEAK))
    draft = draft_edition(officer, "site", correction(LEAK, "1e-4 /h"))
    assert together(partial(sign, officer, waiting), partial(publish, officer, draft)) == 2
    run_jobs()
    assert status_of(Area.objects.get())["corrected_rate_class"] == 1
