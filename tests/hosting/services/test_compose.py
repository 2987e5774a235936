"""What Docker Compose itself makes of docker-compose.yml and a site's .env. `config` needs no engine."""

import json
import re
import shutil
import subprocess

import pytest

from tests.real.processes import PATIENCE_S, ROOT, program
from tests.real.stack import ENV_EXAMPLE

pytestmark = [pytest.mark.processes, pytest.mark.one_database]

OURS = ("migrate", "web", "worker", "recalculator", "messenger", "scheduler")
REQUIRED = {
    "ODHWEB_SECRET_KEY": "k" * 50,
    "ODHWEB_ALLOWED_HOSTS": "odh.lab.example",
    "POSTGRES_PASSWORD": "p",
}
AWKWARD = 'a$HOME ${b} #c "d" \\n'


def filled_in(**values):
    """As an operator does it: each value goes on the example's line for it, inside any quotes there."""
    text = ENV_EXAMPLE
    for name, value in (REQUIRED | values).items():
        line = re.search(rf"^#?{name}=('?).*$", text, re.MULTILINE)
        text = (
            text.replace(line[0], f"{name}={line[1]}{value}{line[1]}") if line else f"{text}{name}={value}\n"
        )
    return text


@pytest.fixture
def config(tmp_path):
    def run(env_file):
        shutil.copy(ROOT / "docker-compose.yml", tmp_path)
        (tmp_path / ".env").write_text(env_file)
        apart = {"HOME": str(tmp_path), "DOCKER_HOST": f"unix://{tmp_path}/no-engine"}
        command = [program("docker-compose"), "config", "--format=json"]
        return subprocess.run(
            command, cwd=tmp_path, env=apart, capture_output=True, text=True, timeout=PATIENCE_S
        )

    return run


def environments(finished):
    assert (finished.returncode, finished.stderr) == (0, "")
    # `config` writes a Compose file, in which a dollar sign is doubled.
    services = json.loads(finished.stdout.replace("$$", "$"))["services"]
    return {name: service.get("environment", {}) for name, service in services.items()}


def test_the_example_does_not_start_until_it_is_filled_in(config):
    finished = config(ENV_EXAMPLE)
    assert (finished.returncode != 0, "Set POSTGRES_PASSWORD" in finished.stderr) == (True, True)


def test_an_outside_database_and_broker_reach_every_service(config):
    outside = {
        "DATABASE_URL": "postgres://odh:x@db.lab.example/odh",
        "CELERY_BROKER_URL": "redis://r.lab.example/3",
    }
    found = environments(config(filled_in(**outside)))
    assert all(outside.items() <= found[name].items() for name in OURS)


def test_an_empty_setting_takes_its_default(config):
    defaults = {
        "DATABASE_URL": "postgres://odhweb@database:5432/odhweb",
        "CELERY_BROKER_URL": "redis://broker:6379/0",
        "WEB_CONCURRENCY": "2",
        "ODHWEB_PRODUCTION": "true",
        "ODHWEB_DATA": "/data",
    }
    for env_file in (filled_in(), filled_in(**dict.fromkeys(defaults, ""))):
        assert defaults.items() <= environments(config(env_file))["web"].items()


def test_secrets_and_free_text_arrive_whole(config):
    names = re.findall(
        r"^#?(\w*(?:SECRET|PASSWORD|_NAME|_NUMBER|_OPTIONS|EMAIL_URL)\w*)=", ENV_EXAMPLE, re.MULTILINE
    )
    assert {"ODHWEB_SECRET_KEY", "ODHWEB_OIDC_CLIENT_SECRET", "ODHWEB_EMERGENCY_NUMBER"} <= set(names)

    found = environments(config(filled_in(**dict.fromkeys(names, AWKWARD))))

    assert {name: found["web"][name] for name in names} == dict.fromkeys(names, AWKWARD)
    assert found["web"]["PGPASSWORD"] == found["database"]["POSTGRES_PASSWORD"] == AWKWARD
