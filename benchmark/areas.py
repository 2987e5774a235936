"""Fills a site with approved areas. One of each kind is filed over REST, and its rows are copied."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from math import isclose
from typing import Any, TypeVar

from django.apps import apps
from django.db import transaction
from django.db.models import Model

from assessments.models import Area, Assessment, Door, NeighbourUse, OperatingMode, RateUse, Record
from benchmark.serving import wait_for_jobs
from tests.factories import small_document
from tests.real.client import Client

Row = TypeVar("Row", bound=Model)


@dataclass(frozen=True, slots=True)
class Kind:
    """What a status must say, worked by hand as in `small_document`."""

    odh_class: int
    phi: float
    basis: str = "calculated"
    tracked: int = 0
    out: int = 0

    def fits(self, status: dict[str, Any]) -> bool:
        tracked = sum(test["last_passed"] is not None for test in status["tests"])
        said = status["odh_class"], status["basis"], tracked, len(status["out_of_service"])
        is_settled = status["status"] == "approved" and status["recalculation"] == "done"
        expected = self.odh_class, self.basis, self.tracked, self.out
        return is_settled and said == expected and isclose(status["phi"], self.phi, rel_tol=1e-6)


KINDS = {
    "PLAIN": Kind(0, 2e-9),
    "TESTED": Kind(0, 2e-9, tracked=1),
    "LAPSED": Kind(1, 1e-6, tracked=1, out=1),
    "PAPER": Kind(2, 3e-5, basis="paper"),
    "NEIGHBOUR": Kind(2, 3e-5 + 2e-9),
}
# 1e-6 /h, as in the other kinds.
RATE = "feshm-5064/dewar/loss-of-vacuum"
FAN = "Fan: EF-1"
# Days since each test. The interval is 4,000 h, so a test lapses after 208 days.
_TESTS = {"TESTED": (330, 170, 10), "LAPSED": (570, 410, 250)}
_OF_AN_AREA = ("SafeguardTest", "TimedChange", "Reminder", "PostedSign", "AnnouncedStatus", "PaperApproval")


def fill(site: Client, total: int) -> dict[str, Kind]:
    """Returns the code of each copy, with its kind."""
    _file_originals(site)
    wait_for_jobs(site)
    each = total // len(KINDS)
    site.command("shell", "-c", f"from benchmark import areas; areas.copy_originals({each})")
    return {f"{name}-{number}": kind for number in range(each) for name, kind in KINDS.items()}


def _file_originals(site: Client) -> None:
    now = datetime.now(UTC)
    site.file_approved(small_document("PLAIN", RATE))
    for code, ages in _TESTS.items():
        tree = small_document(code)
        tree["fans"][0]["unavailability"] = {"failure_rate": "1e-6 /h", "test_interval": "4000 h"}
        site.file_approved(tree)
        for days in ages:
            test = {"safeguard": FAN, "passed": True, "at": (now - timedelta(days=days)).isoformat()}
            site.json("POST", f"status/{code}/tests/", json=test)
    paper = {
        "area": {"code": "PAPER", "name": "Magnet hall", "division": "TD"},
        "reference": "EN-1",
        "approved_on": (now - timedelta(days=30)).date().isoformat(),
        "modes": [{"name": "Running", "odh_class": 2, "phi": 3e-5}],
    }
    site.json("POST", "paper-approvals/", "officer", json=paper)
    modes = [{"name": "Running", "external": [{"name": "Next hall", "area": "PAPER"}]}]
    site.file_approved(small_document("NEIGHBOUR", modes=modes))


@transaction.atomic
def copy_originals(each: int) -> None:
    """In the site's own `odhweb shell`. Signing this many would take ten minutes; copies fail `verify`."""
    for original in Area.objects.filter(code__in=KINDS):
        areas = Area.objects.bulk_create(_copy(original, code=f"{original.code}-{n}") for n in range(each))
        Door.objects.bulk_create(Door(area=area) for area in areas)
        for table in (apps.get_model("assessments", name) for name in _OF_AN_AREA):
            rows = table.objects.filter(area=original)
            table.objects.bulk_create(_copy(row, area_id=area.pk) for area in areas for row in rows)
        for approved in original.revisions.all():
            _copy_revision(approved, areas)


def _copy_revision(approved: Assessment, areas: list[Area]) -> None:
    records = Record.objects.bulk_create(_copy(approved.record) for _ in areas)
    revisions = Assessment.objects.bulk_create(
        _copy(approved, area_id=area.pk, record_id=record.pk)
        for area, record in zip(areas, records, strict=True)
    )
    RateUse.objects.bulk_create(
        _copy(use, record_id=record.pk) for use in approved.record.rate_uses.all() for record in records
    )
    # Each has a neighbour of its own, as on a real site.
    NeighbourUse.objects.bulk_create(
        NeighbourUse(record=record, code=f"{use.code}-{number}")
        for use in approved.record.neighbour_uses.all()
        for number, record in enumerate(records)
    )
    OperatingMode.objects.bulk_create(
        _copy(
            mode,
            assessment_id=revision.pk,
            external=[entry | {"area": f"{entry['area']}-{number}"} for entry in entries],
        )
        for mode, entries in ((mode, vars(mode)["external"]) for mode in approved.modes.all())
        for number, revision in enumerate(revisions)
    )


def _copy(row: Row, **changes: object) -> Row:
    values = {
        field.attname: getattr(row, field.attname) for field in row._meta.fields if not field.primary_key
    }
    return type(row)(**values | changes)
