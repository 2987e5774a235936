"""`POST calculate/` to a real `odhweb serve`, over loopback."""

import json
from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import count

from benchmark.documents import DOCUMENTS, Tree, large_document
from benchmark.measuring import Measurement, Work, median_seconds, plain_loop, ratio
from benchmark.serving import Caller, running_site


def post_calculate() -> Iterator[Measurement]:
    seeds = count()

    def posting(document: Callable[[int, int], Tree], rows: int, rounds: int) -> Work:
        bodies = [json.dumps(document(rows, next(seeds))).encode() for _ in range(rounds + 1)]
        return lambda: caller.call("/api/v1/calculate/", bodies.pop())

    with running_site() as site, closing(Caller(site)) as caller:
        post, plain = median_seconds(posting(large_document, 1000, 31), plain_loop, rounds=31)
        yield ratio("POST calculate/, to the plain loop", post, plain, limit=15)
        for name, document in DOCUMENTS.items():
            large, small = median_seconds(*(posting(document, rows, 7) for rows in (10_000, 1000)), rounds=7)
            yield ratio(f"POST calculate/ of 10,000 {name} rows, to 1,000", large, small, limit=11)
