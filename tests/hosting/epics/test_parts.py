"""The bridge's parts, with no Channel Access."""

import asyncio
import threading
from ipaddress import IPv4Address

import caproto
import pytest
from caproto import AlarmSeverity
from django.core.management import CommandError, call_command

from hosting.epics import client
from hosting.epics.bridge import Bridge, beacon_settings
from hosting.epics.readings import reading_of
from odhweb.accounts.services.tokens import create_token
from tests.factories import file_draft, small_document
from tests.real.processes import free_port

STATUS = {
    "status": "approved",
    "odh_class": 1,
    "current_mode": None,
    "modes": [{"name": "Normal operation"}],
    "pending_class": None,
    "recalculated_class": None,
    "recalculation": "done",
}


@pytest.mark.parametrize(
    ("change", "warned", "severity"),
    [
        ({}, 1, AlarmSeverity.NO_ALARM),
        ({"pending_class": 2}, 2, AlarmSeverity.MINOR_ALARM),
        ({"pending_class": 2, "recalculated_class": 3}, 3, AlarmSeverity.MINOR_ALARM),
        ({"recalculation": "failed"}, 1, AlarmSeverity.MINOR_ALARM),
        ({"status": "review-overdue"}, 1, AlarmSeverity.MINOR_ALARM),
    ],
)
def test_a_class_that_may_be_too_low_is_a_minor_alarm(change, warned, severity):
    reading = reading_of(STATUS | change)
    assert [reading.values[name] for name in ("CLASS", "WARNED_CLASS", "MODE")] == [
        1,
        warned,
        "Normal operation",
    ]
    assert reading.severity == severity


def test_a_request_that_hangs_does_not_keep_a_class_valid():
    answers, released = [{"A": reading_of(STATUS)}], threading.Event()
    bridge = Bridge(lambda: answers.pop() if answers else released.wait(), prefix="", poll_s=0, stale_s=0.1)

    async def until_invalid():
        running = asyncio.create_task(bridge.keep_up())
        try:
            async with asyncio.timeout(30):
                while not bridge.channels:
                    await asyncio.sleep(0.01)
                while bridge.channels["A:CLASS"].alarm.severity != AlarmSeverity.INVALID_ALARM:
                    await asyncio.sleep(0.01)
        finally:
            running.cancel()
            released.set()

    asyncio.run(until_invalid())
    assert bridge.channels["A:CLASS"].value == 4


def test_on_loopback_the_beacons_stay_there_whatever_the_environment_says(monkeypatch):
    monkeypatch.setenv("EPICS_CAS_AUTO_BEACON_ADDR_LIST", "YES")
    monkeypatch.setenv("EPICS_CAS_BEACON_ADDR_LIST", "127.0.0.2")
    for name, value in beacon_settings([IPv4Address("127.0.0.1")]).items():
        monkeypatch.setenv(name, value)

    assert [host for host, _ in caproto.get_beacon_address_list()] == ["127.0.0.1"]
    assert beacon_settings([IPv4Address("0.0.0.0")]) == {}


def test_the_client_reads_every_page_and_says_why_it_cannot(live_server, engineer, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1,localhost")
    monkeypatch.setattr(client, "PAGE_SIZE", 2)
    for code in "ABC":
        file_draft(engineer, small_document(code))
    token = create_token(user=engineer, name="Control room")

    assert list(client.StatusClient(live_server.url, token).readings()) == ["A", "B", "C"]
    assert client.StatusClient(live_server.url, token, ["PPD"]).readings() == {}
    for url, cause in (
        (live_server.url, "401. Send a token"),
        (f"http://127.0.0.1:{free_port()}", "reached"),
    ):
        with pytest.raises(client.NoStatus, match=cause):
            client.StatusClient(url, "").readings()


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        (["127.0.0.1"], "not a site's address"),
        (["http://127.0.0.1", "--prefix=ODH."], "--prefix"),
        (["http://127.0.0.1", "--stale=nan"], "--stale"),
        (["http://127.0.0.1", "--poll=40"], "--stale"),
        (["http://127.0.0.1", "--interface=eth0"], "--interface"),
    ],
)
def test_bad_options_are_refused(arguments, fault, monkeypatch):
    monkeypatch.setattr("hosting.epics.bridge.serve", lambda *_, **__: None)
    with pytest.raises(CommandError, match=fault):
        call_command("epics", *arguments)
