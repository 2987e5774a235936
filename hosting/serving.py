"""A whole site in one command: web server, job worker and the jobs' timer."""

import logging
import signal
import socket
import threading
from collections.abc import Callable

import waitress
from django.conf import settings
from django.db import Error, connection

from hosting.worker import Worker
from odhweb.jobs.upkeep import keep_up

# Uploads wait in memory, so that a full disk meets the application, which can explain it.
LARGEST_REQUEST_BYTES = 128 * 2**20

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
        finish_requests = _start_web_server(listener, when_ready)
        while not stopping.wait(1):
            _keep_up(worker_is_new=worker.restart_if_dead())
        finish_requests()
    finally:
        worker.stop()


def _start_web_server(listener: socket.socket, when_ready: Callable[[], None]) -> Callable[[], None]:
    """Returns a function that lets the requests in hand finish."""
    from odhweb.wsgi import application

    server = waitress.create_server(
        application,
        sockets=[listener],
        threads=8,
        ident="odhweb",
        asyncore_use_poll=True,
        connection_limit=500,
        max_request_body_size=LARGEST_REQUEST_BYTES,
        inbuf_overflow=LARGEST_REQUEST_BYTES,
        # Whether to believe a proxy's headers is the application's setting.
        clear_untrusted_proxy_headers=False,
    )
    when_ready()
    threading.Thread(target=server.run, name="web", daemon=True).start()
    return lambda: server.task_dispatcher.shutdown(timeout=3)


def _keep_up(*, worker_is_new: bool) -> None:
    try:
        # With an outside broker, other machines' workers may be at work on the same jobs.
        keep_up(no_worker_left=worker_is_new and settings.BROKER_IS_A_FOLDER)
    except Error as error:
        logger.warning("Jobs wait for the database: %s", str(error).partition("\n")[0])
        connection.close()
