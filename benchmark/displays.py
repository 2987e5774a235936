"""What a door display costs a real `odhweb serve`."""

from collections.abc import Iterator
from contextlib import closing
from functools import partial

from benchmark.measuring import Measurement, median_seconds, ratio
from benchmark.serving import Caller, running_site

_ADDRESS = """
from assessments.models import Area
from assessments.operation.services.door_keys import address_on_sign
print(address_on_sign(Area.objects.get(code="DAB-CLEAN")))
"""


def displays() -> Iterator[Measurement]:
    with running_site() as site, closing(Caller(site)) as caller:
        address = f"{site.command('shell', '-c', _ADDRESS).split()[-1]}poll/"
        held: dict[str, str] = {}

        def poll() -> None:
            caller.connection.request("GET", address, headers=held)
            response = caller.connection.getresponse()
            response.read()
            held["If-None-Match"] = response.headers["ETag"]

        ours, health = median_seconds(poll, partial(caller.call, "/healthz"), rounds=1000)
        yield ratio("A door display's poll, to /healthz", ours, health, limit=3)
