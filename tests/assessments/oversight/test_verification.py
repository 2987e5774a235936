"""`odhweb verify` names a record that was altered in the database."""

from django.db import connection, transaction

from assessments.oversight.services.alarms import report_alarm
from assessments.oversight.services.conditions import close_condition
from assessments.oversight.services.releasing import release
from assessments.register.services.moving import move
from odhweb.accounts.verification import faults
from tests.assessments.oversight.making import file_watched, fitted_monitor

ALTERATIONS = {
    "UPDATE assessments_oxygenalarm SET release_id = (SELECT id FROM assessments_release)": "alarm",
    "DELETE FROM assessments_oxygenalarm WHERE release_id IS NULL": "was deleted",
    "UPDATE assessments_oxygenalarm SET lowest_oxygen = 0.2": "alarm",
    "UPDATE assessments_release SET comment = 'x'": "release",
    "UPDATE assessments_monitor SET interval_h = 9000 WHERE area_id IS NULL": "Monitor",
    "UPDATE assessments_safeguardtest SET passed = FALSE WHERE area_id IS NULL": "Personal monitors",
    "UPDATE assessments_condition SET text = 'x'": "signature",
    "DELETE FROM assessments_conditionclosing": "closing",
    "UPDATE assessments_inspection SET conditions_hold = TRUE": "inspection",
}


def test_each_alteration_is_named(engineer, officer):
    records = file_watched(engineer, officer, "LAB-1")
    area = records["revision"].area
    release(user=officer, area=area, comment="Safe.")
    report_alarm(user=engineer, area=area)
    close_condition(user=officer, area=area, condition_id=records["condition"].pk, comment="Fitted.")
    fitted_monitor(engineer, None, "POCKET", division=area.division)
    move(user=officer, area=area, code="LAB-2", division="PPD", reason="Renumbered.")
    assert list(faults()) == []
    for statement, named in ALTERATIONS.items():
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(statement)
            assert any(named in fault for fault in faults()), statement
            transaction.set_rollback(True)
