import pytest

from tests.real.databases import suites_database
from tests.real.processes import wait_for
from tests.real.site import Site


@pytest.mark.processes
def test_a_real_worker_stops_a_job_at_its_limit_and_kills_one_that_will_not_stop(tmp_path):
    slow = {"DJANGO_SETTINGS_MODULE": "tests.odhweb.jobs.slow.settings", "ODHWEB_JOB_PATIENCE": "4"}
    with suites_database() as database, Site(tmp_path, demo=False, **slow, **database) as site:

        def errors():
            found = site.query("SELECT error FROM jobs_job WHERE kind LIKE 'tests.%' AND error != ''")
            return len(found) == 2 and found

        assert wait_for(errors, "both jobs to be stopped") == [("It took longer than its limit of 1 s.",)] * 2
