"""docs/api.md says what the product does."""

import json
import os
import re
import subprocess
import sys

import pytest

from assessments.documents import to_yaml
from odhweb.accounts.services.tokens import create_token
from tests.assessments.api.calling import ROOT, assert_fits, openapi
from tests.assessments.api.documents import two_modes
from tests.factories import file_approved, file_draft, small_document
from tests.manual import example, manual_text
from tests.real.processes import program


@pytest.fixture
def run(live_server, engineer, tmp_path):
    token = create_token(user=engineer, name="Manual", read_only=False)
    # Nothing else of the environment, so that no proxy comes between.
    environment = {"PATH": os.environ["PATH"], "ODHWEB_URL": live_server.url, "ODHWEB_TOKEN": token}

    def output_of(*command):
        finished = subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True)
        assert (finished.returncode, finished.stderr) == (0, "")
        return finished.stdout.strip()

    return output_of


def test_the_curl_example(run, tmp_path):
    program("curl")
    (tmp_path / "cave.yaml").write_text(to_yaml(small_document("IB1-CAVE")))
    result, draft, statuses = map(json.loads, run("sh", "-ec", example("sh", "curl")).splitlines())
    assert result["modes"][0]["with_ventilation"]["phi"] == pytest.approx(2e-9)
    assert draft["result"]["modes"][0].pop("sensitivity")["uncertainty"]["p50"] == pytest.approx(
        2e-9, rel=0.3
    )
    assert (draft["state"], draft["result"]) == ("draft", result)
    assert [(each["area"], each["odh_class"]) for each in statuses["results"]] == [("IB1-CAVE", None)]


def test_the_python_example(run, engineer, officer):
    file_approved(engineer, officer, two_modes("IB1-CAVE"))
    file_draft(engineer, small_document("NEW"))
    script = example("python", "def door_text")
    assert [run(sys.executable, "-c", script, code) for code in ("IB1-CAVE", "NEW", "NOWHERE")] == [
        "ODH class 1",
        "ODH class not known: unassessed",
        "ODH class not known: no status",
    ]


@pytest.mark.parametrize(("containing", "name"), [("odh_class", "Status"), ("errors", "Refusal")])
def test_the_printed_answers_fit_the_schema(containing, name):
    assert_fits(json.loads(example("json", containing)), {"$ref": f"#/components/schemas/{name}"})


def test_the_table_of_routes_is_whole():
    routes = {
        f"{method.upper()} {path.removeprefix(ROOT)}"
        for path, operations in openapi()["paths"].items()
        for method in operations
    }
    named = re.findall(r"`((?:GET |PUT |POST |DELETE )+)(\S+)`", manual_text())
    listed = {f"{method} {path}" for methods, path in named for method in methods.split()}
    assert listed == routes | {"GET schema/", "GET schema/document.json", "GET docs/"}
