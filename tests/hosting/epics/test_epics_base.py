"""The bridge with EPICS Base's own clients and IOC. Searches, beacons and the repeater stay on loopback."""

import json
import socket
import subprocess
import threading
from contextlib import ExitStack, suppress
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest

from tests.hosting.epics.test_parts import STATUS
from tests.real.processes import environment, free_port, odhweb_command, program, wait_for

pytestmark = [pytest.mark.processes, pytest.mark.one_database]

LONG_CODE = "L" * 64
# `printf L%.0s {1..64} | sha256sum`
SHORT_FORM = "L" * 20 + "+7280df47"
REPEATER_CONFIRM = (17).to_bytes(2) + bytes(14)


class ControlRoom:
    def __init__(self, stack, folder):
        self.stack, self.folder, self.status = stack, folder, STATUS | {"former_codes": ["OLD", LONG_CODE]}
        self.port, repeater = free_port(), self._repeater()
        foreign = {name: value for name, value in environment().items() if not name.startswith("EPICS_")}
        self.variables = foreign | {
            "EPICS_CA_AUTO_ADDR_LIST": "NO",
            "EPICS_CA_ADDR_LIST": f"127.0.0.1:{self.port}",
            "EPICS_CA_SERVER_PORT": str(self.port),
            "EPICS_CA_REPEATER_PORT": repeater,
            "EPICS_CAS_INTF_ADDR_LIST": "127.0.0.1",
            "EPICS_CAS_AUTO_BEACON_ADDR_LIST": "NO",
            "EPICS_CAS_BEACON_ADDR_LIST": "127.0.0.1",
            "EPICS_CAS_BEACON_PORT": repeater,
            "no_proxy": "127.0.0.1",
        }
        self.log = self.start(*odhweb_command(), "epics", self._site(), "--poll=0.1")
        wait_for(lambda: "too long" in self.log.read_text(), "the bridge to start")

    def _repeater(self):
        """A client that finds none starts one on every interface."""
        listener = self.stack.enter_context(socket.socket(type=socket.SOCK_DGRAM))
        listener.bind(("127.0.0.1", 0))

        def confirm():
            with suppress(OSError):
                while True:
                    listener.sendto(REPEATER_CONFIRM, listener.recvfrom(100)[1])

        threading.Thread(target=confirm, daemon=True).start()
        return str(listener.getsockname()[1])

    def _site(room):  # noqa: N805
        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                self.send_response_only(200)
                self.end_headers()
                self.wfile.write(
                    json.dumps({"next": None, "results": [room.status | {"area": "A"}]}).encode()
                )

        server = room.stack.enter_context(HTTPServer(("127.0.0.1", 0), Handler))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        room.stack.callback(server.shutdown)
        return f"http://127.0.0.1:{server.server_port}"

    def start(self, *command, **variables):
        """Returns the file of its output."""
        output = self.folder / f"{len(list(self.folder.iterdir()))}.log"
        with output.open("w") as file:
            options = {"stdin": subprocess.PIPE, "stdout": file, "stderr": file, "cwd": self.folder}
            process = subprocess.Popen(command, env=self.variables | variables, **options)
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        return output

    def run(self, name, *arguments, **variables):
        command = [program(name), "-w20", *arguments]
        done = subprocess.run(command, env=self.variables | variables, capture_output=True, text=True)
        return " ".join((done.stdout + done.stderr).split())


@pytest.fixture
def room(tmp_path):
    program("caget")
    with ExitStack() as stack:
        yield ControlRoom(stack, tmp_path)


def wait_to_read(output, text):
    wait_for(lambda: text in output.read_text(), f"{text!r} in {output}", seconds=30)


def test_fields_names_and_types_read_as_a_records_do(room):
    names = [
        "A:CLASS",
        "A:CLASS.VAL",
        "A:CLASS.",
        "OLD:CLASS",
        f"{LONG_CODE}:CLASS",
        f"{SHORT_FORM}:WARNED_CLASS",
    ]
    assert room.run("caget", "-t", *(f"ODH:{name}" for name in names)) == "1 1 1 1 1 1"
    assert f"Use ODH:{SHORT_FORM}:CLASS" in room.log.read_text()
    fields = (f"ODH:A:CLASS.{field}" for field in ("SEVR", "STAT", "RTYP", "DESC"))
    assert room.run("caget", "-t", *fields) == "NO_ALARM 0 longin ODH class in force"
    for kind in ("", "STS_", "TIME_", "GR_", "CTRL_", "STSACK_"):
        said = room.run("caget", "-d", f"DBR_{kind}STRING", "ODH:A:STATUS", "ODH:A:CLASS")
        assert ("Value: approved" in said, "Value: 1" in said) == (True, True), said
    assert "Write access denied" in room.run("caput", "ODH:A:CLASS", "0")


def test_no_monitor_keeps_a_change_from_the_others(room):
    monitor = program("camonitor")
    odd = ['STATUS.{"dbnd":{"abs":1}}', 'CLASS.SEVR{"dbnd":{"abs":1}}', "CLASS.[3:4]"]
    room.start(monitor, *(f"ODH:A:{name}" for name in odd))
    # This tool of Base's monitors as DBR_FLOAT.
    room.start(program("caEventRate"), "ODH:A:STATUS")
    for name in [*odd, "STATUS"]:
        wait_to_read(room.log, f"A monitor of ODH:A:{name} was refused.")
    names = ["STATUS", "CLASS.SEVR", "MODE.$", 'CLASS.{"dbnd":{"abs":0.5}}']
    others = room.start(monitor, "-S", "-#81", "-tn", *(f"ODH:A:{name}" for name in names))
    wait_for(lambda: len(others.read_text().splitlines()) >= len(names), "the first values")

    room.status |= {"status": "review-overdue", "odh_class": 2, "current_mode": "Fill"}
    for text in ("review-overdue STATE MINOR", "MINOR STATE MINOR", "Fill STATE MINOR", "2 STATE MINOR"):
        wait_to_read(others, text)
    assert "Traceback" not in room.log.read_text()


def test_an_ioc_follows_the_class_and_its_severity(room):
    links = room.folder / "links.db"
    links.write_text('record(longin, "DOOR") { field(INP, "ODH:A:CLASS.VAL CP MS") }\n')
    ioc, port = Path(program("softIoc")).resolve(), free_port()
    room.start(ioc, "-D", ioc.parents[2] / "dbd/softIoc.dbd", "-d", links, EPICS_CAS_SERVER_PORT=str(port))

    def door():
        return room.run("caget", "-t", "DOOR", "DOOR.SEVR", EPICS_CA_ADDR_LIST=f"127.0.0.1:{port}")

    wait_for(lambda: door() == "1 NO_ALARM", "the IOC to hold class 1", seconds=30)
    room.status |= {"status": "unassessed", "odh_class": None}
    wait_for(lambda: door() == "4 INVALID", "the IOC to hold no class", seconds=30)
