"""Finding an area by the code that it has, or once had."""

from assessments.models import Area
from assessments.services.area_status import snapshot_of


def area_coded(code: str) -> Area | None:
    """No two codes differ by case alone, so any case finds the area."""
    areas = Area.objects.select_related("division")
    return areas.filter(code__iexact=code).first() or areas.filter(former_codes__code__iexact=code).first()


def present_code(code: str) -> str:
    """The code itself, unless an area has given it up."""
    renamed = Area.objects.filter(former_codes__code__iexact=code)
    return renamed.values_list("code", flat=True).first() or code


def former_codes(area: Area) -> list[str]:
    return list(snapshot_of(area).get("former_codes", []))


def all_codes(area: Area) -> list[str]:
    """An audit entry keeps the code of its day."""
    return [area.code, *former_codes(area)]
