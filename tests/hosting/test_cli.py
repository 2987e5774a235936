import pytest

from odhweb import __version__
from tests.real.processes import odhweb

pytestmark = pytest.mark.processes


@pytest.mark.parametrize(
    ("arguments", "variables", "status", "said"),
    [
        ([], {}, 0, "usage: odhweb COMMAND"),
        (["--version"], {}, 0, f"odhweb {__version__}"),
        (["serve", "--help"], {}, 0, "--data DIR"),
        (["serve", "--data"], {}, 2, "--data needs a folder."),
        (["serv"], {}, 1, "Did you mean serve?"),
        (["serve", "--data", "/dev/null/site"], {}, 1, "cannot be the data folder: Not a directory."),
        (["token", "engineer", "--data", "misspelt"], {}, 1, "There is no site in"),
        (["serve"], {"ODHWEB_PRODUCTION": "true"}, 1, "Set ODHWEB_SECRET_KEY"),
    ],
)
def test_it_answers_plainly_and_makes_no_folder(tmp_path, arguments, variables, status, said):
    finished = odhweb(*arguments, cwd=tmp_path, **variables)
    output = finished.stdout + finished.stderr
    assert (finished.returncode, said in output, "Traceback" in output) == (status, True, False), output
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("variables", "said"),
    [
        ({"DATABASE_URL": "postgres://127.0.0.1:1/none"}, "The database cannot be used"),
        (
            {"DATABASE_URL": "mysql://127.0.0.1:1/none"},
            "DATABASE_URL cannot be used. Give postgres://",
        ),
        ({"ODHWEB_JOB_PATIENCE": "soon"}, "ODHWEB_JOB_PATIENCE is “soon”"),
        ({"ODHWEB_SITE_URL": "odh.lab.example"}, "ODHWEB_SITE_URL is “odh.lab.example”"),
        ({"ODHWEB_TIME_ZONE": "Chicago"}, "ODHWEB_TIME_ZONE is “Chicago”"),
        ({"ODHWEB_EMAIL_URL": "mail.lab.example"}, "ODHWEB_EMAIL_URL cannot be used"),
        ({"ODHWEB_PUBLIC_STATUS": "ture"}, "ODHWEB_PUBLIC_STATUS is “ture”"),
    ],
)
def test_a_wrong_setting_is_named(tmp_path, variables, said):
    refused = odhweb("serve", "--port=0", cwd=tmp_path, **variables)
    assert (refused.returncode, said in refused.stderr, "Traceback" in refused.stderr) == (1, True, False)
