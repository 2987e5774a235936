"""What it costs to change an area that one neighbour names, on a small site and on a large one."""

from collections.abc import Iterator
from datetime import date
from itertools import count

from benchmark import areas
from benchmark.measuring import Measurement, Work, median_seconds, ratio
from benchmark.serving import running_site
from tests.real.site import Site

_SMALL, _LARGE = 200, 2000


def neighbours() -> Iterator[Measurement]:
    with running_site() as small, running_site() as large:
        areas.fill(small, _SMALL)
        areas.fill(large, _LARGE)
        slow, quick = median_seconds(_approving(large), _approving(small), rounds=20)
    yield ratio("A neighbour's approval among 2,000 areas, to 200", slow, quick, limit=2)


def _approving(site: Site) -> Work:
    numbers = count()

    def approve() -> None:
        paper = {
            "area": {"code": f"PAPER-{next(numbers)}", "name": "Magnet hall", "division": "TD"},
            "reference": "EN-2",
            "approved_on": date.today().isoformat(),
            "modes": [{"name": "Running", "odh_class": 2, "phi": 4e-5}],
        }
        site.json("POST", "paper-approvals/", "officer", json=paper)

    return approve
