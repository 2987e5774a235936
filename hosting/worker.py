"""The Celery workers that `odhweb serve` starts. Their process group dies with it, however it ends."""

import logging
import os
import signal
import subprocess
import sys
import threading
import warnings
from contextlib import suppress

import django

from odhweb.jobs.registry import Lane
from odhweb.startup import warm

# Several for messages, so that a slow webhook holds up no mail.
PROCESSES = {Lane.MESSAGES: 3, Lane.RECALCULATIONS: 1, Lane.BULK: 2}

logger = logging.getLogger(__name__)


class Worker:
    """The server's side."""

    def __init__(self) -> None:
        self._process = self._start()

    @staticmethod
    def _start() -> "subprocess.Popen[bytes]":
        return subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            # No session of its own: Linux may share the cores evenly between sessions, nice or not.
            process_group=0,
        )

    def restart_if_dead(self) -> bool:
        if self._process.poll() is None:
            return False
        logger.warning("The job worker ended with status %s. Starting another.", self._process.returncode)
        self.stop()
        self._process = self._start()
        return True

    def stop(self) -> None:
        """A job that does not end at once is done again at the next start."""
        self._process.terminate()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(timeout=4)
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.communicate()


def _die_with_the_server() -> None:
    # The server writes nothing, so this returns only when its end of the pipe closes: after kill -9 too.
    os.read(sys.stdin.fileno(), 1)
    os.killpg(0, signal.SIGKILL)


def _work() -> None:
    # To the terminal this is a background job, which `stty tostop` would halt at its first line of log.
    signal.signal(signal.SIGTTOU, signal.SIG_IGN)
    threading.Thread(target=_die_with_the_server, daemon=True).start()
    # That thread only waits, and holds no lock that a fork could inherit.
    warnings.filterwarnings("ignore", message="This process .* is multi-threaded")
    from odhweb.celery import app

    # Loaded once, before the workers part.
    django.setup()
    warm("hosting.urls", "CoolProp.CoolProp")
    workers = []
    for lane, processes in PROCESSES.items():
        if worker := os.fork():
            workers.append(worker)
            continue
        warnings.filterwarnings("ignore", message="You're running the worker with superuser privileges")
        # Prefork is the only pool that enforces time limits.
        own = [f"--queues={lane}", f"--hostname={lane}@%h", "--pool=prefork", f"--concurrency={processes}"]
        app.start(["--quiet", "worker", *own, "--without-mingle", "--without-gossip", "--without-heartbeat"])
        return
    _end_together(workers)


def _end_together(workers: list[int]) -> None:
    """When told to, or when one of them has ended. The server then starts them all again."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        sys.exit(os.waitstatus_to_exitcode(os.wait()[1]))
    for worker in workers:
        os.kill(worker, signal.SIGTERM)
    for worker in workers:
        os.waitpid(worker, 0)


if __name__ == "__main__":
    _work()
