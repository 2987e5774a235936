"""A whole site in one command: web server, job worker and the jobs' timer."""

import logging
import signal
import socket
import threading
from collections.abc import Callable

import waitress
from django.conf import settings
from django.db import Error, connection
from waitress.server import BaseWSGIServer

from hosting.worker import Worker
from odhweb.jobs.upkeep import keep_up

# Uploads wait in memory, so that a full disk meets the application, which can explain it.
_IN_MEMORY_BYTES = 128 * 2**20
# A paper register's 500 MB of PDFs, with its table.
LARGEST_REQUEST_BYTES = 520 * 2**20
# Well within the 1,024 open files that a process usually may have.
MOST_CONNECTIONS = 500
_IDLE_S, _IDLE_IN_A_CROWD_S = 120, 1

logger = logging.getLogger(__name__)


def serve(listener: socket.socket, when_ready: Callable[[], None]) -> None:
    """Returns after Ctrl-C or SIGTERM, with the worker ended."""
    stopping = threading.Event()
    # From a thread, since the handler may interrupt `wait` while that holds the event's lock.
    for signal_number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        # `nohup` asks for SIGHUP to be ignored.
        if signal_number != signal.SIGHUP or signal.getsignal(signal_number) != signal.SIG_IGN:
            signal.signal(signal_number, lambda *_: threading.Thread(target=stopping.set).start())
    worker = Worker()
    try:
        _keep_up(worker_is_new=True)
        server = _start_web_server(listener, when_ready)
        while not stopping.wait(1):
            _keep_up(worker_is_new=worker.restart_if_dead())
            _make_room(server)
        # Lets the requests in hand finish.
        server.task_dispatcher.shutdown(timeout=3)
    finally:
        worker.stop()


def _start_web_server(listener: socket.socket, when_ready: Callable[[], None]) -> BaseWSGIServer:
    from odhweb.wsgi import application

    server = waitress.create_server(
        application,
        sockets=[listener],
        threads=8,
        ident="odhweb",
        asyncore_use_poll=True,
        connection_limit=MOST_CONNECTIONS,
        # After a power cut, every door display connects at once.
        backlog=4096,
        cleanup_interval=1,
        # The editor sends a whole document at each key.
        recv_bytes=256 * 1024,
        max_request_body_size=LARGEST_REQUEST_BYTES,
        inbuf_overflow=_IN_MEMORY_BYTES,
        # Whether to believe a proxy's headers is the application's setting.
        clear_untrusted_proxy_headers=False,
    )
    when_ready()
    threading.Thread(target=server.run, name="web", daemon=True).start()
    return server


def _make_room(server: BaseWSGIServer) -> None:
    """Browsers keep their connections open, so a few hundred idle displays would lock everyone else out."""
    is_crowded = len(server.active_channels) > MOST_CONNECTIONS / 2
    server.adj.channel_timeout = _IDLE_IN_A_CROWD_S if is_crowded else _IDLE_S


def _keep_up(*, worker_is_new: bool) -> None:
    try:
        # With an outside broker, other machines' workers may be at work on the same jobs.
        keep_up(no_worker_left=worker_is_new and settings.BROKER_IS_A_FOLDER)
    except Error as error:
        logger.warning("Jobs wait for the database: %s", str(error).partition("\n")[0])
        connection.close()
