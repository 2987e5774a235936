"""The bound on heavy calculations. A test holds the turn as another process would: by its file."""

import subprocess
import sys

import pytest

from benchmark.documents import large_document
from hosting.heavy_requests import turn_files
from odhweb.accounts.services.tokens import create_token
from odhweb.sharing.held_files import held
from odhweb.sharing.turns import NoTurn, expect_work, sharing
from tests.factories import file_draft, small_document
from tests.real.processes import ROOT


@pytest.fixture
def post(client, engineer, settings):
    settings.HEAVY_CALCULATIONS = 1
    headers = {"Authorization": f"Bearer {create_token(user=engineer, name='Test', read_only=False)}"}
    return lambda path, tree: client.post(f"/api/v1/{path}", tree, "application/json", headers=headers)


def many_fans():
    tree = small_document("FANS")
    tree["fans"] = [tree["fans"][0] | {"name": f"EF-{n}", "flow": f"{100 + n} cfm"} for n in range(9)]
    return tree


def test_only_heavy_requests_are_refused_and_only_while_the_turns_are_taken(post, engineer):
    with held(*turn_files()):
        for path, tree in [("calculate/?sensitivity=true", many_fans()), ("assessments/", many_fans())]:
            refused = post(path, tree)
            assert (refused.status_code, refused.get("Retry-After")) == (503, "5")
            assert "busy" in refused.json()["detail"]
        assert post("calculate/", large_document(1000, 0)).status_code == 200
        assert post("assessments/", small_document()).status_code == 201
        # As in a job or a command.
        file_draft(engineer, many_fans())
    assert [post("calculate/?sensitivity=true", many_fans()).status_code for _ in range(2)] == [200, 200]


def test_small_pieces_of_work_add_up(tmp_path):
    with held(tmp_path / "turn"), sharing([tmp_path / "turn"]):
        expect_work(0.2)
        with pytest.raises(NoTurn):
            expect_work(0.2)


def test_a_killed_process_gives_its_turn_back(tmp_path):
    holding = (
        "import pathlib, sys; from odhweb.sharing.held_files import held\n"
        "with held(pathlib.Path(sys.argv[1])): input('holding\\n')"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", holding, tmp_path / "turn"], cwd=ROOT, **pipes) as other:
        other.stdout.readline()
        with sharing([tmp_path / "turn"]), pytest.raises(NoTurn):
            expect_work(1)
        other.kill()
    with sharing([tmp_path / "turn"]):
        expect_work(1)
    assert list(tmp_path.iterdir()) == []
