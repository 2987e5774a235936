"""The record that a page or a route names, if its caller may read it."""

from django.http import Http404, HttpRequest

from assessments.models import Area, Assessment, Monitor
from assessments.reassessment.services.recalculation import up_to_date
from assessments.services.area_codes import area_coded
from odhweb.accounts.access import require_reader


def readable_assessment(request: HttpRequest, pk: int) -> Assessment:
    assessment = Assessment.objects.select_related("area__division", "record", "author").filter(pk=pk).first()
    if assessment is None:
        raise Http404("No assessment has this id.")
    require_reader(request.user, assessment.area.division)
    return up_to_date(assessment)


def area_named(code: str) -> Area:
    area = area_coded(code)
    if area is None:
        raise Http404("No area has this code.")
    return area


def readable_area(request: HttpRequest, code: str) -> Area:
    area = area_named(code)
    require_reader(request.user, area.division)
    return area


def readable_monitor(request: HttpRequest, pk: int) -> Monitor:
    monitor = Monitor.objects.select_related("area__division", "division").filter(pk=pk).first()
    if monitor is None:
        raise Http404("No monitor has this id.")
    require_reader(request.user, monitor.keeper)
    return monitor
