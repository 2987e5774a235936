"""Starting, waiting for and ending real processes."""

import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PATIENCE_S = 120


def unavailable(what):
    """A developer's machine may lack a tool. CI may not."""
    if os.environ.get("CI"):
        pytest.fail(f"{what}, and CI skips nothing.", pytrace=False)
    pytest.skip(what)


def program(*names, search_path=None):
    found = (shutil.which(name, path=search_path) for name in names)
    return next(filter(None, found), None) or unavailable(f"{names[0]} is not installed")


def environment(**settings):
    """This process's environment, less all that would configure a site."""
    ours = ("ODHWEB_", "DJANGO_", "CELERY_", "DATABASE_URL", "_MP_", "PYTEST_")
    return {name: value for name, value in os.environ.items() if not name.startswith(ours)} | settings


def odhweb_command():
    """The checkout's command, or the installed one that `TEST_ODHWEB_COMMAND` names."""
    installed = os.environ.get("TEST_ODHWEB_COMMAND")
    return [installed] if installed else [sys.executable, str(ROOT / "manage.py")]


def odhweb(*arguments, cwd=None, **settings):
    command = [*odhweb_command(), *map(str, arguments)]
    return subprocess.run(
        command, env=environment(**settings), cwd=cwd, capture_output=True, text=True, timeout=PATIENCE_S
    )


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def wait_for(condition, what, seconds=PATIENCE_S, every=0.1):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Waited {seconds} s for {what}."
        time.sleep(every)
    return value


def _parents():
    """Each living process's parent."""
    table = subprocess.check_output(["ps", "-A", "-o", "pid=,ppid=,stat="], text=True)
    rows = (line.split() for line in table.splitlines())
    return {int(pid): int(parent) for pid, parent, state in rows if not state.startswith("Z")}


def descendants(pid):
    """Children first, then theirs."""
    parents, family = _parents(), [pid]
    for member in family:
        family += [child for child, parent in parents.items() if parent == member]
    return family[1:]


def still_alive(pids):
    return set(pids) & set(_parents())
