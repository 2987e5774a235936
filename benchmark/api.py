"""`POST calculate/` to a real `odhweb serve`, over loopback."""

import json
from collections.abc import Iterator
from contextlib import closing
from itertools import count

from benchmark.documents import large_document
from benchmark.measuring import Measurement, Work, median_seconds, plain_loop, ratio
from benchmark.serving import Caller, running_site


def post_calculate() -> Iterator[Measurement]:
    seeds = count()

    def posting(rows: int, rounds: int) -> Work:
        bodies = [json.dumps(large_document(rows, next(seeds))).encode() for _ in range(rounds + 1)]
        return lambda: caller.call("/api/v1/calculate/", bodies.pop())

    with running_site() as site, closing(Caller(site)) as caller:
        post, plain = median_seconds(posting(1000, 15), plain_loop, rounds=15)
        yield ratio("POST calculate/, to the plain loop", post, plain, limit=15)
        large, small = median_seconds(posting(10_000, 9), posting(1000, 9), rounds=9)
        yield ratio("POST calculate/ of 10,000 rows, to 1,000", large, small, limit=12)
