"""The choices that `scripts/run` makes, in a copy whose Python, apt-get and sudo only take notes."""

import shutil
import subprocess
import sys

import pytest

from tests.real.processes import ROOT

PYTHON = """case "$*" in
  *weasyprint*) test -e "$HOME/pango" ;;
  *pip*) echo "python $*" >>"$HOME/calls" ;;
esac"""


def write_program(path, body):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)


@pytest.fixture
def run(tmp_path):
    checkout, tools = tmp_path / "a checkout", tmp_path / "tools"
    shutil.copytree(ROOT / "scripts", checkout / "scripts")
    for name in ("requirements.txt", "pyproject.toml"):
        (checkout / name).write_text("")
    write_program(checkout / ".venv/bin/python", PYTHON)
    write_program(checkout / ".venv/bin/pip", "")
    write_program(checkout / ".venv/bin/odhweb", 'echo "odhweb $* in $ODHWEB_DATA"')
    write_program(tools / "apt-get", 'echo "apt-get $*" >>"$HOME/calls"; : >"$HOME/pango"')
    write_program(tools / "sudo", "exit 1")
    for name in ("bash", "cat", "cksum", "dirname", "sh"):
        (tools / name).symlink_to(shutil.which(name))

    def run_as(user_id, *options):
        write_program(tools / "id", f"echo {user_id}")
        (tmp_path / "calls").write_text("")
        variables = {"PATH": str(tools), "HOME": str(tmp_path)}
        finished = subprocess.run(
            [checkout / "scripts/run", *options], env=variables, capture_output=True, text=True
        )
        return finished, (tmp_path / "calls").read_text()

    return run_as


def test_pango_is_installed_where_that_is_allowed_and_nothing_twice(run, tmp_path):
    finished, calls = run(0, "--port", "9000")
    assert ("--require-hashes" in calls, "apt-get install -y libpango-1.0-0" in calls) == (True, True)
    assert finished.stdout.endswith(f"odhweb serve --demo --port 9000 in {tmp_path}/a checkout/data\n")
    finished, calls = run(0, "--no-demo")
    assert (finished.stdout.partition(" in ")[0], calls) == ("odhweb serve", "")
    (tmp_path / "a checkout/requirements.txt").write_text("changed")
    assert "--require-hashes" in run(0)[1]


def test_elsewhere_the_one_command_is_printed(run):
    finished, calls = run(1000)
    assert (finished.returncode, "apt-get" in calls, "odhweb serve" in finished.stdout) == (1, False, False)
    assert "sudo sh -c 'apt-get update && apt-get install -y libpango-1.0-0" in finished.stderr


@pytest.mark.parametrize(("other", "is_made"), [((3, 14), True), ((3, 10), False)])
def test_only_a_python_that_has_wheels_is_chosen(run, tmp_path, other, is_made):
    def pretend(path, version):
        check = f"import sys; sys.version_info = {(*version, 2)}; exec(sys.argv[1])"
        body = f'''[ "$1" = -c ] && exec "{sys.executable}" -c '{check}' "$2"'''
        write_program(path, f'{body}\necho "{path.name} $*" >>"$HOME/calls"; exit 1')

    pretend(tmp_path / "a checkout/.venv/bin/python", (3, 15))
    pretend(tmp_path / "tools/python3", (3, 15))
    pretend(tmp_path / "tools/python3.14", other)
    finished, calls = run(0)
    assert calls == "python3.14 -m venv --clear .venv\n" * is_made
    assert ("needs Python 3.11 to 3.14" in finished.stderr) != is_made
