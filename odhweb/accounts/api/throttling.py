"""Rate limits, counted in the site's Redis. With none, or while it is down, each process counts its own."""

import threading
import time
from typing import TYPE_CHECKING

from django.conf import settings
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from odhweb.accounts.addresses import client_address
from odhweb.accounts.api.shared_counts import shared_counter
from odhweb.accounts.models import Token

if TYPE_CHECKING:  # DRF imports this module while it defines APIView.
    from rest_framework.views import APIView

WINDOW_SECONDS = 60


class MinuteCounter:
    """Counts by key, and forgets everything each minute, which also bounds its memory."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._counts: dict[str, int] = {}
        self._ends_at = 0.0

    def add(self, key: str) -> int:
        now = time.monotonic()
        with self._lock:
            if now >= self._ends_at:
                self._counts, self._ends_at = {}, now + WINDOW_SECONDS
            self._counts[key] = self._counts.get(key, 0) + 1
            return self._counts[key]

    def seconds_left(self) -> float:
        return max(self._ends_at - time.monotonic(), 1)


counter = MinuteCounter()


class RateLimit(BaseThrottle):
    """Reads and writes are counted apart, so that a runaway import never silences a display."""

    def allow_request(self, request: Request, view: "APIView") -> bool:
        reads = request.method in SAFE_METHODS
        limit: int = settings.API_READS_PER_MINUTE if reads else settings.API_WRITES_PER_MINUTE
        if not limit:
            return True
        count, self._seconds_left = _count(f"{'read' if reads else 'write'} {_caller(request)}")
        return count <= limit

    def wait(self) -> float:
        return self._seconds_left


def _count(key: str) -> tuple[int, float]:
    shared = shared_counter(settings.CELERY_BROKER_URL)
    counted = shared.add(key, WINDOW_SECONDS) if shared else None
    return counted or (counter.add(key), counter.seconds_left())


def _caller(request: Request) -> str:
    if isinstance(request.auth, Token):
        return f"token {request.auth.digest}"
    if request.user.is_authenticated:
        return f"user {request.user.pk}"
    return f"address {client_address(request)}"
