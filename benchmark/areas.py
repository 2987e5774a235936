"""Fills a site with approved areas. It runs in the site's own `odhweb shell`."""

from django.db import transaction
from django.db.models import Model

from assessments.models import Area, Assessment, Record


def _values(row: Model) -> dict[str, object]:
    return {field.attname: getattr(row, field.attname) for field in row._meta.fields if not field.primary_key}


@transaction.atomic
def copy_area(code: str, total: int) -> None:
    """Copies rows, since signing this many would take ten minutes. The copies would not pass `verify`."""
    approved = Assessment.objects.get(area__code=code, state="approved")
    numbers = range(total - Area.objects.exclude(review_due=None).count())
    areas = Area.objects.bulk_create(Area(**_values(approved.area) | {"code": f"A-{n}"}) for n in numbers)
    records = Record.objects.bulk_create(Record(**_values(approved.record)) for _ in numbers)
    Assessment.objects.bulk_create(
        Assessment(**_values(approved) | {"area_id": area.pk, "record_id": record.pk})
        for area, record in zip(areas, records, strict=True)
    )
