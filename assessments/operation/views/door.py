"""What a door key opens with no account: a page for a phone, and a display for a tablet."""

import hashlib
import time
import zlib
from collections.abc import Callable, Mapping
from datetime import UTC, timedelta
from typing import Any

import orjson
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseNotModified, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from assessments.display.door import (
    UNDERGROUND_REQUIREMENTS,
    EntryRules,
    alarm_steps,
    entry_rules,
    rules_on_paper,
)
from assessments.models import Assessment, Door
from assessments.operation.services.door_keys import area_once_opened_by, door_opened_by
from assessments.operation.services.status import status_of
from assessments.operation.views.area import in_force_context
from assessments.operation.views.on_paper import paper_context
from assessments.services.area_status import situation_of
from assessments.status.current import Status, status_at
from assessments.status.situation import Situation
from odhweb.accounts.site import site_settings

# A display is drawn again this often, for what its tag does not cover, such as an upgrade's wording.
_REDRAW_S = 600
# It covers the time until the next drawing, and the minute for which an answer counts.
_LOOK_AHEAD = timedelta(seconds=_REDRAW_S + 120)


def _keyed(view: Callable[[HttpRequest, str], HttpResponse]) -> Callable[..., HttpResponse]:
    def unindexed(request: HttpRequest, key: str) -> HttpResponse:
        response = view(request, key)
        response["X-Robots-Tag"] = "noindex, nofollow"
        return response

    return login_not_required(never_cache(require_safe(unindexed)))


@_keyed
def page(request: HttpRequest, key: str) -> HttpResponse:
    door = door_opened_by(key)
    if door is None:
        return _closed(request, key)
    return render(request, "assessments/operation/door/page.html", _context(door, status_of(door.area)))


@_keyed
def display(request: HttpRequest, key: str) -> HttpResponse:
    door = door_opened_by(key)
    if door is None:
        return _closed(request, key)
    here = situation_of(door.area)
    context = _panels(door, here) | {"tag": _tag(door, here)}
    return render(request, "assessments/operation/door/display.html", context)


@_keyed
def poll(request: HttpRequest, key: str) -> HttpResponse:
    """While nothing changes this takes one query, and no record, session or template."""
    door = door_opened_by(key)
    if door is None:
        return JsonResponse({"detail": "This key opens no door."}, status=404)
    here = situation_of(door.area)
    tag = _tag(door, here)
    response: HttpResponse = HttpResponseNotModified()
    if tag not in request.headers.get("If-None-Match", ""):
        name = "_cards" if "page" in request.GET else "_panels"
        panels = render_to_string(f"assessments/operation/door/{name}.html", _panels(door, here))
        response = JsonResponse({"tag": tag, "panels": panels})
    response["ETag"] = f'"{tag}"'
    return response


def _closed(request: HttpRequest, key: str) -> HttpResponse:
    """A key that was replaced or turned off leads where a sign with no key does."""
    if area := area_once_opened_by(key):
        return redirect(area)
    explanation = "This site has no such door key. Follow the posted sign, and tell the safety officer."
    context = {"heading": "The class cannot be shown", "explanation": explanation}
    return render(request, "errors/page.html", context, status=404)


def _tag(door: Door, here: Situation) -> str:
    # Each door has its own moment, so that a thousand are not drawn at once.
    period = (time.time() + zlib.crc32(door.key.encode())) // _REDRAW_S
    shown = [status_at(here), here.snapshot, period]
    return hashlib.sha256(orjson.dumps(shown)).hexdigest()[:32]


def _context(door: Door, status: Status) -> dict[str, Any]:
    context = {
        "door": door,
        "area": door.area,
        "status": status,
        "alarm_steps": alarm_steps(site_settings().emergency_number),
        "emergency_number": site_settings().emergency_number,
        "underground": UNDERGROUND_REQUIREMENTS,
    }
    if status["paper"]:
        context |= paper_context(door.area, status)
    if status["assessment"]:
        approved = Assessment.objects.select_related("record").get(pk=status["assessment"])
        context |= in_force_context(approved, status)
    return context | {"phases": [(0, status, context.get("rules"))]}


def _panels(door: Door, here: Situation) -> dict[str, Any]:
    """With each rise that is near, and the highest class: a screen needs those just when it cannot ask."""
    context, shown = _context(door, status_at(here)), here
    for later in here.later:
        wait = later.now.astimezone(UTC) - here.now
        if wait <= _LOOK_AHEAD and later.is_above(shown):
            status, shown = status_at(later), later
            after_ms = wait // timedelta(milliseconds=1)
            context["phases"].append((after_ms, status, _context(door, status)["rules"]))
    if (highest := here.highest_known_class) is not None:
        context["strictest_rules"] = _strictest_rules(context, highest)
    return context | {"highest_known_class": highest, "is_polled": True}


def _strictest_rules(context: Mapping[str, Any], odh_class: int) -> EntryRules:
    status = context["status"]
    if status["paper"]:
        return rules_on_paper(context["standard"], status["gases"], odh_class)
    names = [mode["name"] for mode in status["modes"]]
    return entry_rules(context["assessment"].record.content, names, odh_class, safeguard_out=True)
