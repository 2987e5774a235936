"""A site whose only way to PostgreSQL is PgBouncer, in transaction mode."""

import psycopg
import pytest

from tests.factories import two_mode_document
from tests.real.processes import odhweb
from tests.real.services import PgBouncer, PostgreSQL
from tests.real.site import DEMO_BACKUPS, Site

pytestmark = [pytest.mark.processes, pytest.mark.one_database]


@pytest.fixture(scope="module")
def pooler():
    with PostgreSQL() as database:
        with psycopg.connect(database.url, autocommit=True) as connection:
            # Django then has to set the session's time zone.
            connection.execute("ALTER DATABASE postgres SET timezone = 'America/Chicago'")
        with PgBouncer(database) as started:
            yield started


@pytest.mark.parametrize(
    ("first", "then"),
    [
        ("DECLARE rows CURSOR WITH HOLD FOR SELECT 1", "FETCH rows"),
        ("PREPARE one AS SELECT 1", "EXECUTE one"),
    ],
)
def test_this_pooler_keeps_nothing_of_a_session(pooler, first, then):
    with psycopg.connect(pooler.url, autocommit=True) as connection:
        connection.execute(first)
        with pytest.raises(psycopg.Error, match="does not exist"):
            connection.execute(then)


def test_the_whole_job_is_done_through_it(pooler, tmp_path):
    restored = odhweb("restore", DEMO_BACKUPS[-1], "--data", tmp_path / "data", DATABASE_URL=pooler.url)
    assert restored.returncode == 0, restored.stdout + restored.stderr

    with Site(tmp_path, demo=False, DATABASE_URL=pooler.url) as site:
        assert site.note(site.file_approved(two_mode_document())).startswith(b"%PDF")
        site.json("PUT", "status/LAB-1/mode/", json={"mode": "Idle", "until": "2100-01-01T12:00:00Z"})
        # More often than psycopg, left to itself, needs to prepare a statement.
        for _ in range(50):
            assert site.json("GET", "status/LAB-1/")["mode_until"] == "2100-01-01T12:00:00Z"
        site.passwords["keeper"] = site.command("administrator", "keeper").split()[-1]
        assert "LAB-1" in site.request("GET", "/areas.csv", site.signed_in("keeper")).text
        site.command("backup", tmp_path / "backup.zip")
        assert "Every record is intact" in site.command("verify")
        assert "Traceback" not in site.output
