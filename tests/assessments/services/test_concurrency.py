"""Real threads on real connections, released together."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from assessments.filing.services import drafts
from assessments.models import Approval, Area, Assessment
from assessments.review.services import sign_off
from odhweb.accounts.verification import faults
from odhweb.errors import StaleVersion, WrongState
from tests.factories import file_draft, file_submitted, sign, small_document

pytestmark = pytest.mark.django_db(transaction=True)


def together(*actions):
    """How many of the actions went through."""
    start = Barrier(len(actions))

    def attempt(action):
        try:
            connection.ensure_connection()
            start.wait(60)
            action()
        except (WrongState, StaleVersion):
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(len(actions)) as pool:
        done = sum(pool.map(attempt, actions))
    assert list(faults()) == []
    return done


def test_a_double_click_gives_one_signature(divisions, engineer, officer):
    divisions["TD"].required_signatures = 2
    divisions["TD"].save()
    submitted = file_submitted(engineer)
    assert together(*[lambda: sign(officer, submitted)] * 6) == 1
    assert (Approval.objects.count(), Assessment.objects.get().state) == (1, "submitted")


@pytest.mark.parametrize("needed", [1, 2])
def test_officers_at_once_give_just_the_signatures_needed(divisions, engineer, make_user, needed):
    divisions["TD"].required_signatures = needed
    divisions["TD"].save()
    submitted = file_submitted(engineer)
    officers = [make_user(f"officer-{number}", "officer") for number in range(5)]
    assert together(*[lambda officer=officer: sign(officer, submitted) for officer in officers]) == needed
    assert (Approval.objects.count(), Assessment.objects.get().state) == (needed, "approved")


def test_a_signature_and_a_withdrawal_do_not_both_happen(engineer, officer):
    submitted = file_submitted(engineer)
    done = together(
        lambda: sign(officer, submitted), lambda: sign_off.withdraw(user=engineer, assessment=submitted)
    )
    assert done == 1
    assert (Assessment.objects.get().state, Approval.objects.count()) in [("approved", 1), ("draft", 0)]


def test_one_new_area_is_filed_once(engineer):
    assert together(*[lambda: file_draft(engineer)] * 4) == 1
    assert (Area.objects.count(), Assessment.objects.count()) == (1, 1)


def test_of_saves_on_one_reading_one_wins(engineer):
    draft = file_draft(engineer)

    def save():
        drafts.save_draft(
            user=engineer, assessment=draft, tree=small_document(title="New"), expected_version=1
        )

    assert together(save, save, save) == 1


def test_changes_to_different_areas_make_one_chain(engineer):
    codes = [f"LAB-{number}" for number in range(5)]
    assert (
        together(*[lambda code=code: file_submitted(engineer, small_document(code)) for code in codes]) == 5
    )
