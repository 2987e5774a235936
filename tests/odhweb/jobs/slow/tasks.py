import time
from contextlib import suppress

from odhweb.jobs import periodic


@periodic(3600, time_limit=1)
def sleeps():
    time.sleep(600)


@periodic(3600, time_limit=1)
def ignores_its_limit():
    for _ in range(2):
        with suppress(Exception):
            time.sleep(600)
