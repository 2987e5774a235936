"""Counting requests in Redis, so that all of a site's web processes share one limit."""

import logging
import time
from functools import cache

from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry

# A status must not wait long for its count, nor each request for a Redis that is known to be down.
_TIMEOUT_S = 0.25
PAUSE_S = 5

logger = logging.getLogger(__name__)


class SharedCounter:
    def __init__(self, url: str) -> None:
        timeouts = {"socket_timeout": _TIMEOUT_S, "socket_connect_timeout": _TIMEOUT_S}
        self._redis = Redis.from_url(url, retry=Retry(NoBackoff(), 0), **timeouts)
        self._down_until: float | None = None

    def add(self, key: str, window_s: int) -> tuple[int, int] | None:
        """The key's count and the seconds until it starts again, or None while Redis is down."""
        if self._down_until is not None:
            if time.monotonic() < self._down_until:
                return None
            # This thread tries, and the others go on without.
            self._down_until = time.monotonic() + PAUSE_S
        name = f"odhweb:requests:{key}"
        try:
            steps = self._redis.pipeline(transaction=True)
            steps.set(name, 0, ex=window_s, nx=True)
            steps.incr(name)
            steps.ttl(name)
            _, count, seconds_left = steps.execute()
        except RedisError as error:
            if self._down_until is None:
                logger.warning("Each process counts its own requests until Redis is back: %s", error)
            self._down_until = time.monotonic() + PAUSE_S
            return None
        self._down_until = None
        return count, max(seconds_left, 1)


@cache
def shared_counter(broker_url: str) -> SharedCounter | None:
    """None unless the broker is one Redis server."""
    if ";" in broker_url or not broker_url.startswith(("redis://", "rediss://", "redis+socket://")):
        return None
    try:
        return SharedCounter(as_redis_url(broker_url))
    except ValueError:
        logger.warning("Each process counts its own requests: CELERY_BROKER_URL is not understood.")
        return None


def as_redis_url(broker_url: str) -> str:
    """Celery has spellings of its own.

    >>> as_redis_url("redis+socket:///run/redis.sock?virtual_host=2")
    'unix:///run/redis.sock?db=2'
    >>> as_redis_url("rediss://cache/0?ssl_cert_reqs=CERT_REQUIRED")
    'rediss://cache/0?ssl_cert_reqs=required'
    """
    url = broker_url.replace("redis+socket://", "unix://").replace("virtual_host=", "db=")
    for need in ("required", "optional", "none"):
        url = url.replace(f"ssl_cert_reqs=CERT_{need.upper()}", f"ssl_cert_reqs={need}")
    return url
