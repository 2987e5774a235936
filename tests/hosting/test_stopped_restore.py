"""A restore that is stopped once its rows are in."""

import pytest

from assessments.models import Area
from assessments.operation.services.status import status_of
from hosting.backup import restoring
from hosting.backup.saving import write_backup
from tests.factories import file_approved


@pytest.mark.usefixtures("transactional_db", "unprinted_notes")
def test_each_area_still_warns(engineer, officer, tmp_path, monkeypatch):
    def ctrl_c(*args, **kwargs):
        raise KeyboardInterrupt

    file_approved(engineer, officer)
    write_backup(tmp_path / "site.zip")
    # The site's own rows stand for those that were loaded.
    for step in ("_require_empty_site", "_drop_tables", "_load_tables"):
        monkeypatch.setattr(restoring, step, lambda *args: None)
    monkeypatch.setattr(restoring, "call_command", ctrl_c)
    with pytest.raises(KeyboardInterrupt):
        restoring.restore_backup(tmp_path / "site.zip")
    assert "restored" in [warning["code"] for warning in status_of(Area.objects.get())["warnings"]]
