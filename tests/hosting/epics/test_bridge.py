"""The bridge as a control room meets it: through caproto's client, with all of Channel Access on loopback."""

import signal
import socket
import subprocess
from datetime import timedelta
from pathlib import Path

import caproto
import pytest
from caproto import AlarmSeverity, AlarmStatus
from caproto.sync.client import write
from caproto.threading.client import Context
from django.utils import timezone

from assessments.operation.services import areas
from odhweb.accounts.models import User
from odhweb.accounts.services.tokens import create_token
from tests.factories import file_approved, file_draft, small_document, two_mode_document
from tests.real.processes import environment, free_port, odhweb_command, wait_for

pytestmark = pytest.mark.processes

VALID = (AlarmSeverity.NO_ALARM, AlarmStatus.NO_ALARM)
LOOPBACK_IN_PROC = "0100007F"


@pytest.fixture
def repeater(monkeypatch):
    """Where beacons and a client's registration go. Searches go to the bridge's own port."""
    with socket.socket(type=socket.SOCK_DGRAM) as listener:
        listener.bind(("127.0.0.1", 0))
        listener.settimeout(30)
        port = listener.getsockname()[1]
        settings = {
            "EPICS_CA_AUTO_ADDR_LIST": "NO",
            "EPICS_CA_ADDR_LIST": "127.0.0.1",
            "EPICS_CA_SERVER_PORT": free_port(),
            "EPICS_CA_REPEATER_PORT": port,
            "EPICS_CAS_BEACON_PORT": port,
            # So that no beacon leaves this machine even if the bridge's own guard breaks.
            "EPICS_CAS_AUTO_BEACON_ADDR_LIST": "NO",
            "EPICS_CAS_BEACON_ADDR_LIST": "127.0.0.1",
            "no_proxy": "127.0.0.1",
        }
        for name, value in settings.items():
            monkeypatch.setenv(name, str(value))
        monkeypatch.setattr(caproto, "get_local_address", lambda: "127.0.0.1")
        assert caproto.get_address_list() == ["127.0.0.1"]
        yield listener


@pytest.fixture
def bridge(repeater, live_server, viewer, tmp_path):
    site = live_server.url.replace("localhost", "127.0.0.1")
    command = [*odhweb_command(), "epics", site, "--poll=0.2", "--stale=3"]
    settings = environment(ODHWEB_TOKEN=create_token(user=viewer, name="Control room"))
    with subprocess.Popen(
        command, env=settings, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as process:
        try:
            assert "on 127.0.0.1" in process.stdout.readline()
            yield process
        finally:
            process.kill()


@pytest.fixture
def channel(bridge):
    context = Context(timeout=30)
    yield lambda name: context.get_pvs(f"ODH:{name}")[0]
    context.disconnect()


def seen(response):
    value = response.data[0]
    value = value.decode() if isinstance(value, bytes) else int(value)
    return (value, response.metadata.severity, response.metadata.status)


def listening_addresses(port):
    """Of the TCP and UDP sockets on this port, as the kernel lists them."""
    lines = [
        line.split() for kind in ("tcp", "udp") for line in Path(f"/proc/net/{kind}").read_text().splitlines()
    ]
    return {line[1].partition(":")[0] for line in lines if line[1].endswith(f":{port:04X}")}


def test_a_control_room_follows_an_area_until_the_site_stops_answering(
    bridge, channel, repeater, engineer, officer, viewer, tmp_path
):
    def read(name):
        return seen(channel(name).read(data_type="time"))

    def note(subscription, response):
        monitored.append(seen(response))

    def wait_for_monitor(*expected):
        wait_for(lambda: monitored[-1:] == [expected], f"the monitor to get {expected}", seconds=30)

    # Areas that appear after its start are served too.
    tree = two_mode_document()
    tree["modes"][0]["name"] = "Arrêt"
    area = file_approved(engineer, officer, tree).area
    file_draft(engineer, small_document("NEW.1"))
    monitored = []
    channel("LAB-1:CLASS").subscribe(data_type="time").add_callback(note)
    wait_for_monitor(1, *VALID)
    assert [read("LAB-1:MODE"), read("LAB-1:STATUS")] == [("unknown", *VALID), ("approved", *VALID)]
    undefined = (AlarmSeverity.INVALID_ALARM, AlarmStatus.UDF)
    assert [read("NEW:1:CLASS"), read("NEW:1:STATUS")] == [(4, *undefined), ("unassessed", *undefined)]

    port = caproto.get_environment_variables()["EPICS_CA_SERVER_PORT"]
    assert listening_addresses(port) == {LOOPBACK_IN_PROC}
    beacon, (sender, _) = repeater.recvfrom(100)
    assert (int.from_bytes(beacon[:2]), sender) == (caproto.Beacon.ID, "127.0.0.1")
    # With no repeater, the beacons are refused from here on.
    repeater.close()

    assert channel("LAB-1:CLASS").access_rights == caproto.AccessRights.READ
    with pytest.raises(caproto.ErrorResponseReceived):
        write("ODH:LAB-1:CLASS", 0, notify=True, repeater=False, timeout=30)
    assert read("LAB-1:CLASS") == (1, *VALID)

    areas.set_mode(user=engineer, area=area, mode="Arrêt")
    wait_for_monitor(0, *VALID)
    assert read("LAB-1:MODE") == ("Arrêt", *VALID)

    assert read("LAB-1:WARNINGS") == ("none", *VALID)
    areas.take_out_of_service(user=engineer, area=area, safeguard="Fan: EF-1", reason="Belt.")
    areas.set_mode(user=engineer, area=area, mode="Arrêt", until=timezone.now() + timedelta(hours=1))
    both = [b"Safeguard out", b"Class will rise"]
    wait_for(lambda: list(channel("LAB-1:WARNINGS").read().data) == both, "both warnings", seconds=30)
    areas.return_to_service(user=engineer, area=area, safeguard="Fan: EF-1")
    wait_for_monitor(0, *VALID)

    User.objects.filter(pk=viewer.pk).update(is_active=False)
    stale = (AlarmSeverity.INVALID_ALARM, AlarmStatus.COMM)
    wait_for_monitor(4, *stale)
    assert [read("LAB-1:MODE"), read("LAB-1:STATUS")] == [("unknown", *stale), ("stale", *stale)]

    User.objects.filter(pk=viewer.pk).update(is_active=True)
    wait_for_monitor(0, *VALID)
    assert (4, *VALID) not in monitored

    bridge.send_signal(signal.SIGINT)
    log = bridge.communicate(timeout=30)[0]
    assert (bridge.returncode, "answered 401. This token's user is deactivated." in log) == (0, True)
    assert ("beacon" in log, list(tmp_path.iterdir())) == (False, [])
