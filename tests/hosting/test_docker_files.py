"""What can be checked of the Docker files with no engine. `test_stack` runs their commands."""

import math
import re
import tomllib

from hosting.worker import PROCESSES
from tests.real.processes import ROOT
from tests.real.stack import COMPOSE, DOCKERFILE, ENV_EXAMPLE, SERVICES, assignments, image_command

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
PACKAGES = ["odhweb", "assessments", "failurerates", "reports"]
OURS = ["migrate", "web", "worker", "recalculator", "messenger", "scheduler"]


def test_services_name_only_what_exists():
    assert set(SERVICES) == {*OURS, "database", "broker"}
    for service in SERVICES.values():
        assert ("build" in service) != ("image" in service)
        assert {volume.split(":")[0] for volume in service.get("volumes", [])} <= set(COMPOSE["volumes"])
        assert set(service.get("depends_on", {})) <= set(SERVICES)
        assert all(isinstance(word, str) for word in service.get("command", []))


def test_all_that_keeps_running_has_a_health_check_and_waits_for_the_migration():
    assert [name for name, service in SERVICES.items() if "healthcheck" not in service] == ["migrate"]
    assert SERVICES["migrate"]["depends_on"] == {"database": {"condition": "service_healthy"}}
    for name in OURS[1:]:
        assert SERVICES[name]["depends_on"]["migrate"] == {"condition": "service_completed_successfully"}


def test_each_queue_has_a_worker_as_in_a_trial():
    workers = [service["command"] for service in SERVICES.values() if "worker" in service.get("command", [])]
    expected = {(f"--queues={lane}", f"--concurrency={count}") for lane, count in PROCESSES.items()}
    assert {tuple(command[3:5]) for command in workers} == expected


def test_notes_get_the_stated_share_of_the_cores_under_each_runtime():
    """The conversions are those of opencontainers/cgroups, before and after its pull request 20."""

    def linear(shares):
        return 1 + (shares - 2) * 9999 // 262142

    def quadratic(shares):
        bits = math.log2(shares)
        return math.ceil(10 ** ((bits**2 + 125 * bits) / 612 - 7 / 34))

    notes, web = (SERVICES[name]["cpu_shares"] for name in ("worker", "web"))
    assert [round(weight(web) / weight(notes)) for weight in (int, linear, quadratic)] == [10, 10, 6]


def test_only_the_web_server_is_published_and_only_to_the_proxy_on_this_machine():
    published = {name: service["ports"] for name, service in SERVICES.items() if "ports" in service}
    port = assignments(DOCKERFILE, "ENV ")["PORT"]
    assert published == {"web": [f"127.0.0.1:${{WEB_PORT:-8000}}:{port}"]}
    assert image_command() == SERVICES["web"]["command"]


def test_the_image_is_a_production_one_whose_user_is_not_root_and_owns_the_volumes():
    settings = assignments(DOCKERFILE, "ENV ")
    assert settings["ODHWEB_PRODUCTION"] == "true"
    assert (
        re.findall(r"^USER (.*)$", DOCKERFILE, re.MULTILINE)
        == re.findall(r"--uid ([1-9]\d*)", DOCKERFILE)
        != []
    )
    owned = re.search(r"--owner=odhweb --mode=700 (.*)", DOCKERFILE)[1].split()
    for name in OURS:
        assert f"files:{settings['ODHWEB_DATA']}" in SERVICES[name]["volumes"]
        assert [volume.split(":")[1] for volume in SERVICES[name]["volumes"]] == owned


def test_the_build_gets_all_that_the_wheel_needs_and_no_more():
    lines = (ROOT / ".dockerignore").read_text().splitlines()
    wheel = PROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["only-include"]
    needed = {*wheel, PROJECT["project"]["readme"], "pyproject.toml", "requirements.txt"}
    assert ("*" in lines, {line[1:] for line in lines if line.startswith("!")}) == (True, needed)


def test_the_example_and_the_manual_name_every_setting_and_give_no_secret():
    sources = (path.read_text() for package in PACKAGES for path in (ROOT / package).rglob("*.py"))
    read = {name for text in sources for name in re.findall(r'"(ODHWEB_[A-Z_]+)"', text)}
    example = assignments(ENV_EXAMPLE, "#?")
    assert {name for name in example | assignments(DOCKERFILE, "ENV ") if name.startswith("ODHWEB_")} == read
    assert set(re.findall(r"ODHWEB_[A-Z_]+", (ROOT / "docs/operating.md").read_text())) == read
    assert {value for name, value in example.items() if re.search("SECRET|PASSWORD", name)} == {""}
    interpolated = set(re.findall(r"\$\{(\w+)", (ROOT / "docker-compose.yml").read_text()))
    assert interpolated <= set(re.findall(r"\w+", ENV_EXAMPLE + (ROOT / "docs/operating.md").read_text()))


def test_the_pinned_files_agree_with_the_project_and_name_no_host():
    runtime = PROJECT["project"]["dependencies"]
    wanted = {
        "requirements.txt": runtime,
        "requirements-dev.txt": runtime + PROJECT["project"]["optional-dependencies"]["dev"],
    }
    for name, requirements in wanted.items():
        pinned = (ROOT / name).read_text()
        pins = {re.sub(r"\[.*\]|;.*", "", requirement).lower() for requirement in requirements}
        assert pins - set(re.findall(r"^(\S+==\S+)", pinned, re.MULTILINE)) == set(), "Run scripts/pin."
        assert "://" not in pinned
