"""Rate limits that all web processes count in one Redis."""

import signal
from types import SimpleNamespace

import pytest

from odhweb.accounts.api import shared_counts, throttling
from tests.assessments.api.calling import caller
from tests.real.services import Redis

pytestmark = pytest.mark.processes


@pytest.fixture
def broker(settings, monkeypatch):
    # A busy test machine must not pass for a Redis that is down.
    monkeypatch.setattr(shared_counts, "_TIMEOUT_S", 1)
    with Redis(["redis-server", "--save", ""]) as started:
        settings.CELERY_BROKER_URL = f"redis://127.0.0.1:{started.port}/0"
        settings.API_READS_PER_MINUTE = 3
        yield started


@pytest.fixture
def new_process(monkeypatch):
    """Drops all that a web process keeps of the counts."""

    def start():
        monkeypatch.setattr(throttling, "counter", throttling.MinuteCounter())
        shared_counts.shared_counter.cache_clear()

    start()
    return start


def statuses(client, count):
    return [client.get("status/").status_code for _ in range(count)]


def test_four_processes_share_one_limit_for_each_token(broker, new_process, viewer):
    client, answers = caller(viewer), []
    for _ in range(4):
        new_process()
        answers.append(client.get("status/"))
    assert [answer.status_code for answer in answers] == [200, 200, 200, 429]
    assert 30 < int(answers[-1]["Retry-After"]) <= 60

    # Later requests do not put off the end of the minute.
    [key] = broker.client().keys()
    broker.client().expire(key, 20)
    assert int(client.get("status/")["Retry-After"]) <= 20
    assert statuses(caller(viewer), 1) == [200]
    broker.client().expire(key, 0)
    assert statuses(client, 1) == [200]


@pytest.mark.parametrize("fault", ["dead", "silent"])
def test_while_redis_is_down_each_process_counts_and_afterwards_redis_does(
    broker, new_process, viewer, monkeypatch, caplog, fault
):
    clock = SimpleNamespace(now=0, monotonic=lambda: clock.now)
    monkeypatch.setattr(shared_counts, "time", clock)
    client = caller(viewer)
    assert statuses(client, 1) == [200]

    broker.process.send_signal(signal.SIGKILL if fault == "dead" else signal.SIGSTOP)
    assert statuses(client, 4) == [200, 200, 200, 429]
    assert caplog.text.count("until Redis is back") == 1

    broker.stop()
    broker.start()
    statuses(client, 1)
    assert broker.client().keys() == []
    clock.now += shared_counts.PAUSE_S
    assert (statuses(client, 1), len(broker.client().keys())) == ([200], 1)
