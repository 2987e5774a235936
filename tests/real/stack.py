"""The production site without Docker: the commands and settings that the Docker files name, run here."""

import json
import os
import re
import secrets
import signal
import subprocess
import sys
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psycopg
import yaml

from tests.real.client import Client
from tests.real.processes import PATIENCE_S, ROOT, environment, free_port, wait_for
from tests.real.services import PostgreSQL, Redis

COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
SERVICES = COMPOSE["services"]
DOCKERFILE = (ROOT / "Dockerfile").read_text()
ENV_EXAMPLE = (ROOT / ".env.example").read_text()
HOST = "odh.lab.example"


def image_command():
    return json.loads(re.search(r"^CMD (.*)$", DOCKERFILE, re.MULTILINE)[1])


def assignments(text, prefix=""):
    return dict(re.findall(rf"^{prefix}(\w+)='?(.*?)'?$", text, re.MULTILINE))


class Stack(Client):
    # What the reverse proxy would send.
    headers = {"Host": HOST, "X-Forwarded-Proto": "https"}

    def __init__(self, folder, database, broker, env_file):
        super().__init__()
        self.folder, self.database, self.broker = folder, database, broker
        self.processes = {}
        self.data = folder / "data"
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        (folder / "bin").mkdir()
        (folder / "bin" / "odhweb").write_text(f'#!/bin/sh\nexec "{sys.executable}" -m odhweb "$@"\n')
        (folder / "bin" / "odhweb").chmod(0o755)
        self._env_file = env_file
        self._on_this_machine = {
            "PATH": os.pathsep.join(
                [str(folder / "bin"), str(Path(sys.executable).parent), os.environ["PATH"]]
            ),
            "PYTHONPATH": str(ROOT),
            "ODHWEB_DATA": str(self.data),
            "PORT": str(port),
            "GUNICORN_CMD_ARGS": f"--bind=127.0.0.1:{port}",
        }

    def settings(self, service):
        """The image's, then those of .env, then the service's own, with loopback for the containers."""
        own = {
            name: re.sub(
                r"\$\{(\w+):[?-](.*)\}", lambda match: self._env_file.get(match[1]) or match[2], value
            )
            .replace("database:5432", f"127.0.0.1:{self.database.port}")
            .replace("broker:6379", f"127.0.0.1:{self.broker.port}")
            for name, value in SERVICES[service]["environment"].items()
        }
        return environment(**assignments(DOCKERFILE, "ENV ") | self._env_file | own | self._on_this_machine)

    def run(self, service, command):
        options = {"cwd": self.folder, "capture_output": True, "text": True, "timeout": PATIENCE_S}
        return subprocess.run(command, env=self.settings(service), **options)

    def command(self, *arguments):
        finished = self.run("web", ["odhweb", *map(str, arguments)])
        assert finished.returncode == 0, finished.stdout + finished.stderr
        return finished.stdout

    def start(self, service, name=None):
        with (self.folder / f"{name or service}.log").open("a") as log:
            self.processes[name or service] = subprocess.Popen(
                SERVICES[service]["command"],
                env=self.settings(service),
                cwd=self.folder,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )

    def kill(self, name):
        """kill -9 of all its processes, as when a container dies."""
        process = self.processes.pop(name)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

    def is_healthy(self, service):
        how, *words = SERVICES[service]["healthcheck"]["test"]
        command = ["sh", "-c", words[0].replace("$$", "$")] if how == "CMD-SHELL" else words
        return self.run(service, command).returncode == 0

    def query(self, statement):
        name = SERVICES["database"]["environment"]["POSTGRES_DB"]
        with psycopg.connect(self.database.url, dbname=name) as connection:
            return connection.execute(statement).fetchall()


@contextmanager
def production_stack(folder, backup):
    """Starts it in the order of `depends_on`, and restores a trial's backup, as the manual says to."""
    env_file = assignments(ENV_EXAMPLE) | {
        "ODHWEB_SECRET_KEY": secrets.token_hex(32),
        "ODHWEB_ALLOWED_HOSTS": HOST,
        "POSTGRES_PASSWORD": secrets.token_hex(32),
        "ODHWEB_JOB_PATIENCE": "4",
    }
    names = SERVICES["database"]["environment"]
    with ExitStack() as undo:
        database = undo.enter_context(PostgreSQL(names["POSTGRES_USER"], env_file["POSTGRES_PASSWORD"]))
        with psycopg.connect(database.url, autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {names['POSTGRES_DB']}")
        broker = undo.enter_context(Redis(SERVICES["broker"]["command"]))
        stack = Stack(folder, database, broker, env_file)
        undo.callback(lambda: [stack.kill(name) for name in list(stack.processes)])
        migrated = stack.run("migrate", SERVICES["migrate"]["command"])
        assert migrated.returncode == 0, migrated.stderr
        stack.command("restore", backup)
        for service in ("web", "worker", "recalculator", "messenger", "scheduler"):
            stack.start(service)
        wait_for(lambda: stack.is_healthy("web"), "the web server", every=0.5)
        yield stack
